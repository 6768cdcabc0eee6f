package org.episweep.solvers.numerics.distribution;

import org.episweep.solvers.numerics.random.StandardNormal;
import org.hipparchus.util.FastMath;

/** The normal distribution with this mean and standard deviation. */
public record Normal(double mean, double sd) implements Distribution {
    @Override
    public double logDensity(double x) {
        return StandardNormal.logDensity((x - mean) / sd) - FastMath.log(sd);
    }

    @Override
    public double cumulativeProbability(double x) {
        return StandardNormal.cumulativeProbability((x - mean) / sd);
    }

    @Override
    public double quantile(double probability) {
        return mean + sd * StandardNormal.quantile(probability);
    }

    @Override
    public double normalScore(double x) {
        return (x - mean) / sd;
    }

    @Override
    public double atNormalScore(double score) {
        return mean + sd * score;
    }
}
