package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * One of the model's scheduled events in a random run. If it moves a share, each person moves with that probability. If
 * it moves an amount, the amount is rounded up or down at random, without bias.
 */
final class RandomEvent {
    /** A link that takes all but this share of those who are left takes them all. */
    private static final double ROUNDING = 1e-12;

    private final Impulse impulse;
    private final SimultaneousMoves moves;
    private final boolean wholePeople;

    RandomEvent(Model model, Impulse impulse, boolean whole) {
        this.impulse = impulse;
        this.wholePeople = whole;
        moves = new SimultaneousMoves(model, impulse.channels(), impulse.links(), whole);
    }

    /** Draws what each link moves, and moves it. */
    void happen(RunState run, double time) {
        double[] means = impulse.amounts(time, run.counts);
        Links links = impulse.links();
        // For each cell, the people not yet moved and their expected number. Successive binomial draws from those who
        // are left give a multinomial one.
        double[] left = run.counts.clone();
        double[] expected = run.counts.clone();
        // Whole amounts are rounded by systematic sampling: one random offset, with the remainder carried on.
        double remainder = wholePeople && !impulse.event().share() ? run.random.uniform() : 0;
        for (int channel = 0; channel < means.length; channel++) {
            int from = impulse.channels().from(channel);
            for (int link = links.start(channel); link < links.start(channel + 1); link++) {
                double mean = means[channel] * links.share(link);
                if (impulse.event().share()) {
                    moves.amounts[link] = mean == 0
                            ? 0
                            : drawMovers(
                                    run.random,
                                    left[from],
                                    mean < expected[from] * (1 - ROUNDING) ? mean / expected[from] : 1);
                    left[from] -= moves.amounts[link];
                    expected[from] -= mean;
                } else {
                    moves.amounts[link] = wholePeople ? Math.floor(remainder + mean) : mean;
                    remainder += mean - moves.amounts[link];
                }
            }
        }
        moves.apply(run);
    }

    /** Draws how many of some people move: a binomial number, or for the diffusion its normal approximation. */
    private double drawMovers(RandomDraws random, double people, double chance) {
        return wholePeople
                ? random.binomial(people, chance)
                : Math.max(
                        0,
                        Math.min(
                                people, people * chance + Math.sqrt(people * chance * (1 - chance)) * random.normal()));
    }
}
