package org.episweep.solvers.sir;

import java.util.Arrays;
import org.episweep.solvers.numerics.Cancellation;

/**
 * Computes the final size of a {@link ClosedEpidemic} from its embedded jump chain. After each event, the state is
 * known from the number of infections so far, so the chain keeps one probability, or cell, for each such number.
 *
 * <p>Within one event no cell depends on another, and only a band about √N wide is above the cutoff. HotSpot 17
 * vectorises a loop only if it is small, has no floating-point sum and reads all arrays at the same index. So the
 * probabilities are shifted by an array copy, and the mean duration is accumulated cell by cell.
 */
final class JumpChain {
    /** The cutoff is at least this, since subnormal numbers are slow and the smallest of them never decay to 0. */
    private static final double SMALLEST_CUTOFF = 1e-300;

    private final ClosedEpidemic epidemic;
    private final double cutoff;

    // Each of these arrays is indexed by the number of infections so far.
    private final double[] recoveryChance;
    private final double[] infectionChanceInto;
    private final double[] casesPlusEvents;
    private final double[] probability;
    private final double[] probabilityOfOneFewer;
    private final double[] time;

    /** The first and the last cell of the band that is being kept. */
    private int low;

    private int high;
    private double lost;

    JumpChain(ClosedEpidemic epidemic, double cutoff) {
        this.epidemic = epidemic;
        this.cutoff = Math.max(cutoff, SMALLEST_CUTOFF);
        int cells = epidemic.susceptible() + 2;
        recoveryChance = new double[cells];
        infectionChanceInto = new double[cells];
        casesPlusEvents = new double[cells];
        probability = new double[cells];
        probabilityOfOneFewer = new double[cells];
        time = new double[cells];
        for (int infections = 0; infections <= epidemic.susceptible(); infections++) {
            double odds = epidemic.r0() * (epidemic.susceptible() - infections) / epidemic.population();
            recoveryChance[infections] = 1 / (1 + odds);
            infectionChanceInto[infections + 1] = odds / (1 + odds);
            // The number of cases is this value minus the number of events, since an infection counts as an event too.
            casesPlusEvents[infections] = epidemic.initialInfected() + 2.0 * infections;
        }
    }

    /**
     * Applies events until no probability is left in the band. The lowest cell leaves it when its last case recovers.
     */
    FinalSize finalSize() {
        int initialCases = epidemic.initialInfected();
        double[] sizes = new double[initialCases + epidemic.susceptible() + 1];
        probability[0] = 1;
        for (int events = 0; low <= high; events++) {
            Cancellation.check();
            System.arraycopy(probability, low, probabilityOfOneFewer, low + 1, high - low);
            probabilityOfOneFewer[low] = 0;
            probability[high + 1] = probability[high] * infectionChanceInto[high + 1];
            applyEvent(events, low, ++high);
            if (casesPlusEvents[low] == events + 1) {
                sizes[initialCases + low] = probability[low];
                low++;
            }
            trimBand();
        }
        double duration = Arrays.stream(time).sum() / epidemic.recoveryRate();
        return new FinalSize(new CountDistribution(sizes), duration, Math.min(1, lost));
    }

    /**
     * Applies one event to a range of cells, and adds the mean wait for it to their times. That wait, in infectious
     * periods, is the chance that the event is a recovery divided by the number of cases. One loop does both, so that
     * the division overlaps the other arithmetic.
     */
    private void applyEvent(double events, int from, int to) {
        for (int cell = from; cell < to; cell++) {
            double recovered = probability[cell] * recoveryChance[cell];
            probability[cell] = recovered + probabilityOfOneFewer[cell] * infectionChanceInto[cell];
            time[cell] += recovered / (casesPlusEvents[cell] - events);
        }
    }

    /** Narrows the band from both ends, past the cells that are below the cutoff. */
    private void trimBand() {
        while (low <= high && dropIfBelowCutoff(high)) {
            high--;
        }
        while (low <= high && dropIfBelowCutoff(low)) {
            low++;
        }
    }

    /** If a cell is below the cutoff, counts its probability as lost and returns true. */
    private boolean dropIfBelowCutoff(int cell) {
        if (probability[cell] >= cutoff) {
            return false;
        }
        lost += probability[cell];
        return true;
    }
}
