package org.episweep.solvers.numerics.distribution;

import static org.hipparchus.special.Beta.regularizedBeta;

import org.episweep.solvers.numerics.random.LogMass;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * The number of successes in {@code size} trials. The size may be a compartment of a differential equation, so it need
 * not be whole: the density then uses the gamma function for its factorials, and the sampler rounds it.
 */
public record Binomial(double size, double probability) implements Distribution {
    /** A size that a solver computed may fall short of the count by this relative error. */
    private static final double SIZE_TOLERANCE = 1e-12;

    public double mean() {
        return size * probability;
    }

    @Override
    public double logDensity(double x) {
        if (!Poisson.isCount(x) || x > size * (1 + SIZE_TOLERANCE)) {
            return Double.NEGATIVE_INFINITY;
        }
        return LogMass.binomial(x, Math.max(0, size - x), Math.min(1, probability), Math.max(0, 1 - probability));
    }

    @Override
    public double cumulativeProbability(double x) {
        double count = Math.floor(x);
        if (count < 0 || count >= size) {
            return count < 0 ? 0 : 1;
        }
        return regularizedBeta(Math.max(0, 1 - probability), size - count, count + 1);
    }

    @Override
    public double quantile(double cumulative) {
        return probability >= 1
                ? size
                : QuantileSearch.overCounts(this, cumulative, mean(), mean() * (1 - probability));
    }

    @Override
    public double sample(RandomDraws random) {
        return random.binomial(Math.rint(size), probability);
    }
}
