package org.episweep.solvers.inference.search;

import java.util.Arrays;
import org.episweep.solvers.inference.ParameterSpace;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * A search from many starts that gives every order of magnitude of every unknown the same attention. It finds a
 * transmission rate of 1e-8 between bounds of 0 and 0.1, where a search on a linear scale sees only a plateau.
 *
 * @param known values from which one more start is made, before the others, or null
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record MagnitudeSearch(Problem problem, double @Nullable [] known) implements Starts {
    private static final int MIN_STARTS = 12;

    /** The points along each unknown at which a start looks for a way off a plateau. */
    private static final int LINE_POINTS = 2 * LineProbes.DECADES;

    /** How many times a start runs through all the unknowns in that way. */
    private static final int LINE_SWEEPS = 3;

    private static final int SCREENED_CANDIDATES = 32;

    @Override
    public int count() {
        return Math.max(MIN_STARTS, problem.settings().starts()) + (known == null ? 0 : 1);
    }

    @Override
    public void begin(int index, LocalOptimizer search) {
        int start = known == null ? index : index - 1;
        int size = problem.space().size();
        double[][] batch = known != null && index == 0
                ? new double[][] {positionOf(known)}
                : Starts.screened(problem, problem.candidates(), start, SCREENED_CANDIDATES);
        search.evaluateEach(batch);
        for (int sweep = 0; sweep < LINE_SWEEPS * size && (sweep == 0 || size > 1); sweep++) {
            search.evaluateEach(
                    lineThrough(search.hasValue() ? search.position() : batch[0], (sweep + start + 1) % size));
        }
    }

    /** Evenly spaced positions along one unknown, which include the given one's neighbours. */
    private static double[][] lineThrough(double[] position, int index) {
        double[][] line = new double[LINE_POINTS - 1][];
        for (int k = 0; k < line.length; k++) {
            line[k] = position.clone();
            line[k][index] = (position[index] + (k + 1.0) / LINE_POINTS) % 1;
        }
        return line;
    }

    @Override
    public double[] valuesAt(double[] position) {
        double[] values = new double[position.length];
        Arrays.setAll(values, i -> {
            ParameterSpace.Dimension unknown = problem.space().dimensions().get(i);
            if (unknown.logarithmic() || position[i] == 0 || position[i] == 1) {
                return unknown.valueAt(position[i]);
            }
            double low = stretched(unknown, unknown.low());
            double value =
                    unit(unknown) * StrictMath.sinh(low + position[i] * (stretched(unknown, unknown.high()) - low));
            return Math.max(unknown.low(), Math.min(unknown.high(), value));
        });
        return values;
    }

    private double[] positionOf(double[] values) {
        double[] position = new double[values.length];
        Arrays.setAll(position, i -> {
            ParameterSpace.Dimension unknown = problem.space().dimensions().get(i);
            double low = stretched(unknown, unknown.low());
            return unknown.logarithmic()
                    ? unknown.coordinateOf(values[i])
                    : (stretched(unknown, values[i]) - low) / (stretched(unknown, unknown.high()) - low);
        });
        return position;
    }

    /** The inverse hyperbolic sine of a value in {@link #unit}s. It is a log scale that passes through 0 to negative values. */
    private static double stretched(ParameterSpace.Dimension unknown, double value) {
        return FastMath.asinh(value / unit(unknown));
    }

    /** The size below which an unknown's values are not told apart by their magnitude. */
    private static double unit(ParameterSpace.Dimension unknown) {
        return Math.max(
                Double.MIN_NORMAL, (unknown.high() - unknown.low()) * StrictMath.pow(10, 2 - LineProbes.DECADES));
    }
}
