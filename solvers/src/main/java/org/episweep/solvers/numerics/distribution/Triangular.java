package org.episweep.solvers.numerics.distribution;

import org.hipparchus.util.FastMath;

/** The distribution whose density rises in a line from min to the mode, and falls in a line from there to max. */
public record Triangular(double min, double mode, double max) implements Distribution {
    @Override
    public double logDensity(double x) {
        if (x < min || x > max) {
            return Double.NEGATIVE_INFINITY;
        }
        double shareOfPeak = x == mode ? 1 : x < mode ? (x - min) / (mode - min) : (max - x) / (max - mode);
        return FastMath.log(2 * shareOfPeak / (max - min));
    }

    @Override
    public double cumulativeProbability(double x) {
        if (x <= min || x >= max) {
            return x <= min ? 0 : 1;
        }
        return x < mode
                ? (x - min) * (x - min) / ((max - min) * (mode - min))
                : 1 - (max - x) * (max - x) / ((max - min) * (max - mode));
    }

    @Override
    public double quantile(double probability) {
        return probability * (max - min) < mode - min
                ? min + Math.sqrt(probability * (max - min) * (mode - min))
                : max - Math.sqrt((1 - probability) * (max - min) * (max - mode));
    }
}
