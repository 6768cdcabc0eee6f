package org.episweep.solvers.numerics.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.util.FastMath;

/** The random numbers of one replicate or sample. */
public final class RandomDraws {
    private final UniformRandomProvider stream;
    private final ZigguratSampler.Exponential exponential;
    private final ZigguratSampler.NormalizedGaussian normal;

    private double nextArrival;

    public RandomDraws(long seed, long replicate) {
        stream = RandomStreams.stream(seed, replicate);
        exponential = ZigguratSampler.Exponential.of(stream);
        normal = ZigguratSampler.NormalizedGaussian.of(stream);
    }

    /** From 0 up to, but not including, 1. */
    public double uniform() {
        return (stream.nextLong() >>> 11) * 0x1p-53;
    }

    /** Strictly between 0 and 1. */
    public double openUniform() {
        return RandomStreams.openUnit(stream.nextLong());
    }

    /**
     * Marsaglia and Tsang's method. The quantile needs a search that would cost more than the rest of a sample, and the
     * sampler in Commons RNG uses Math.pow, whose bits vary between machines.
     */
    public double gamma(double shape) {
        if (shape < 1) {
            return gamma(shape + 1) * FastMath.exp(FastMath.log(openUniform()) / shape);
        }
        double d = shape - 1.0 / 3;
        // Each trial is accepted with a chance above 0.95.
        while (true) {
            double normal = Distribution.standardNormal(openUniform());
            double root = 1 + normal / Math.sqrt(9 * d);
            double cube = root * root * root;
            if (root > 0 && FastMath.log(openUniform()) < normal * normal / 2 + d * (1 - cube + FastMath.log(cube))) {
                return d * cube;
            }
        }
    }

    /** With mean 1. */
    public double exponential() {
        return exponential.sample();
    }

    public double normal() {
        return normal.sample();
    }

    /** Halves the trials at the middle one of as many uniform values, whose law is beta, until few are left. */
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

    /** Commons RNG's samplers are built for one mean, and ours changes at every draw. */
    public double poisson(double mean) {
        if (mean >= PoissonQuantile.SMALLEST_MEAN) {
            return PoissonQuantile.at(normal(), mean);
        }
        int arrivals = 0;
        // One stream of arrivals serves all small means in turn, since what is left of a wait is a fresh one.
        double time = nextArrival > 0 ? nextArrival : exponential();
        for (; time < mean; time += exponential()) {
            arrivals++;
        }
        nextArrival = time - mean;
        return arrivals;
    }
}
