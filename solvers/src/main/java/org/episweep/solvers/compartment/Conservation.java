package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.episweep.solvers.compartment.model.Dice;
import org.episweep.solvers.numerics.OdeSystem;
import org.episweep.solvers.numerics.Spectrum;
import org.episweep.solvers.numerics.Timeline;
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

    Conservation(OdeSystem system, Timeline cycle, int[] occupied, double population) {
        Dice dice = new Dice(0, 0);
        int size = occupied.length;
        double[][] slopes = new double[Math.max(4 * size + 16, Math.min(cycle.pieces(), 4096))][size];
        double[] state = new double[system.sparsity().size()];
        double[] slope = new double[state.length];
        for (int k = 0; k < slopes.length; k++) {
            // Nearly emptying some compartments lets a slow flow show beside a fast one.
            for (int index : occupied) {
                state[index] = population / size * dice.uniform() * (k % 2 == 0 || dice.uniform() < 0.5 ? 1 : 1e-7);
            }
            int piece = k % cycle.pieces();
            system.slope(cycle.start(piece) + dice.uniform() * (cycle.end(piece) - cycle.start(piece)), state, slope);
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
     * What takes out of a matrix of changes, column by column, any change to the totals. That turns the multipliers of 1
     * that they cause into 0, and leaves the others as they are. Compartments of larger size take more of the correction.
     */
    Consumer<double[]> projection(double[] sizes) {
        List<double[]> basis = orthonormal(sizes);
        int size = sizes.length;
        return changes -> {
            for (double[] direction : basis) {
                for (int column = 0; column < size; column++) {
                    double excess = 0;
                    for (int i = 0; i < size; i++) {
                        excess += direction[i] / sizes[i] * changes[i * size + column];
                    }
                    for (int i = 0; i < size; i++) {
                        changes[i * size + column] -= excess * direction[i] * sizes[i];
                    }
                }
            }
        };
    }

    /** The totals as weights on relative changes, at right angles to each other. */
    private List<double[]> orthonormal(double[] sizes) {
        List<double[]> basis = new ArrayList<>();
        for (double[] total : totals) {
            double[] direction = new double[sizes.length];
            Arrays.setAll(direction, i -> total[i] * sizes[i]);
            for (int pass = 0; pass < 2; pass++) {
                for (double[] earlier : basis) {
                    double overlap = dot(earlier, direction);
                    Arrays.setAll(direction, i -> direction[i] - overlap * earlier[i]);
                }
            }
            double length = Math.sqrt(dot(direction, direction));
            Arrays.setAll(direction, i -> direction[i] / length);
            basis.add(direction);
        }
        return basis;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
