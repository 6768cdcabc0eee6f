package org.episweep.solvers.network.growth;

import org.hipparchus.util.FastMath;

/**
 * The Laplace transform L(r) of a rate of contact along one edge, as a function of the growth rate r.
 *
 * <p>Each transform takes r through its own dimensionless <em>coordinate</em>, which rises with r and is 0 at r = 0. A
 * transform that diverges at r = −c uses log(1 + r / c), and so can resolve a root that is nearer to −c than a double
 * could show.
 */
public interface LaplaceTransform {

    /** The value of log L at one coordinate, and its derivative with respect to the coordinate. */
    public record LogAndSlope(double log, double slope) {
        public static final LogAndSlope DIVERGENT = new LogAndSlope(Double.POSITIVE_INFINITY, Double.NaN);

        public boolean diverges() {
            return log == Double.POSITIVE_INFINITY;
        }
    }

    /**
     * Evaluates the transform at this coordinate. If L(0) is finite, a constant factor may be left out, since callers
     * then use only ratios.
     */
    LogAndSlope at(double coordinate);

    /**
     * Evaluates this transform of all contacts at a growth rate that is given as a coordinate of the transform of first
     * contacts. By default the two share their coordinate.
     */
    default LogAndSlope atFirstContactCoordinate(double coordinate) {
        return at(coordinate);
    }

    /** Returns the derivative of r with respect to the coordinate, at 0. */
    double unit();

    /** Converts a coordinate to a growth rate. */
    default double toGrowthRate(double coordinate) {
        return unit() * coordinate;
    }

    /** A transform whose abscissa of convergence is r = −unit, and whose coordinate is log(1 + r / unit). */
    interface WithAbscissa extends LaplaceTransform {
        @Override
        default double toGrowthRate(double coordinate) {
            return unit() * FastMath.expm1(coordinate);
        }
    }
}
