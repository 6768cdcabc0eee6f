package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Flow;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.compartment.model.Rates;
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
    private double stepsDone;
    private double highestRate;
    private double highestAt;
    private long evaluations;

    DiscreteChain(BoundModel bound, double start, double step) {
        rates = new Rates(bound);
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
        double[] probe = Arrays.stream(initial).map(count -> Math.max(count, 1)).toArray();
        List<Flow> flows = bound.model().flows();
        double[] seen = new double[flows.size()];
        double[] whole = new double[flows.size()];
        for (long i = 0; i < steps; i++) {
            accumulate(start + (i + 0.5) * step, probe, step, seen);
        }
        bound.forEachTimeline(
                start,
                start + steps * step,
                timeline -> timeline.sample(GaussRule.EIGHT, (time, weight) -> accumulate(time, probe, weight, whole)));
        for (int i = 0; i < seen.length; i++) {
            if (Math.abs(seen[i] - whole[i]) > MAX_MISSED * Math.abs(whole[i])) {
                throw new SolveFailedException(
                        "time_step is too long: the rate of " + flows.get(i).label()
                                + " changes sharply within a step; use a step well below its shortest pulse");
            }
        }
    }

    private void accumulate(double time, double[] probe, double weight, double[] sums) {
        double[] now = rates.unchecked(time, probe);
        Arrays.setAll(sums, i -> sums[i] + weight * now[i]);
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
        super.begin(run);
        stepsDone = 0;
    }

    @Override
    void advance(RunState run, double until) {
        double last = OutputTimes.count(start, until, step) - 1;
        while (!run.isStopped() && stepsDone < last) {
            count(1, run);
            double[] now = rates.ofEvents(constant ? run.time : start + (stepsDone + 0.5) * step, run.counts);
            double total = sum(now);
            note(total, start + stepsDone * step);
            double chance = Math.min(1, total * step);
            // While nothing changes, the steps without an event can be skipped: their number is geometric.
            double idle = constant ? Math.floor(run.wait / Math.abs(FastMath.log1p(-chance))) : 0;
            if (!(stepsDone + idle < last)) {
                return;
            }
            stepsDone += idle + 1;
            if (constant || run.random.uniform() < chance) {
                run.time = start + stepsDone * step;
                run.fire(now, run.random.uniform() * total);
                run.wait = run.random.exponential();
            }
        }
    }

    private void note(double total, double time) {
        evaluations++;
        if (total > highestRate) {
            highestRate = total;
            highestAt = time;
        }
    }
}
