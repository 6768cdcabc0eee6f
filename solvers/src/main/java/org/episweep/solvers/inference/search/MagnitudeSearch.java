package org.episweep.solvers.inference.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.numerics.random.ShiftedSobol;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * A search from many starts that gives every order of magnitude of every unknown the same attention. It finds a
 * transmission rate of 1e-8 between bounds of 0 and 0.1, where a search on a linear scale sees only a plateau.
 */
final class MagnitudeSearch {
    /** The points along each unknown at which a start looks for a way off a plateau. */
    private static final int LINE_POINTS = 2 * LineProbes.DECADES;

    /** How many times a start runs through all the unknowns in that way. */
    private static final int LINE_SWEEPS = 3;

    private static final int SCREENED_CANDIDATES = 32;

    private final ParameterSpace space;

    MagnitudeSearch(ParameterSpace space) {
        this.space = space;
    }

    /**
     * Searches roughly from each start, and returns where each ended. A start that finds no value is left out.
     *
     * @param known values from which one more start is made, or null
     */
    List<Candidate> run(Loss loss, int starts, ShiftedSobol positions, double @Nullable [] known, Tolerance tolerance) {
        Loss onCube = loss.on(this::valuesAt);
        List<LocalOptimizer> searches = new ArrayList<>();
        long next = 0;
        for (int start = known == null ? 0 : -1; start < starts; start++) {
            LocalOptimizer search = new LocalOptimizer(onCube, space.size());
            double[][] batch = new double[start % 2 == 0 ? SCREENED_CANDIDATES : 1][space.size()];
            if (start < 0 && known != null) {
                batch[0] = positionOf(known);
            } else {
                for (double[] position : batch) {
                    positions.fill(next++, position);
                }
            }
            search.evaluateEach(batch);
            for (int sweep = 0; sweep < LINE_SWEEPS * space.size() && (sweep == 0 || space.size() > 1); sweep++) {
                search.evaluateEach(lineThrough(
                        search.hasValue() ? search.position() : batch[0], (sweep + start + 1) % space.size()));
            }
            if (search.hasValue()) {
                search.explore(tolerance::sameWithin, searches);
                searches.add(search);
            }
        }
        return searches.stream()
                .map(search -> new Candidate(valuesAt(search.position()), search.value()))
                .toList();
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

    private double[] valuesAt(double[] position) {
        double[] values = new double[position.length];
        Arrays.setAll(values, i -> {
            ParameterSpace.Dimension unknown = space.dimensions().get(i);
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
            ParameterSpace.Dimension unknown = space.dimensions().get(i);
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
