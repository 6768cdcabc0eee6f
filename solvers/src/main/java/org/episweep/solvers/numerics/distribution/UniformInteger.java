package org.episweep.solvers.numerics.distribution;

import org.hipparchus.util.FastMath;

/** The whole numbers from min to max, both included, each as likely as the others. */
public record UniformInteger(double min, double max) implements Distribution {
    @Override
    public double logDensity(double x) {
        return x >= min && x <= max && x == Math.rint(x) ? -FastMath.log(size()) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return Math.max(0, Math.min(1, (Math.floor(x) - min + 1) / size()));
    }

    @Override
    public double quantile(double probability) {
        return Math.min(max, min + Math.floor(probability * size()));
    }

    private double size() {
        return max - min + 1;
    }
}
