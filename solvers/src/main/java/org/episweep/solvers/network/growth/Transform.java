package org.episweep.solvers.network.growth;

import org.hipparchus.util.FastMath;

/**
 * The Laplace transform L(r) of a rate of contact along one edge, as a function of the growth rate r.
 *
 * <p>Each has its own pure-number coordinate for r, which rises with r and is 0 where r is. A transform that diverges
 * at r = -c can so use log(1 + r / c), and tell apart roots that are nearer to -c than doubles are to each other.
 */
public interface Transform {

    /** The logarithm of L, and its derivative by the coordinate. */
    public record Tangent(double log, double slope) {
        public static final Tangent DIVERGENT = new Tangent(Double.POSITIVE_INFINITY, Double.NaN);

        public boolean diverges() {
            return log == Double.POSITIVE_INFINITY;
        }
    }

    /** The transform at this coordinate. Only ratios are used where L(0) is finite, so a factor may then be left out. */
    Tangent at(double coordinate);

    /** The transform of the contacts, at the growth rate that has this coordinate in that of the first contacts. */
    default Tangent atFirstContacts(double coordinate) {
        return at(coordinate);
    }

    /** The derivative of r by the coordinate at 0. */
    double unit();

    /** The growth rate at this coordinate. */
    default double rate(double coordinate) {
        return unit() * coordinate;
    }

    /** One that diverges at r = -unit, and whose coordinate is log(1 + r / unit). */
    interface WithAbscissa extends Transform {
        @Override
        default double rate(double coordinate) {
            return unit() * FastMath.expm1(coordinate);
        }
    }
}
