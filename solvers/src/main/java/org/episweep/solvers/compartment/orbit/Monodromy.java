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

/** How changes to some compartments, relative to their sizes, carry through a cycle: a matrix, or a map for many. */
final class Monodromy {
    /** Newton's method makes up for the rest. */
    private static final double ROUGHLY = 1e-5;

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

    /** Takes over the matrix for absolute changes to the active compartments. The sizes are those of all. */
    static Monodromy of(int[] active, double[] sizes, double[] matrix) {
        Arrays.setAll(matrix, k -> matrix[k] * sizes[active[k % active.length]] / sizes[active[k / active.length]]);
        return new Monodromy(active, sizes, matrix, UnaryOperator.identity());
    }

    /** The same from what the matrix does to one change. */
    static Monodromy of(int[] active, double[] sizes, UnaryOperator<double[]> absolute) {
        return new Monodromy(active, sizes, null, relative -> {
            double[] end = absolute.apply(IntStream.range(0, active.length)
                    .mapToDouble(i -> relative[i] * sizes[active[i]])
                    .toArray());
            Arrays.setAll(end, i -> end[i] / sizes[active[i]]);
            return end;
        });
    }

    double largestMultiplier() {
        if (matrix != null) {
            return FastMath.exp(Spectrum.logRadius(matrix, active.length));
        }
        RandomDraws random = new RandomDraws(0, 0);
        return Krylov.radius(
                map, DoubleStream.generate(random::normal).limit(active.length).toArray(), 1e-7);
    }

    /**
     * The relative change to each compartment, or NaN, given where the map takes a state. With no damping it is Newton's
     * step. With some, it is an implicit Euler step that covers 1 / damping applications of the map.
     */
    double[] change(double[] state, double[] end, double damping) {
        double[] miss = Arrays.stream(active)
                .mapToDouble(index -> (end[index] - state[index]) / sizes[index])
                .toArray();
        Optional<double[]> solution = matrix != null
                ? eliminated(matrix, miss, damping)
                : Krylov.solve(
                        x -> {
                            double[] carried = map.apply(x);
                            Arrays.setAll(carried, i -> (1 + damping) * x[i] - carried[i]);
                            return carried;
                        },
                        miss,
                        ROUGHLY);
        double[] change = new double[state.length];
        for (int i = 0; i < active.length; i++) {
            // One that fills and empties again within the period stays empty at its start.
            change[active[i]] = state[active[i]] == 0 && end[active[i]] == 0
                    ? 0
                    : solution.isPresent() ? solution.get()[i] : Double.NaN;
        }
        return change;
    }

    double[] moved(double[] state, double[] change) {
        double[] moved = new double[state.length];
        Arrays.setAll(moved, i -> Math.max(0, state[i] + sizes[i] * change[i]));
        return moved;
    }

    private static Optional<double[]> eliminated(double[] matrix, double[] miss, double damping) {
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
