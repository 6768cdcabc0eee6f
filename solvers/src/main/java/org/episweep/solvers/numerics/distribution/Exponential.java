package org.episweep.solvers.numerics.distribution;

import org.hipparchus.util.FastMath;

/** The exponential distribution with this mean, which is one over its rate. */
public record Exponential(double mean) implements Distribution {
    @Override
    public double logDensity(double x) {
        return x >= 0 ? -x / mean - FastMath.log(mean) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return x > 0 ? -FastMath.expm1(-x / mean) : 0;
    }

    @Override
    public double quantile(double probability) {
        return -mean * FastMath.log1p(-probability);
    }
}
