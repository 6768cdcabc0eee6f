package org.episweep.solvers.compartment;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.course.Rows;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.compartment.model.OutputTimes;

/**
 * Solves a model's differential equations from {@code initial} at its start, or with {@code settle} from the state that it
 * settles to.
 *
 * <p>Each compartment is followed to 1e-6 of its own size, however small that is, and is reported as 0 below 1e-200. A
 * latent one is followed to 1e-12 of the next stage, if that is more. The equations may be stiff, and the rates may
 * jump and need not repeat.
 */
public final class Trajectory {
    static final Parameter END_TIME =
            Parameter.number("end_time", Domain.NON_NEGATIVE.upTo(1e15), "time", "When the run ends.");
    static final Parameter OUTPUT_STEP =
            Parameter.number("output_step", Domain.POSITIVE, "time", "The time between rows of the trajectory.");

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
        return result(run(scenario, endTime, List.of()));
    }

    /** Runs to the end time, showing the observer the state at the start and after every step of this length. */
    public static Result solve(Scenario scenario, double endTime, double outputStep, StateObserver observer) {
        InvalidPointException.check(END_TIME, endTime);
        InvalidPointException.check(OUTPUT_STEP, outputStep);
        requireAfterStart(scenario, endTime);
        return solve(scenario, endTime, OutputTimes.of(scenario.start(), endTime, outputStep), observer);
    }

    /** Runs to the end time, showing the observer the state at these ascending times. */
    public static Result solve(Scenario scenario, double endTime, double[] outputTimes, StateObserver observer) {
        return result(run(scenario, endTime, List.of(rows(scenario, outputTimes.clone(), observer))));
    }

    /** The model's own outputs by name, for a run to the end time. They are empty where they are null. */
    public static Map<String, OptionalDouble> outputs(Scenario scenario, double endTime) {
        return scenario.named(run(scenario, endTime, List.of()).outputs());
    }

    /** Asks for a row of compartments and series at each of these times. */
    static Rows rows(Scenario scenario, double[] times, StateObserver observer) {
        return scenario.solve(bound -> {
            OutputPrograms programs = bound.model().derived().outputPrograms();
            BiFunction<Double, double[], double[]> row = programs.rows(bound);
            return new Rows(
                    times,
                    programs.rowReads(),
                    (index, state) -> observer.accept(times[index], row.apply(times[index], state)));
        });
    }

    /** Runs to the end time, and shows the rows on the way. */
    static Course.Result run(Scenario scenario, double endTime, List<Rows> rows) {
        Course.Span span = span(scenario, endTime, rows);
        return scenario.solve(bound -> Course.run(bound, span, scenario.accuracy(), rows));
    }

    /** The run from the start to the end time, after a check that it covers the rows. */
    static Course.Span span(Scenario scenario, double endTime, List<Rows> rows) {
        requireAfterStart(scenario, endTime);
        double start = scenario.start();
        for (Rows each : rows) {
            double[] times = each.times();
            for (int i = 0; i < times.length; i++) {
                if (!(times[i] <= endTime && (i == 0 ? times[i] >= start : times[i] > times[i - 1]))) {
                    throw new InvalidPointException("output_times must rise, from at least " + Words.number(start)
                            + " to at most end_time, but time " + (i + 1) + " is " + Words.number(times[i]));
                }
            }
        }
        return scenario.solve(bound -> new Course.Span(Start.of(scenario, start).cells(), start, endTime, false));
    }

    /** Refuses an end time that is out of range or before the model's start. */
    static void requireAfterStart(Scenario scenario, double endTime) {
        InvalidPointException.check(END_TIME, endTime);
        if (endTime < scenario.start()) {
            throw new InvalidPointException("end_time is " + Words.number(endTime)
                    + "; it must be at least the model's start, which is " + Words.number(scenario.start()));
        }
    }

    static Result result(Course.Result run) {
        return new Result(run.infected().value(), run.infected().time(), run.infections());
    }
}
