package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.Populations;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RRQRDecomposition;
import org.hipparchus.linear.RealMatrix;

/**
 * The conserved totals of a model: weighted sums of the occupied cells that never change while the other cells are
 * empty.
 *
 * <p>They are the directions in which the slope never points, at states and times scattered widely, and so are the null
 * space of those slopes. The flows' ends alone would miss a total that their rates keep, as when births at mu N balance
 * deaths.
 */
final class ConservedTotals {
    /**
     * With more occupied cells than this, a matrix decomposition costs too much, and only plain sums are tried.
     */
    private static final int MAX_DECOMPOSED = 200;

    /** A total is conserved if the scaled slopes change it by no more than this. */
    private static final double ROUNDING = 1e-12;

    /** The factor by which some cells are shrunk in half of the sampled states. */
    private static final double NEARLY_EMPTY = 1e-7;

    private final List<double[]> totals = new ArrayList<>();
    private final int[] occupied;

    ConservedTotals(Dynamics dynamics, Timeline cycle, int[] occupied, double population) {
        this.occupied = occupied;
        int size = occupied.length;
        RandomDraws random = new RandomDraws(0, 0);
        int samples = Math.max(size > MAX_DECOMPOSED ? 16 : 4 * size + 16, Math.min(cycle.pieces(), 4096));
        List<double[]> slopes = new ArrayList<>();
        double[] state = new double[dynamics.size()];
        for (int k = 0; k < samples; k++) {
            // Nearly emptying some compartments lets a slow flow show beside a fast one.
            for (int index : occupied) {
                state[index] = population
                        / size
                        * random.uniform()
                        * (k % 2 == 0 || random.uniform() < 0.5 ? 1 : NEARLY_EMPTY);
            }
            int piece = k % cycle.pieces();
            double[] slope = new double[state.length];
            double time = cycle.start(piece) + random.uniform() * (cycle.end(piece) - cycle.start(piece));
            dynamics.slope(time, state, slope);
            // Where births nearly balance deaths, the slope is mostly the rounding of those rates, and must not be
            // scaled up.
            slopes.add(scaled(slope, Math.max(Spectrum.largest(slope), 1e-2 * dynamics.largestRate(time, state))));
            if (cycle.mark(piece + 1) >= 0) {
                double[] after = state.clone();
                dynamics.jump(cycle.mark(piece + 1), after);
                Arrays.setAll(after, i -> after[i] - state[i]);
                slopes.add(scaled(after, Math.max(Spectrum.largest(after), 1e-2 * Spectrum.largest(state))));
            }
        }
        if (size > MAX_DECOMPOSED) {
            keepPopulationSizes(new Populations(dynamics.bound()), slopes);
            return;
        }
        // The square factor of the slopes spans the same directions.
        // Pivoting then puts those that are missing last (Businger and Golub 1965).
        // A singular value decomposition would do too, but takes the JVM seconds to optimise.
        RRQRDecomposition pivoted =
                new RRQRDecomposition(new QRDecomposition(MatrixUtils.createRealMatrix(slopes.toArray(double[][]::new)))
                        .getR()
                        .getSubMatrix(0, size - 1, 0, size - 1)
                        .transpose());
        RealMatrix triangle = pivoted.getR();
        for (int i = 0; i < size; i++) {
            if (Math.abs(triangle.getEntry(i, i)) <= ROUNDING * Math.abs(triangle.getEntry(0, 0))) {
                totals.add(pivoted.getQ().getColumn(i));
            }
        }
    }

    /** Keeps the size of each population that none of the slopes changes. */
    private void keepPopulationSizes(Populations populations, List<double[]> slopes) {
        Arrays.stream(occupied).map(populations::firstCellOf).distinct().forEach(leader -> {
            int[] members = IntStream.range(0, occupied.length)
                    .filter(i -> populations.firstCellOf(occupied[i]) == leader)
                    .toArray();
            if (slopes.stream()
                    .allMatch(slope -> Math.abs(Arrays.stream(members)
                                    .mapToDouble(i -> slope[i])
                                    .sum())
                            <= ROUNDING)) {
                double[] weights = new double[occupied.length];
                Arrays.stream(members).forEach(i -> weights[i] = 1);
                totals.add(weights);
            }
        });
    }

    /** Returns the entries of a slope for the occupied cells, divided by a scale, or zeros if the scale is unusable. */
    private double[] scaled(double[] slope, double scale) {
        return Arrays.stream(occupied)
                .mapToDouble(index -> scale > 0 && Double.isFinite(scale) ? slope[index] / scale : 0)
                .toArray();
    }

    /**
     * Removes any change to the conserved totals from each column of a matrix of changes. That turns the Floquet
     * multipliers of 1 that they cause into 0, and leaves the others as they are. The correction falls on the cells
     * that are large in this state, since even its rounding would swamp a prevalence of 1e-12.
     */
    void removeFrom(double[] changes, double[] state) {
        remover(state).accept(changes);
    }

    /** Returns a function that does what {@link #removeFrom} does at one state, to a matrix or to a single change. */
    Consumer<double[]> remover(double[] state) {
        int size = occupied.length;
        double[] squares = Arrays.stream(occupied)
                .mapToDouble(index -> state[index] * state[index])
                .toArray();
        List<double[]> done = new ArrayList<>();
        for (double[] total : totals) {
            double[] weights = total.clone();
            // Gram-Schmidt, done twice for accuracy. Plain sums share no cell, and so are orthogonal already.
            for (int pass = 0; pass < 2 && size <= MAX_DECOMPOSED; pass++) {
                for (double[] earlier : done) {
                    double overlap = dot(earlier, weights, squares);
                    Arrays.setAll(weights, i -> weights[i] - overlap * earlier[i]);
                }
            }
            double length = Math.sqrt(dot(weights, weights, squares));
            Arrays.setAll(weights, i -> length > 0 ? weights[i] / length : 0);
            done.add(weights);
        }
        return changes -> {
            int width = changes.length / size;
            for (double[] weights : done) {
                for (int column = 0; column < width; column++) {
                    double excess = 0;
                    for (int i = 0; i < size; i++) {
                        excess += weights[i] * changes[i * width + column];
                    }
                    for (int i = 0; i < size; i++) {
                        changes[i * width + column] -= excess * weights[i] * squares[i];
                    }
                }
            }
        };
    }

    /** The inner product of two vectors, weighted by the squares of the counts. */
    private static double dot(double[] a, double[] b, double[] squares) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i] * squares[i];
        }
        return sum;
    }
}
