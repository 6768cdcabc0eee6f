package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;

/** Moves people along many links at once. A cell that holds too few is shared out among the links that leave it. */
final class SimultaneousMoves {
    /** What each link is to move, which the caller sets. The diffusion's noise can make an amount negative. */
    final double[] amounts;

    private final Links links;
    private final boolean wholePeople;

    /** Each link's source cell. Here and in {@code to}, the index after the last cell stands for the outside. */
    private final int[] from;

    private final int[] to;
    /** The links whose moves add to the counter of a named flow. */
    private final int[] countedLinks;

    private final double[] demand;
    private final double[] supply;

    SimultaneousMoves(Model model, Channels channels, Links links, boolean whole) {
        this.links = links;
        this.wholePeople = whole;
        amounts = new double[links.count()];
        from = new int[amounts.length];
        to = new int[amounts.length];
        countedLinks = IntStream.range(0, amounts.length)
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

    /** Moves the amounts, and updates the run's counters, its infections and its number infected. */
    void apply(RunState run) {
        if (!wholePeople || !applyIfNoneRunsShort(run)) {
            applyWithRationing(run);
        }
    }

    /**
     * The quick way for whole people: moves every amount, or returns false if a cell runs short. Whole numbers add up
     * exactly in any order, so the counts are then put back just as they were.
     */
    private boolean applyIfNoneRunsShort(RunState run) {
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
        for (int link : countedLinks) {
            counts[links.counter(link)] += amounts[link];
        }
        run.infections += infections;
        run.infected += moreInfected;
        run.peak = Math.max(run.peak, run.infected);
        return true;
    }

    /**
     * The general way: totals the demand on each cell, cuts it down to what the cell holds, and then moves the amounts.
     */
    private void applyWithRationing(RunState run) {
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
        run.recountInfected();
    }

    /** The cell that a link takes from, which is its target if its amount is negative. */
    private int source(int link) {
        return amounts[link] < 0 ? to[link] : from[link];
    }

    /**
     * Cuts down the amounts that leave each overdrawn cell, in proportion to their sizes. Whole people are rounded
     * without bias by systematic sampling (Madow, 1949), with one random offset.
     */
    private void ration(RunState run) {
        double[] asked = supply;
        Arrays.fill(asked, 0);
        double offset = wholePeople ? run.random.uniform() : 0;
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

    /** The part of a cell's people that goes to the links which make up this cumulative share of the demand on it. */
    private double granted(double held, double share, double offset) {
        return wholePeople ? Math.min(held, Math.floor(held * share + offset)) : held * share;
    }
}
