package org.episweep.solvers.numerics.distribution;

import org.hipparchus.util.FastMath;

/** The distribution whose logarithm is normal, with mean {@code meanlog} and standard deviation {@code sdlog}. */
public record Lognormal(double meanlog, double sdlog) implements Distribution {
    public double mean() {
        return FastMath.exp(meanlog + sdlog * sdlog / 2);
    }

    @Override
    public double logDensity(double x) {
        return x > 0 ? ofLogarithm().logDensity(FastMath.log(x)) - FastMath.log(x) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return x > 0 ? ofLogarithm().cumulativeProbability(FastMath.log(x)) : 0;
    }

    @Override
    public double quantile(double probability) {
        return FastMath.exp(ofLogarithm().quantile(probability));
    }

    @Override
    public double normalScore(double x) {
        return ofLogarithm().normalScore(FastMath.log(x));
    }

    @Override
    public double atNormalScore(double score) {
        return FastMath.exp(ofLogarithm().atNormalScore(score));
    }

    private Normal ofLogarithm() {
        return new Normal(meanlog, sdlog);
    }
}
