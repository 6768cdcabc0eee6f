package org.episweep.solvers.numerics.distribution;

import static org.hipparchus.special.Beta.regularizedBeta;

import org.episweep.solvers.numerics.random.LogMass;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * The negative binomial distribution of counts, whose variance is mean + mean^2 / dispersion. It is a Poisson count
 * whose own mean has a gamma distribution, and an infinite dispersion gives the Poisson itself.
 */
public record NegativeBinomial(double mean, double dispersion) implements Distribution {
    /** Once the dispersion is this many times the mean, the variance is the Poisson's to seven digits. */
    private static final double POISSON_RATIO = 1e-7;

    /** Above this shape, a gamma distribution is close to normal, and its own quantile is slow to find. */
    private static final double LARGEST_SKEWED_DISPERSION = 1e7;

    @Override
    public double logDensity(double x) {
        return Poisson.isCount(x) ? LogMass.negativeBinomial(x, mean, dispersion) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        if (isNearlyPoisson() || x < 0 || x == Double.POSITIVE_INFINITY) {
            return new Poisson(mean).cumulativeProbability(x);
        }
        return regularizedBeta(dispersion / (dispersion + mean), dispersion, Math.floor(x) + 1);
    }

    @Override
    public double quantile(double probability) {
        if (isNearlyPoisson()) {
            return new Poisson(mean).quantile(probability);
        }
        boolean skewed = dispersion <= LARGEST_SKEWED_DISPERSION;
        if (skewed && mean > QuantileSearch.LARGEST_EXACT_VARIANCE) {
            // So large a count is close to the gamma distribution with the same mean and variance.
            return Math.rint(new Gamma(1 / (1 / dispersion + 1 / mean), mean).quantile(probability));
        }
        // A skewed distribution must not take the normal approximation, however large its variance is.
        double variance = mean + mean * mean / dispersion;
        return QuantileSearch.overCounts(
                this, probability, mean, skewed ? Math.min(variance, QuantileSearch.LARGEST_EXACT_VARIANCE) : variance);
    }

    @Override
    public double sample(RandomDraws random) {
        return random.poisson(isNearlyPoisson() ? mean : new Gamma(dispersion, mean).sample(random));
    }

    private boolean isNearlyPoisson() {
        return mean <= POISSON_RATIO * dispersion;
    }
}
