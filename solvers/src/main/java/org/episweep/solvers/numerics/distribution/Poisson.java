package org.episweep.solvers.numerics.distribution;

import static org.hipparchus.special.Gamma.regularizedGammaQ;

import org.episweep.solvers.numerics.random.LogMass;
import org.episweep.solvers.numerics.random.RandomDraws;

/** The Poisson distribution of counts, whose variance equals its mean. A mean of 0 puts all the probability on 0. */
public record Poisson(double mean) implements Distribution {
    @Override
    public double logDensity(double x) {
        return isCount(x) ? LogMass.poisson(x, mean) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double cumulativeProbability(double x) {
        return x < 0 ? 0 : x == Double.POSITIVE_INFINITY ? 1 : regularizedGammaQ(Math.floor(x) + 1, mean);
    }

    @Override
    public double quantile(double probability) {
        return QuantileSearch.overCounts(this, probability, mean, mean);
    }

    @Override
    public double sample(RandomDraws random) {
        return random.poisson(mean);
    }

    static boolean isCount(double x) {
        return x >= 0 && x == Math.rint(x) && Double.isFinite(x);
    }
}
