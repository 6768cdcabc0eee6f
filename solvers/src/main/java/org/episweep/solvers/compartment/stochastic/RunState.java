package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.random.RandomDraws;

/** Where one replicate stands. Generated code reads and writes these fields. */
public final class RunState {
    /** The whole state: cells, switches, counts and results. */
    public final double[] counts;

    public final RandomDraws random;

    /** It stops once this many are infected. */
    public final double ceiling;

    /** It stops once no more than this many are infected; negative to carry on regardless. */
    public double floor;

    /** The time of the last change. */
    public double time;

    /**
     * The exponential variate that times the next change. It is drawn ahead, so that pausing to look at a run never
     * changes its course.
     */
    public double wait;

    public double infected;
    public double peak;
    public double infections;
    private final Model model;

    /** Takes over the state. */
    RunState(Model model, double[] counts, double time, RandomDraws random, double floor, double ceiling) {
        this.model = model;
        this.counts = counts;
        this.time = time;
        this.random = random;
        this.floor = floor;
        this.ceiling = ceiling;
        wait = random.exponential();
        infected = model.infectedIn(counts);
    }

    boolean isStopped() {
        return infected <= floor || infected >= ceiling;
    }

    /** Moves one person along the channel in whose share of the total rate the mark falls, if there is one. */
    void fire(double[] rates, Links links, double mark) {
        double sum = 0;
        for (int channel = 0; channel < rates.length; channel++) {
            sum += rates[channel];
            if (mark < sum) {
                fire(channel, links);
                return;
            }
        }
    }

    /** Moves one person along a channel, and returns the cell that they reach. */
    int fire(int channel, Links links) {
        int link = links.start(channel);
        int last = links.start(channel + 1) - 1;
        for (double mark = link < last ? random.uniform() : 0; link < last && mark >= links.share(link); link++) {
            mark -= links.share(link);
        }
        int from = model.channels().from(channel);
        int to = links.to(link);
        if (from != Channels.OUTSIDE) {
            counts[from] -= 1;
        }
        if (to != Channels.OUTSIDE) {
            counts[to] += 1;
        }
        if (links.counter(link) >= 0) {
            counts[links.counter(link)] += 1;
        }
        count(links.infections(link), links.moreInfected(link));
        return to;
    }

    void count(int newInfections, int moreInfected) {
        infections += newInfections;
        infected += moreInfected;
        peak = infected > peak ? infected : peak;
    }

    /** Brings the infected and their peak up to date with the counts. */
    void recount() {
        infected = model.infectedIn(counts);
        peak = infected > peak ? infected : peak;
    }
}
