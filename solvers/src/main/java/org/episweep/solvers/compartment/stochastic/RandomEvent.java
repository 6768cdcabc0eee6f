package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.random.RandomDraws;

/** An event in a random run. Each person takes a share by chance, and an amount is rounded without bias. */
final class RandomEvent {
    private final Impulse impulse;
    private final Transfer transfer;
    private final boolean whole;

    RandomEvent(Model model, Impulse impulse, boolean whole) {
        this.impulse = impulse;
        this.whole = whole;
        transfer = new Transfer(model, impulse.channels(), impulse.links(), whole);
    }

    void happen(RunState run, double time) {
        double[] means = impulse.amounts(time, run.counts);
        Links links = impulse.links();
        // For each cell, who has not yet been moved, and how many of them there are on average.
        double[] left = run.counts.clone();
        double[] expected = run.counts.clone();
        double reached = whole && !impulse.event().share() ? run.random.uniform() : 0;
        for (int channel = 0; channel < means.length; channel++) {
            int from = impulse.channels().from(channel);
            for (int link = links.start(channel); link < links.start(channel + 1); link++) {
                double mean = means[channel] * links.share(link);
                if (impulse.event().share()) {
                    transfer.amounts[link] = mean == 0
                            ? 0
                            : draw(
                                    run.random,
                                    left[from],
                                    mean < expected[from] * (1 - 1e-12) ? mean / expected[from] : 1);
                    left[from] -= transfer.amounts[link];
                    expected[from] -= mean;
                } else {
                    transfer.amounts[link] = whole ? Math.floor(reached + mean) : mean;
                    reached += mean - transfer.amounts[link];
                }
            }
        }
        transfer.make(run);
    }

    private double draw(RandomDraws random, double people, double chance) {
        return whole
                ? random.binomial(people, chance)
                : Math.max(
                        0,
                        Math.min(
                                people, people * chance + Math.sqrt(people * chance * (1 - chance)) * random.normal()));
    }
}
