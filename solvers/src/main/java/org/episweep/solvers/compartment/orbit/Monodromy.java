package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;

/** The monodromy matrix of some compartments, for changes relative to their sizes. */
final class Monodromy {
    private final int[] active;
    private final double[] sizes;
    private final double[] matrix;

    /** Takes over the matrix for absolute changes to the active compartments. The sizes are those of all. */
    Monodromy(int[] active, double[] sizes, double[] monodromy) {
        this.active = active;
        this.sizes = sizes;
        matrix = monodromy;
        Arrays.setAll(matrix, k -> matrix[k] * sizes[active[k % active.length]] / sizes[active[k / active.length]]);
    }

    double largestMultiplier() {
        return FastMath.exp(Spectrum.logRadius(matrix, active.length));
    }

    /**
     * The relative change to each compartment, or NaN, given where the map takes a state. With no damping it is Newton's
     * step. With some, it is an implicit Euler step that covers 1 / damping applications of the map.
     */
    double[] change(double[] state, double[] end, double damping) {
        int count = active.length;
        DenseLu system = new DenseLu(count);
        double[] solution = new double[count];
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                system.row(i)[j] = (i == j ? 1 : 0) - matrix[i * count + j];
            }
            system.row(i)[i] += damping;
            solution[i] = (end[active[i]] - state[active[i]]) / sizes[active[i]];
        }
        if (system.factor()) {
            system.solve(solution);
        } else {
            Arrays.fill(solution, Double.NaN);
        }
        double[] change = new double[state.length];
        for (int i = 0; i < count; i++) {
            // One that fills and empties again within the period stays empty at its start.
            change[active[i]] = state[active[i]] == 0 && end[active[i]] == 0 ? 0 : solution[i];
        }
        return change;
    }

    double[] moved(double[] state, double[] change) {
        double[] moved = new double[state.length];
        Arrays.setAll(moved, i -> Math.max(0, state[i] + sizes[i] * change[i]));
        return moved;
    }
}
