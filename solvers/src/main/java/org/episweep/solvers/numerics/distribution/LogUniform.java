package org.episweep.solvers.numerics.distribution;

import org.hipparchus.util.FastMath;

/** The distribution from min to max, both above 0, whose logarithm is uniform. */
public record LogUniform(double min, double max) implements Distribution {
    @Override
    public double logDensity(double x) {
        return x >= min && x <= max ? -FastMath.log(x) - FastMath.log(logWidth()) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return x <= min ? 0 : Math.min(1, (FastMath.log(x) - FastMath.log(min)) / logWidth());
    }

    @Override
    public double quantile(double probability) {
        return Math.min(max, min * FastMath.exp(probability * logWidth()));
    }

    private double logWidth() {
        return FastMath.log(max) - FastMath.log(min);
    }
}
