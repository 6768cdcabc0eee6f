package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.OutputTimes;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.numerics.quadrature.GaussRule;
import org.hipparchus.util.FastMath;

/**
 * The discrete-time Markov chain of an epidemic (as in Allen, 2008). Each step has at most one event, and the
 * probability of each event is its rate times the length of the step.
 */
final class DiscreteChain extends SteppingMethod {
    /** {@link #requireResolved} looks at no more steps than this, to limit its cost. */
    private static final double MAX_STEPS_CHECKED = 1e7;

    /** The largest share by which the steps may miss a flow's integral over time before the step counts as too long. */
    private static final double MAX_INTEGRAL_ERROR = 0.15;

    /** Probabilities that add up to 1 may exceed it by this much through rounding. */
    private static final double ROUNDING = 1e-12;

    private final Rates rates;
    /** Whether the rates do not depend on time, so that the steps without an event can be skipped. */
    private final boolean constantRates;

    private final double start;
    private final double step;
    private final Links links;
    private double stepsDone;
    /** The number of the next step that may hold an event, counted from 1, or NaN if it is not yet known. */
    private double nextEventStep;

    private double[] channelRates = {};
    private double totalRate;
    private double highestRate;
    private double timeOfHighestRate;
    private long evaluations;

    DiscreteChain(BoundModel bound, double start, double step) {
        rates = new Rates(bound);
        links = bound.links();
        constantRates = bound.model().forcing().isAbsent();
        this.start = start;
        this.step = step;
    }

    /**
     * Fails if the steps, which read the rates only at their midpoints, would miss or overweigh a pulse. At a fixed
     * state, it compares each flow's sum over the steps with its true integral over time.
     */
    void requireResolved(BoundModel bound, double[] initial, double end) {
        double steps = constantRates ? 0 : Math.min(OutputTimes.count(start, end, step) - 1, MAX_STEPS_CHECKED);
        if (steps < 1) {
            return;
        }
        double[] probe = Arrays.stream(Arrays.copyOf(initial, bound.model().countedSize()))
                .map(count -> Math.max(count, 1))
                .toArray();
        Channels flows = bound.model().channels();
        double[] sumOverSteps = new double[flows.count()];
        double[] integral = new double[flows.count()];
        for (long i = 0; i < steps; i++) {
            accumulate(start + (i + 0.5) * step, probe, step, sumOverSteps);
        }
        bound.forEachTimeline(
                bound.model().forcing(),
                start,
                start + steps * step,
                timeline ->
                        timeline.sample(GaussRule.EIGHT, (time, weight) -> accumulate(time, probe, weight, integral)));
        for (int i = 0; i < sumOverSteps.length; i++) {
            if (Math.abs(sumOverSteps[i] - integral[i]) > MAX_INTEGRAL_ERROR * Math.abs(integral[i])) {
                throw new SolveFailedException("time_step is too long: the rate of " + flows.describe(i)
                        + " changes sharply within a step; use a step well below its shortest pulse");
            }
        }
    }

    /** Adds each channel's rate at a time and a state, times a weight, to its sum. */
    private void accumulate(double time, double[] probe, double weight, double[] sums) {
        double[] values = rates.unchecked(time, probe);
        Arrays.setAll(sums, i -> sums[i] + weight * values[i]);
    }

    /**
     * Whether the probabilities of some step added up to more than 1. Such a step had one event, and its run went on.
     */
    boolean overflowed() {
        return highestRate * step > 1 + ROUNDING;
    }

    /** The failure for a step whose probabilities added up to more than 1, ending with this advice. */
    SolveFailedException stepTooLong(String advice) {
        return new SolveFailedException(
                "time_step is too long: the probabilities of one step add up to " + Words.number(highestRate * step, 4)
                        + " at time " + Words.number(timeOfHighestRate, 6) + "; " + advice);
    }

    /** The highest total rate in any replicate so far. */
    double highestRate() {
        return highestRate;
    }

    /** How often the rates have been computed, over all runs, which measures the work done. */
    long evaluations() {
        return evaluations;
    }

    @Override
    void begin(RunState run) {
        stepsDone = 0;
        super.begin(run);
    }

    /**
     * Keeps the steps on their regular grid. A step during which a scheduled event happens is taken after that event.
     */
    @Override
    void restart(RunState run) {
        stepsDone = Math.max(stepsDone, OutputTimes.count(start, run.time, step) - 1);
        nextEventStep = Double.NaN;
    }

    @Override
    void advanceToInterruption(RunState run, double time) {
        run.time = time;
        run.unitWait = run.random.exponential();
    }

    @Override
    double stepTolerance() {
        return TimeTolerance.ofStep(step);
    }

    @Override
    double nextChangeTime(RunState run, double barrier) {
        if (Double.isNaN(nextEventStep)) {
            if (start + (stepsDone + 1) * step > barrier + stepTolerance()) {
                return Double.POSITIVE_INFINITY;
            }
            channelRates = rates.forRandomRun(constantRates ? run.time : start + (stepsDone + 0.5) * step, run.counts);
            totalRate = sum(channelRates);
            recordTotalRate(start + stepsDone * step);
            // While nothing changes, the number of steps before the next event is geometric, so they are skipped.
            nextEventStep = stepsDone
                    + 1
                    + (constantRates
                            ? Math.floor(run.unitWait / Math.abs(FastMath.log1p(-Math.min(1, totalRate * step))))
                            : 0);
        }
        return start + nextEventStep * step;
    }

    @Override
    void fire(RunState run) {
        addWork(1, run);
        stepsDone = nextEventStep;
        nextEventStep = Double.NaN;
        if (constantRates || run.random.uniform() < totalRate * step) {
            run.time = start + stepsDone * step;
            run.fire(channelRates, links, run.random.uniform() * totalRate);
            run.unitWait = run.random.exponential();
        }
    }

    /** Counts one evaluation of the rates, and remembers their total if it is the highest so far. */
    private void recordTotalRate(double time) {
        evaluations++;
        if (totalRate > highestRate) {
            highestRate = totalRate;
            timeOfHighestRate = time;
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
        nextEventStep = Double.NaN;
    }
}
