package org.episweep.solvers.numerics.distribution;

import org.episweep.solvers.numerics.random.StandardNormal;
import org.hipparchus.util.FastMath;

/**
 * The lognormal distribution with this mean and standard deviation of the value itself, not of its logarithm.
 *
 * <p>Converting the parameters to those of {@link Lognormal} would change the last digits of seeded draws.
 */
public record LognormalByMoments(double mean, double sd) implements Distribution {
    @Override
    public double logDensity(double x) {
        return x > 0
                ? StandardNormal.logDensity(standardised(x)) - FastMath.log(x) - FastMath.log(varianceOfLog()) / 2
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return x > 0 ? StandardNormal.cumulativeProbability(standardised(x)) : 0;
    }

    @Override
    public double quantile(double probability) {
        double variance = varianceOfLog();
        return mean * FastMath.exp(Math.sqrt(variance) * StandardNormal.quantile(probability) - variance / 2);
    }

    /** The number of standard deviations by which log x lies above the mean of the logarithm. */
    private double standardised(double x) {
        double variance = varianceOfLog();
        return (FastMath.log(x / mean) + variance / 2) / Math.sqrt(variance);
    }

    private double varianceOfLog() {
        return FastMath.log1p((sd / mean) * (sd / mean));
    }
}
