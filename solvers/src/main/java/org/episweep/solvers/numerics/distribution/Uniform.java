package org.episweep.solvers.numerics.distribution;

import org.hipparchus.util.FastMath;

/** The continuous uniform distribution from min to max. */
public record Uniform(double min, double max) implements Distribution {
    @Override
    public double logDensity(double x) {
        return x >= min && x <= max ? -FastMath.log(max - min) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return Math.max(0, Math.min(1, (x - min) / (max - min)));
    }

    @Override
    public double quantile(double probability) {
        return Math.min(max, min + probability * (max - min));
    }
}
