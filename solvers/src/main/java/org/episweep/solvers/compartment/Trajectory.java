package org.episweep.solvers.compartment;

import java.util.Arrays;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Dynamics;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Peak;

/**
 * Solves a model's differential equations from {@code initial} at time 0.
 *
 * <p>Each compartment is followed to 1e-6 of its own size, however small that is (a latent one to 1e-12 of the next stage if that is more), and is reported as 0 below 1e-200.
 * The equations may be stiff, and the rates may jump and need not repeat.
 */
public final class Trajectory {
    static final Parameter END_TIME =
            Parameter.number("end_time", Domain.NON_NEGATIVE.upTo(1e15), "time", "When the run ends.");
    static final Parameter OUTPUT_STEP =
            Parameter.number("output_step", Domain.POSITIVE, "time", "The time between rows of the trajectory.");

    private static final double TOLERANCE = 1e-11;

    /**
     * The summary of a run.
     *
     * @param peakInfected the most infected at one time, whether or not that is an output time
     * @param peakTime when that is first reached
     * @param infections the new infections, without those who are infected at the start
     */
    public record Result(double peakInfected, double peakTime, double infections) {}

    private Trajectory() {}

    /** Runs to the end time. */
    public static Result solve(Scenario scenario, double endTime) {
        InvalidPointException.check(END_TIME, endTime);
        return scenario.solve(bound -> run(bound, endTime, new double[0], (time, counts) -> {}));
    }

    /** The same, showing the observer the state at time 0 and after every step of this length. */
    public static Result solve(Scenario scenario, double endTime, double outputStep, StateObserver observer) {
        InvalidPointException.check(END_TIME, endTime);
        InvalidPointException.check(OUTPUT_STEP, outputStep);
        return scenario.solve(bound -> run(bound, endTime, OutputTimes.of(0, endTime, outputStep), observer));
    }

    private static Result run(BoundModel bound, double endTime, double[] times, StateObserver observer) {
        Model model = bound.model();
        int size = model.size();
        double[] initial = bound.initial(0);
        Integrator run =
                new Integrator(Dynamics.countingInfections(bound), Arrays.copyOf(initial, size + 1), TOLERANCE);
        Peak peak = new Peak(model::infectedIn, initial);
        if (times.length > 0) {
            observer.accept(0, initial);
        }
        int[] next = {1};
        bound.forEachTimeline(
                0,
                endTime,
                timeline -> run.cross(timeline, step -> {
                    peak.note(step, step.stateAt(step.end()));
                    for (; next[0] < times.length && times[next[0]] <= step.end(); next[0]++) {
                        observer.accept(times[next[0]], Arrays.copyOf(step.stateAt(times[next[0]]), size));
                    }
                }));
        return new Result(peak.value(), peak.time(), run.state()[size]);
    }
}
