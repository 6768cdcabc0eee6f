package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.OdeSystem;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The weighted totals of some compartments that never change while the others are empty.
 *
 * <p>They are the directions in which the slope never points, at states and times scattered widely. The flows' ends
 * alone would miss a total that is kept by their rates, as when births at mu N balance deaths.
 */
final class Conservation {
    private final List<double[]> totals = new ArrayList<>();
    private final int[] occupied;

    Conservation(OdeSystem system, Timeline cycle, int[] occupied, double population) {
        this.occupied = occupied;
        RandomDraws random = new RandomDraws(0, 0);
        int size = occupied.length;
        double[][] slopes = new double[Math.max(4 * size + 16, Math.min(cycle.pieces(), 4096))][size];
        double[] state = new double[system.sparsity().size()];
        double[] slope = new double[state.length];
        for (int k = 0; k < slopes.length; k++) {
            // Nearly emptying some compartments lets a slow flow show beside a fast one.
            for (int index : occupied) {
                state[index] = population / size * random.uniform() * (k % 2 == 0 || random.uniform() < 0.5 ? 1 : 1e-7);
            }
            int piece = k % cycle.pieces();
            system.slope(cycle.start(piece) + random.uniform() * (cycle.end(piece) - cycle.start(piece)), state, slope);
            double largest = Spectrum.largest(slope);
            Arrays.setAll(slopes[k], i -> largest > 0 && Double.isFinite(largest) ? slope[occupied[i]] / largest : 0);
        }
        SingularValueDecomposition spread = new SingularValueDecomposition(MatrixUtils.createRealMatrix(slopes));
        for (int i = 0; i < size; i++) {
            if (spread.getSingularValues()[i] <= 1e-12 * spread.getNorm()) {
                totals.add(spread.getV().getColumn(i));
            }
        }
    }

    /**
     * Takes out of a matrix of changes, column by column, any change to the totals. That turns the multipliers of 1 that
     * they cause into 0, and leaves the others as they are. The correction falls on the compartments that are large in
     * this state, since even its rounding would swamp a prevalence of 1e-12.
     */
    void removeFrom(double[] changes, double[] state) {
        int size = occupied.length;
        double[] squares = Arrays.stream(occupied)
                .mapToDouble(index -> state[index] * state[index])
                .toArray();
        List<double[]> done = new ArrayList<>();
        for (double[] total : totals) {
            double[] weights = total.clone();
            for (int pass = 0; pass < 2; pass++) {
                for (double[] earlier : done) {
                    double overlap = dot(earlier, weights, squares);
                    Arrays.setAll(weights, i -> weights[i] - overlap * earlier[i]);
                }
            }
            double length = Math.sqrt(dot(weights, weights, squares));
            Arrays.setAll(weights, i -> length > 0 ? weights[i] / length : 0);
            done.add(weights);
            for (int column = 0; column < size; column++) {
                double excess = 0;
                for (int i = 0; i < size; i++) {
                    excess += weights[i] * changes[i * size + column];
                }
                for (int i = 0; i < size; i++) {
                    changes[i * size + column] -= excess * weights[i] * squares[i];
                }
            }
        }
    }

    private static double dot(double[] a, double[] b, double[] squares) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i] * squares[i];
        }
        return sum;
    }
}
