package org.episweep.solvers.sir;

import java.util.Arrays;
import org.episweep.solvers.numerics.Cancellation;

/**
 * Follows a {@link ClosedEpidemic} event by event, keeping the probability of each number of infections so far.
 *
 * <p>Within one event no cell depends on another, and only a band about √N wide is above the cutoff. HotSpot 17
 * vectorises a loop only if it is small, has no floating-point sum and reads all arrays at the same index. So the
 * infections are moved along by a copy, and the time is totted up by cell. It is one loop so
 * that the division overlaps the rest.
 */
final class JumpChain {
    /** Subnormal numbers are slow, and the smallest never decay. */
    private static final double SMALLEST_CUTOFF = 1e-300;

    private final ClosedEpidemic epidemic;
    private final double cutoff;

    // All by the number of infections so far.
    private final double[] recoveryChance;
    private final double[] arrivalChance;
    private final double[] casesBeforeEvents;
    private final double[] probability;
    private final double[] oneFewer;
    private final double[] time;

    private int low;
    private int high;
    private double lost;

    JumpChain(ClosedEpidemic epidemic, double cutoff) {
        this.epidemic = epidemic;
        this.cutoff = Math.max(cutoff, SMALLEST_CUTOFF);
        int cells = epidemic.susceptible() + 2;
        recoveryChance = new double[cells];
        arrivalChance = new double[cells];
        casesBeforeEvents = new double[cells];
        probability = new double[cells];
        oneFewer = new double[cells];
        time = new double[cells];
        for (int infections = 0; infections <= epidemic.susceptible(); infections++) {
            double odds = epidemic.r0() * (epidemic.susceptible() - infections) / epidemic.population();
            recoveryChance[infections] = 1 / (1 + odds);
            arrivalChance[infections + 1] = odds / (1 + odds);
            // Every event takes one off, so an infection adds two.
            casesBeforeEvents[infections] = epidemic.initialInfected() + 2.0 * infections;
        }
    }

    FinalSize sweep() {
        int first = epidemic.initialInfected();
        double[] sizes = new double[first + epidemic.susceptible() + 1];
        probability[0] = 1;
        for (int events = 0; low <= high; events++) {
            Cancellation.check();
            System.arraycopy(probability, low, oneFewer, low + 1, high - low);
            oneFewer[low] = 0;
            probability[high + 1] = probability[high] * arrivalChance[high + 1];
            step(events, low, ++high);
            if (casesBeforeEvents[low] == events + 1) {
                sizes[first + low] = probability[low];
                low++;
            }
            trim();
        }
        double duration = Arrays.stream(time).sum() / epidemic.recoveryRate();
        return new FinalSize(new CountDistribution(sizes), duration, Math.min(1, lost));
    }

    /** The mean wait for the next event is the chance that it is a recovery, over γ times the cases. */
    private void step(double events, int from, int to) {
        for (int cell = from; cell < to; cell++) {
            double recovered = probability[cell] * recoveryChance[cell];
            probability[cell] = recovered + oneFewer[cell] * arrivalChance[cell];
            time[cell] += recovered / (casesBeforeEvents[cell] - events);
        }
    }

    private void trim() {
        while (low <= high && drop(high)) {
            high--;
        }
        while (low <= high && drop(low)) {
            low++;
        }
    }

    private boolean drop(int cell) {
        if (probability[cell] >= cutoff) {
            return false;
        }
        lost += probability[cell];
        return true;
    }
}
