package org.episweep.solvers.compartment.stochastic;

import org.episweep.solvers.compartment.model.Flow;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.numerics.random.RandomDraws;

/** Where one replicate stands. Generated code reads and writes these fields. */
public final class RunState {
    public final double[] counts;
    public final RandomDraws random;

    /** It stops once this many are infected. */
    public final double ceiling;

    /** It stops once no more than this many are infected; negative to carry on regardless. */
    public double floor;

    /** The time of the last event or step. */
    public double time;

    /**
     * The exponential variate that times the next event. It is drawn ahead, so that pausing to look at a run never
     * changes its course.
     */
    public double wait;

    public double infected;
    public double peak;
    public double infections;

    private final Model model;

    /** Starts from a copy of the counts. */
    public RunState(Model model, double[] counts, double time, RandomDraws random, double floor, double ceiling) {
        this.model = model;
        this.counts = counts.clone();
        this.time = time;
        this.random = random;
        this.floor = floor;
        this.ceiling = ceiling;
        wait = random.exponential();
        recount();
    }

    public boolean isStopped() {
        return infected <= floor || infected >= ceiling;
    }

    /** Makes one event happen: that of the flow in whose share of the total rate the mark falls, if there is one. */
    public void fire(double[] rates, double mark) {
        double sum = 0;
        for (int i = 0; i < rates.length; i++) {
            sum += rates[i];
            if (mark < sum) {
                move(model.flows().get(i));
                recount();
                return;
            }
        }
    }

    private void move(Flow flow) {
        if (flow.from() != Flow.OUTSIDE) {
            counts[flow.from()] -= 1;
        }
        if (flow.to() != Flow.OUTSIDE) {
            counts[flow.to()] += 1;
        }
        infections += flow.infection() ? 1 : 0;
    }

    /** Brings the infected and their peak up to date with the counts. */
    public void recount() {
        infected = model.infectedIn(counts);
        peak = infected > peak ? infected : peak;
    }
}
