package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Steps of fixed length, in which every flow moves a random amount whose mean and variance are its rate times the step.
 * The amount is Poisson for tau-leaping (Gillespie, 2001), and normal for the Euler-Maruyama solution of the chemical
 * Langevin equation (Gillespie, 2000). A step also ends at each event, and where the rates jump or change sharply.
 */
final class LeapMethod extends SteppingMethod {
    /** The largest mean amount in one step. Beyond it, doubles no longer hold every whole number. */
    private static final double MAX_MOVED = 0x1p53;

    /** A step shorter than this share of a regular one is only rounding, and moves nobody. */
    private static final double NEGLIGIBLE_STEP = 1e-12;

    private final Channels channels;
    private final Links links;
    /** For each link, its channel. */
    private final int[] channelOf;
    /** For each link, the cell that it leaves, or {@link Channels#OUTSIDE}. */
    private final int[] sourceOf;

    private final Rates rates;
    private final SimultaneousMoves moves;
    /** True for tau-leaping, and false for the diffusion. */
    private final boolean wholePeople;

    private final double start;
    private final double step;
    /** The times at which the rates jump or change sharply, ending with the end of the run. */
    private final double[] cuts;

    private double stepsDone;
    private int cutsDone;
    /** The end of the next step, as {@link #nextChangeTime} last found it. */
    private double stepEnd;

    LeapMethod(BoundModel bound, RunPlan plan) {
        channels = bound.model().channels();
        links = bound.links();
        channelOf = new int[links.count()];
        IntStream.range(0, channels.count())
                .forEach(channel -> Arrays.fill(channelOf, links.start(channel), links.start(channel + 1), channel));
        sourceOf = Arrays.stream(channelOf).map(channels::from).toArray();
        rates = new Rates(bound);
        wholePeople = plan.stepping() == RunPlan.Stepping.TAU_LEAP;
        moves = new SimultaneousMoves(bound.model(), channels, links, wholePeople);
        start = plan.startTime();
        step = plan.timeStep();
        cuts = plan.cuts(bound, bound.model().forcing());
    }

    @Override
    void begin(RunState run) {
        stepsDone = 0;
        cutsDone = 0;
        super.begin(run);
    }

    @Override
    void restart(RunState run) {}

    @Override
    double stepTolerance() {
        return TimeTolerance.ofStep(step);
    }

    @Override
    double nextChangeTime(RunState run, double barrier) {
        if (cutsDone == cuts.length || run.time >= barrier - stepTolerance()) {
            return Double.POSITIVE_INFINITY;
        }
        double regular = start + (stepsDone + 1) * step;
        double cut = cuts[cutsDone] < barrier ? cuts[cutsDone] : barrier;
        stepEnd = cut <= regular + stepTolerance() ? cut : regular;
        return stepEnd;
    }

    @Override
    void fire(RunState run) {
        advanceToInterruption(run, stepEnd);
    }

    /** Takes one step up to the time, which may be shorter than a regular one. */
    @Override
    void advanceToInterruption(RunState run, double time) {
        addWork(1, run);
        if (time - run.time > NEGLIGIBLE_STEP * step) {
            leap(run, time - run.time);
        }
        run.time = Math.max(run.time, time);
        stepsDone += start + (stepsDone + 1) * step <= time + stepTolerance() ? 1 : 0;
        while (cutsDone < cuts.length && cuts[cutsDone] <= time) {
            cutsDone++;
        }
    }

    /**
     * Draws and moves the amounts for one step, with the rates for the counts at its start and the time at its middle.
     */
    private void leap(RunState run, double width) {
        double middle = run.time + width / 2;
        double[] amounts = moves.amounts;
        if (!setMeanAmounts(rates.unchecked(middle, run.counts), width, run.counts)) {
            double[] checked = rates.forRandomRun(middle, run.counts);
            for (int channel = 0; channel < checked.length; channel++) {
                if (checked[channel] * width > MAX_MOVED) {
                    throw new SolveFailedException(channels.describe(channel)
                            + " moves more people than can be counted at time " + Words.number(run.time, 6));
                }
            }
            setMeanAmounts(checked, width, run.counts);
        }
        RandomDraws random = run.random;
        for (int link = 0; link < amounts.length; link++) {
            double mean = amounts[link];
            if (mean != 0) {
                amounts[link] = wholePeople ? random.poisson(mean) : mean + Math.sqrt(mean) * random.normal();
            }
        }
        moves.apply(run);
    }

    /**
     * Sets each link's amount to its mean over a step. Returns false if a rate needs a closer look, because it is
     * negative, undefined or huge, or takes from an empty cell.
     */
    private boolean setMeanAmounts(double[] channelRates, double width, double[] counts) {
        double[] amounts = moves.amounts;
        boolean sound = true;
        for (int link = 0; link < amounts.length; link++) {
            double channelMean = channelRates[channelOf[link]] * width;
            int from = sourceOf[link];
            if (!(channelMean >= 0 && channelMean <= MAX_MOVED)
                    || (from != Channels.OUTSIDE && counts[from] == 0 && channelMean != 0)) {
                sound = false;
            }
            amounts[link] = channelMean * links.share(link);
        }
        return sound;
    }

    private record Saved(double stepsDone, int cutsDone) implements Snapshot {}

    @Override
    Snapshot snapshot() {
        return new Saved(stepsDone, cutsDone);
    }

    @Override
    void restore(Snapshot snapshot) {
        Saved saved = (Saved) snapshot;
        stepsDone = saved.stepsDone();
        cutsDone = saved.cutsDone();
    }
}
