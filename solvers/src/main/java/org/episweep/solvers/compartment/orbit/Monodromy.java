package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Krylov;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The monodromy matrix of an orbit, which carries a small change in some cells through a cycle. Changes are relative to
 * the cells' sizes. For many cells it is never formed, and is only applied to vectors.
 */
final class Monodromy {
    /** The accuracy of a linear solve without the matrix. Further Newton steps make up for the rest. */
    private static final double KRYLOV_TOLERANCE = 1e-5;

    /** The relative accuracy of the largest multiplier when it is found without the matrix. */
    private static final double MULTIPLIER_TOLERANCE = 1e-7;

    private final int[] active;
    private final double[] sizes;
    private final double @Nullable [] matrix;
    private final UnaryOperator<double[]> map;

    private Monodromy(int[] active, double[] sizes, double @Nullable [] matrix, UnaryOperator<double[]> map) {
        this.active = active;
        this.sizes = sizes;
        this.matrix = matrix;
        this.map = map;
    }

    /**
     * Takes over a matrix for absolute changes to the active cells, and rescales it. {@code sizes} covers all the
     * cells.
     */
    static Monodromy of(int[] active, double[] sizes, double[] matrix) {
        Arrays.setAll(matrix, k -> matrix[k] * sizes[active[k % active.length]] / sizes[active[k / active.length]]);
        return new Monodromy(active, sizes, matrix, UnaryOperator.identity());
    }

    /** Returns a monodromy without a matrix, from the function that carries one absolute change through the cycle. */
    static Monodromy of(int[] active, double[] sizes, UnaryOperator<double[]> absolute) {
        return new Monodromy(active, sizes, null, relative -> {
            double[] end = absolute.apply(IntStream.range(0, active.length)
                    .mapToDouble(i -> relative[i] * sizes[active[i]])
                    .toArray());
            Arrays.setAll(end, i -> end[i] / sizes[active[i]]);
            return end;
        });
    }

    /** The spectral radius, which is the modulus of the largest Floquet multiplier. */
    double largestMultiplier() {
        if (matrix != null) {
            return FastMath.exp(Spectrum.logRadius(matrix, active.length));
        }
        RandomDraws random = new RandomDraws(0, 0);
        return Krylov.radius(
                map, DoubleStream.generate(random::normal).limit(active.length).toArray(), MULTIPLIER_TOLERANCE);
    }

    /**
     * Returns the relative change to each cell that leads towards a fixed point of the period map, or NaN if there is
     * none.
     *
     * @param end where the period map takes {@code state}
     * @param damping 0 for Newton's step, and otherwise the result is an implicit Euler step over 1 / damping cycles
     */
    double[] stepToFixedPoint(double[] state, double[] end, double damping) {
        double[] miss = Arrays.stream(active)
                .mapToDouble(index -> (end[index] - state[index]) / sizes[index])
                .toArray();
        Optional<double[]> solution = matrix != null
                ? solveDense(matrix, miss, damping)
                : Krylov.solve(
                        x -> {
                            double[] carried = map.apply(x);
                            Arrays.setAll(carried, i -> (1 + damping) * x[i] - carried[i]);
                            return carried;
                        },
                        miss,
                        KRYLOV_TOLERANCE);
        double[] change = new double[state.length];
        for (int i = 0; i < active.length; i++) {
            // A cell that fills and empties again within the period stays empty at its start.
            change[active[i]] = state[active[i]] == 0 && end[active[i]] == 0
                    ? 0
                    : solution.isPresent() ? solution.get()[i] : Double.NaN;
        }
        return change;
    }

    /** Returns the state after a relative change, with no cell below 0. */
    double[] moved(double[] state, double[] change) {
        double[] moved = new double[state.length];
        Arrays.setAll(moved, i -> Math.max(0, state[i] + sizes[i] * change[i]));
        return moved;
    }

    /** Solves ((1 + damping) I - matrix) x = miss by elimination, in place, or returns nothing if it is singular. */
    private static Optional<double[]> solveDense(double[] matrix, double[] miss, double damping) {
        int count = miss.length;
        DenseLu system = new DenseLu(count);
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                system.row(i)[j] = (i == j ? 1 : 0) - matrix[i * count + j];
            }
            system.row(i)[i] += damping;
        }
        if (!system.factor()) {
            return Optional.empty();
        }
        system.solve(miss);
        return Optional.of(miss);
    }
}
