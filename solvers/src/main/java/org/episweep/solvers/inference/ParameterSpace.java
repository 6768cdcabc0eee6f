package org.episweep.solvers.inference;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.episweep.schemas.Words;

/**
 * The unknown parameters of a search, each between two bounds. A search moves on the unit cube, and this class maps each
 * position there to a vector of parameter values.
 */
public record ParameterSpace(List<Dimension> dimensions) implements Serializable {
    public ParameterSpace {
        dimensions = List.copyOf(dimensions);
    }

    /** One unknown, whose values run from {@code low} to {@code high} on a linear or a logarithmic scale. */
    public record Dimension(String name, double low, double high, boolean logarithmic) implements Serializable {
        /** Says what is wrong with the bounds, if anything is. */
        public Optional<String> problem() {
            return Double.isFinite(high - low) && low < high && (low > 0 || !logarithmic)
                    ? Optional.empty()
                    : Optional.of(
                            "between is [" + Words.number(low) + ", " + Words.number(high) + "]; both must be finite"
                                    + (logarithmic ? " and, on a log scale, above 0" : "") + ", the lower first");
        }

        /** The value at a coordinate of the unit cube. Coordinates 0 and 1 give the bounds exactly. */
        public double valueAt(double coordinate) {
            if (coordinate == 0 || coordinate == 1) {
                return coordinate == 0 ? low : high;
            }
            return logarithmic ? low * StrictMath.exp(coordinate * logWidth()) : low + coordinate * (high - low);
        }

        /** The coordinate of a value, which is the inverse of {@link #valueAt}. */
        public double coordinateOf(double value) {
            double share = logarithmic
                    ? (StrictMath.log(value) - StrictMath.log(low)) / logWidth()
                    : (value - low) / (high - low);
            return Math.max(0, Math.min(1, share));
        }

        /** A value moved by a share of the distance between the bounds, and stopped at them. It keeps a tiny value's digits. */
        public double moved(double value, double share) {
            double free = logarithmic ? value * StrictMath.exp(share * logWidth()) : value + share * (high - low);
            return Math.max(low, Math.min(high, free));
        }

        public boolean isBound(double value) {
            return value == low || value == high;
        }

        /** The derivative of {@link #valueAt}, which converts a standard error on the cube to the unknown's own units. */
        public double derivativeAt(double coordinate) {
            return logarithmic ? valueAt(coordinate) * logWidth() : high - low;
        }

        private double logWidth() {
            return StrictMath.log(high) - StrictMath.log(low);
        }
    }

    public int size() {
        return dimensions.size();
    }

    /** The parameter values at a position on the unit cube. */
    public double[] valuesAt(double[] position) {
        double[] values = new double[size()];
        Arrays.setAll(values, i -> dimensions.get(i).valueAt(position[i]));
        return values;
    }

    /** The position on the unit cube of some parameter values. */
    public double[] positionOf(double[] values) {
        double[] position = new double[size()];
        Arrays.setAll(position, i -> dimensions.get(i).coordinateOf(values[i]));
        return position;
    }
}
