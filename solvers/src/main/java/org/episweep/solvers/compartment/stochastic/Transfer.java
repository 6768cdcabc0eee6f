package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;

/** Moves people along many links at once, and shares out a cell among those that ask for more than it holds. */
final class Transfer {
    /** What each link is to move. Noise can make one run backwards. */
    final double[] amounts;

    private final Links links;
    private final boolean whole;

    /** Each link's ends, with the index after the last cell for the outside. */
    private final int[] from;

    private final int[] to;
    private final int[] counted;
    private final double[] demand;
    private final double[] supply;

    Transfer(Model model, Channels channels, Links links, boolean whole) {
        this.links = links;
        this.whole = whole;
        amounts = new double[links.count()];
        from = new int[amounts.length];
        to = new int[amounts.length];
        counted = IntStream.range(0, amounts.length)
                .filter(link -> links.counter(link) >= 0)
                .toArray();
        demand = new double[model.size() + 1];
        supply = new double[demand.length];
        for (int channel = 0; channel < channels.count(); channel++) {
            for (int link = links.start(channel); link < links.start(channel + 1); link++) {
                from[link] = Math.floorMod(channels.from(channel), demand.length);
                to[link] = Math.floorMod(links.to(link), demand.length);
            }
        }
    }

    void make(RunState run) {
        if (!whole || !makeIfPlenty(run)) {
            makeInTurn(run);
        }
    }

    /** Whole numbers add up exactly in any order, so a cell that runs short can be put back as it was. */
    private boolean makeIfPlenty(RunState run) {
        double[] counts = run.counts;
        int outside = demand.length - 1;
        boolean scarce = false;
        for (int link = 0; link < amounts.length; link++) {
            int cell = from[link];
            if (cell != outside) {
                counts[cell] -= amounts[link];
                scarce |= counts[cell] < 0;
            }
        }
        int[] arrivals = scarce ? from : to;
        double infections = 0;
        double moreInfected = 0;
        for (int link = 0; link < amounts.length; link++) {
            if (arrivals[link] != outside) {
                counts[arrivals[link]] += amounts[link];
            }
            infections += links.infections(link) * amounts[link];
            moreInfected += links.moreInfected(link) * amounts[link];
        }
        if (scarce) {
            return false;
        }
        for (int link : counted) {
            counts[links.counter(link)] += amounts[link];
        }
        run.infections += infections;
        run.infected += moreInfected;
        run.peak = Math.max(run.peak, run.infected);
        return true;
    }

    private void makeInTurn(RunState run) {
        double[] counts = run.counts;
        int cells = demand.length - 1;
        Arrays.fill(demand, 0);
        for (int link = 0; link < amounts.length; link++) {
            demand[source(link)] += Math.abs(amounts[link]);
        }
        boolean scarce = false;
        for (int cell = 0; cell < cells; cell++) {
            scarce |= demand[cell] > counts[cell];
        }
        if (scarce) {
            ration(run);
        }
        Arrays.fill(supply, 0);
        double infections = 0;
        for (int link = 0; link < amounts.length; link++) {
            double amount = amounts[link];
            supply[amount < 0 ? from[link] : to[link]] += Math.abs(amount);
            infections += links.infections(link) * amount;
            if (links.counter(link) >= 0) {
                counts[links.counter(link)] += amount;
            }
        }
        for (int cell = 0; cell < cells; cell++) {
            counts[cell] = (demand[cell] < counts[cell] ? counts[cell] - demand[cell] : 0) + supply[cell];
        }
        run.infections += infections;
        run.recount();
    }

    private int source(int link) {
        return amounts[link] < 0 ? to[link] : from[link];
    }

    /** In proportion to what each asks for. Whole people are rounded without bias. */
    private void ration(RunState run) {
        double[] asked = supply;
        Arrays.fill(asked, 0);
        double offset = whole ? run.random.uniform() : 0;
        for (int link = 0; link < amounts.length; link++) {
            int cell = source(link);
            if (cell < demand.length - 1 && demand[cell] > run.counts[cell]) {
                double given = granted(run.counts[cell], asked[cell] / demand[cell], offset);
                asked[cell] += Math.abs(amounts[link]);
                amounts[link] = Math.copySign(
                        granted(run.counts[cell], asked[cell] / demand[cell], offset) - given, amounts[link]);
            }
        }
    }

    private double granted(double held, double share, double offset) {
        return whole ? Math.min(held, Math.floor(held * share + offset)) : held * share;
    }
}
