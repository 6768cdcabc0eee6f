package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.numerics.quadrature.GaussRule;
import org.hipparchus.util.FastMath;

/** The discrete-time Markov chain: in each step one event at most, each with the probability rate times step. */
final class DiscreteChain extends Chain {
    private static final double MAX_STEPS_CHECKED = 1e7;
    private static final double MAX_MISSED = 0.15;

    private final Rates rates;
    private final boolean constant;
    private final double start;
    private final double step;
    private final Links links;
    private double stepsDone;
    private double due;
    private double[] now = {};
    private double total;
    private double highestRate;
    private double highestAt;
    private long evaluations;

    DiscreteChain(BoundModel bound, double start, double step) {
        rates = new Rates(bound);
        links = bound.links();
        constant = bound.model().forcing().isAbsent();
        this.start = start;
        this.step = step;
    }

    /**
     * Fails if the steps, which look at the rates only at their middles, would miss or overweigh a pulse. It compares
     * what they add up to for each flow with the true integral, at a fixed state.
     */
    void requireResolved(BoundModel bound, double[] initial, double end) {
        double steps = constant ? 0 : Math.min(OutputTimes.count(start, end, step) - 1, MAX_STEPS_CHECKED);
        if (steps < 1) {
            return;
        }
        double[] probe = Arrays.stream(Arrays.copyOf(initial, bound.model().countedSize()))
                .map(count -> Math.max(count, 1))
                .toArray();
        Channels flows = bound.model().channels();
        double[] seen = new double[flows.count()];
        double[] whole = new double[flows.count()];
        for (long i = 0; i < steps; i++) {
            accumulate(start + (i + 0.5) * step, probe, step, seen);
        }
        bound.forEachTimeline(
                bound.model().forcing(),
                start,
                start + steps * step,
                timeline -> timeline.sample(GaussRule.EIGHT, (time, weight) -> accumulate(time, probe, weight, whole)));
        for (int i = 0; i < seen.length; i++) {
            if (Math.abs(seen[i] - whole[i]) > MAX_MISSED * Math.abs(whole[i])) {
                throw new SolveFailedException("time_step is too long: the rate of " + flows.describe(i)
                        + " changes sharply within a step; use a step well below its shortest pulse");
            }
        }
    }

    private void accumulate(double time, double[] probe, double weight, double[] sums) {
        double[] values = rates.unchecked(time, probe);
        Arrays.setAll(sums, i -> sums[i] + weight * values[i]);
    }

    /** Whether the probabilities of some step added up to more than 1. That step had one event, and the run went on. */
    boolean overflowed() {
        return highestRate * step > 1 + 1e-12;
    }

    /** The highest total rate in any replicate so far. */
    double highestRate() {
        return highestRate;
    }

    double highestAt() {
        return highestAt;
    }

    long evaluations() {
        return evaluations;
    }

    @Override
    void begin(RunState run) {
        stepsDone = 0;
        super.begin(run);
    }

    /** Its steps keep their places, so one that an event falls in comes after the event. */
    @Override
    void restart(RunState run) {
        stepsDone = Math.max(stepsDone, OutputTimes.count(start, run.time, step) - 1);
        due = Double.NaN;
    }

    @Override
    void reach(RunState run, double time) {
        run.time = time;
        run.wait = run.random.exponential();
    }

    @Override
    double stepTolerance() {
        return TimeTolerance.ofStep(step);
    }

    @Override
    double next(RunState run, double barrier) {
        if (Double.isNaN(due)) {
            if (start + (stepsDone + 1) * step > barrier + stepTolerance()) {
                return Double.POSITIVE_INFINITY;
            }
            now = rates.ofEvents(constant ? run.time : start + (stepsDone + 0.5) * step, run.counts);
            total = sum(now);
            note(start + stepsDone * step);
            // While nothing changes, the steps without an event can be skipped: their number is geometric.
            due = stepsDone
                    + 1
                    + (constant ? Math.floor(run.wait / Math.abs(FastMath.log1p(-Math.min(1, total * step)))) : 0);
        }
        return start + due * step;
    }

    @Override
    void fire(RunState run) {
        count(1, run);
        stepsDone = due;
        due = Double.NaN;
        if (constant || run.random.uniform() < total * step) {
            run.time = start + stepsDone * step;
            run.fire(now, links, run.random.uniform() * total);
            run.wait = run.random.exponential();
        }
    }

    private void note(double time) {
        evaluations++;
        if (total > highestRate) {
            highestRate = total;
            highestAt = time;
        }
    }

    /** The step of the next event is left out, since it follows from the run's counts and its waiting time. */
    private record Saved(double stepsDone) implements Snapshot {}

    @Override
    Snapshot snapshot() {
        return new Saved(stepsDone);
    }

    @Override
    void restore(Snapshot snapshot) {
        stepsDone = ((Saved) snapshot).stepsDone();
        due = Double.NaN;
    }
}
