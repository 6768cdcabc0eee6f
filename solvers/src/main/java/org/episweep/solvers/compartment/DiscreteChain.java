package org.episweep.solvers.compartment;

import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.Run;
import org.episweep.solvers.compartment.model.Setting;
import org.hipparchus.util.FastMath;

/** The discrete-time Markov chain: in each step one event at most, each with the probability rate times step. */
final class DiscreteChain extends Chain {
    private final Rates rates;
    private final boolean constant;
    private final double start;
    private final double step;
    private double stepsDone;
    private double highestRate;
    private double highestAt;
    private long evaluations;

    DiscreteChain(Setting setting, double start, double step) {
        rates = new Rates(setting);
        constant = setting.model().forcing().isAbsent();
        this.start = start;
        this.step = step;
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
    void begin(Run run) {
        super.begin(run);
        stepsDone = 0;
    }

    @Override
    void advance(Run run, double until) {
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
            if (constant || run.dice.uniform() < chance) {
                run.time = start + stepsDone * step;
                run.fire(now, run.dice.uniform() * total);
                run.wait = run.dice.exponential();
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
