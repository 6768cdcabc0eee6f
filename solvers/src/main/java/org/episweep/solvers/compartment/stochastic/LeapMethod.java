package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Steps of fixed length, in which every flow moves a random amount whose mean and variance are its rate times the step.
 * The amount is Poisson for tau-leaping (Gillespie, 2001), and normal for the Euler-Maruyama solution of the chemical
 * Langevin equation (Gillespie, 2000).
 */
final class LeapMethod extends FixedStepMethod {
    /** The largest mean amount in one step. Beyond it, doubles no longer hold every whole number. */
    private static final double MAX_MOVED = 0x1p53;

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

    LeapMethod(BoundModel bound, RunPlan plan) {
        super(bound, plan);
        channels = bound.model().channels();
        links = bound.links();
        channelOf = links.channels();
        sourceOf = Arrays.stream(channelOf).map(channels::from).toArray();
        rates = new Rates(bound);
        wholePeople = plan.stepping() == RunPlan.Stepping.TAU_LEAP;
        moves = new SimultaneousMoves(bound.model(), channels, links, wholePeople);
    }

    @Override
    void step(RunState run, double width) {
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
}
