package org.episweep.solvers.numerics.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.util.FastMath;

/** The random numbers of one replicate or sample, which are the same bits on any machine. It is for one thread. */
public final class RandomDraws {
    private final UniformRandomProvider stream;
    private final ZigguratSampler.Exponential exponential;
    private final ZigguratSampler.NormalizedGaussian normal;

    /**
     * The time until the next arrival of the unit-rate Poisson process behind {@link #poisson}, or 0 before any is
     * drawn.
     */
    private double nextArrival;

    public RandomDraws(long seed, long replicate) {
        stream = RandomStreams.stream(seed, replicate);
        exponential = ZigguratSampler.Exponential.of(stream);
        normal = ZigguratSampler.NormalizedGaussian.of(stream);
    }

    /** 64 random bits, such as a seed needs. */
    public long bits() {
        return stream.nextLong();
    }

    /** A uniform value from 0 up to, but not including, 1. */
    public double uniform() {
        return (stream.nextLong() >>> 11) * 0x1p-53;
    }

    /** A uniform value strictly between 0 and 1. */
    public double openUniform() {
        return RandomStreams.openUnit(stream.nextLong());
    }

    /**
     * A gamma value with this shape and rate 1, by the method of Marsaglia and Tsang (2000). The sampler in Commons RNG
     * uses Math.pow, whose bits vary between machines, and inversion would need a slow search.
     */
    public double gamma(double shape) {
        return gamma(shape, false);
    }

    /** A value as {@link #gamma} gives, but from the ziggurat's normal values, which are several times quicker and give other bits. */
    public double quickGamma(double shape) {
        return gamma(shape, true);
    }

    private double gamma(double shape, boolean byZiggurat) {
        if (shape < 1) {
            return gamma(shape + 1, byZiggurat) * FastMath.exp(FastMath.log(openUniform()) / shape);
        }
        double d = shape - 1.0 / 3;
        // Each trial is accepted with a chance above 0.95.
        while (true) {
            double normal = byZiggurat ? normal() : StandardNormal.quantile(openUniform());
            double root = 1 + normal / Math.sqrt(9 * d);
            double cube = root * root * root;
            if (root > 0) {
                double uniform = openUniform();
                // The first test is a bound on the second, which spares most of its logarithms.
                if (uniform < 1 - 0.0331 * (normal * normal) * (normal * normal)
                        || FastMath.log(uniform) < normal * normal / 2 + d * (1 - cube + FastMath.log(cube))) {
                    return d * cube;
                }
            }
        }
    }

    /** An exponential value with mean 1. */
    public double exponential() {
        return exponential.sample();
    }

    /** A normal value with mean 0 and standard deviation 1. */
    public double normal() {
        return normal.sample();
    }

    /**
     * A binomial count, by the order-statistic method (Devroye 1986). Of as many uniform values as there are trials,
     * the middle one has a beta distribution, and drawing it settles half of the trials. The last few trials are drawn
     * one by one.
     */
    public double binomial(double trials, double chance) {
        double successes = 0;
        double left = trials;
        double below = chance;
        while (left > 16 && below > 0 && below < 1) {
            double rank = Math.ceil(left / 2);
            double lower = gamma(rank);
            double middle = lower / (lower + gamma(left + 1 - rank));
            successes += middle < below ? rank : 0;
            left = middle < below ? left - rank : rank - 1;
            below = middle < below ? (below - middle) / (1 - middle) : below / middle;
        }
        for (int trial = 0; trial < left && left <= 16; trial++) {
            successes += uniform() < below ? 1 : 0;
        }
        return successes + (left > 16 && below >= 1 ? left : 0);
    }

    /**
     * A Poisson count. Each of Commons RNG's samplers is built for one mean, and the mean here changes at every draw.
     */
    public double poisson(double mean) {
        if (mean >= PoissonQuantile.SMALLEST_MEAN) {
            return PoissonQuantile.at(normal(), mean);
        }
        int arrivals = 0;
        // The count is the arrivals of a unit-rate process within the mean. The wait that overshoots is kept for the
        // next draw, since the remainder of an exponential wait is exponential too.
        double time = nextArrival > 0 ? nextArrival : exponential();
        for (; time < mean; time += exponential()) {
            arrivals++;
        }
        nextArrival = time - mean;
        return arrivals;
    }
}
