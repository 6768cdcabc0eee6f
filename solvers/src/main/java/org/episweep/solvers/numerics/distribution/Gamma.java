package org.episweep.solvers.numerics.distribution;

import static org.hipparchus.special.Gamma.logGamma;
import static org.hipparchus.special.Gamma.regularizedGammaP;
import static org.hipparchus.special.Gamma.regularizedGammaQ;

import org.episweep.solvers.numerics.random.LogMass;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.util.FastMath;

/** The gamma distribution with this shape and mean. Its rate is shape / mean, and its variance mean^2 / shape. */
public record Gamma(double shape, double mean) implements Distribution {
    @Override
    public double logDensity(double x) {
        if (x == 0) {
            return shape == 1 ? -FastMath.log(mean) : shape < 1 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        }
        // The density is shape / x times a Poisson probability, whose form keeps its digits at a large shape.
        return x > 0 && Double.isFinite(x)
                ? LogMass.poisson(shape, x * shape / mean) + FastMath.log(shape) - FastMath.log(x)
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return x <= 0 ? 0 : x == Double.POSITIVE_INFINITY ? 1 : regularizedGammaP(shape, x * shape / mean);
    }

    @Override
    public double quantile(double probability) {
        // At rate 1, the cumulative probability is at most x^shape / Gamma(shape + 1), which bounds the quantile below.
        double logLow = (FastMath.log(probability) + logGamma(shape + 1)) / shape - 1;
        double logHigh = FastMath.log(shape + 10 * Math.sqrt(shape) + 40);
        double atRateOne = QuantileSearch.onLogScale(
                x -> probability < 0.5
                        ? regularizedGammaP(shape, x) - probability
                        : (1 - probability) - regularizedGammaQ(shape, x),
                logLow,
                logHigh);
        return mean / shape * atRateOne;
    }

    @Override
    public double sample(RandomDraws random) {
        return mean / shape * random.gamma(shape);
    }
}
