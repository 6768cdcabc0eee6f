package org.episweep.solvers.numerics.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/** The random numbers of one replicate or sample. */
public final class RandomDraws {
    private final UniformRandomProvider stream;
    private final ZigguratSampler.Exponential exponential;
    private final ZigguratSampler.NormalizedGaussian normal;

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

    /** Commons RNG's samplers are built for one mean, and ours changes at every draw. */
    public double poisson(double mean) {
        if (mean >= 10) {
            return mean > 1e10 ? Math.rint(mean + Math.sqrt(mean) * normal()) : byRejection(mean);
        }
        int arrivals = 0;
        for (double time = exponential(); time < mean; time += exponential()) {
            arrivals++;
        }
        return arrivals;
    }

    /** Hoermann's transformed rejection with squeeze (1993), which accepts most draws without a logarithm. */
    private double byRejection(double mean) {
        double b = 0.931 + 2.53 * Math.sqrt(mean);
        double a = -0.059 + 0.02483 * b;
        while (true) {
            double u = uniform() - 0.5;
            double v = uniform();
            double fromEdge = 0.5 - Math.abs(u);
            double count = Math.floor((2 * a / fromEdge + b) * u + mean + 0.43);
            if (fromEdge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
                return count;
            }
            if (count >= 0 && (fromEdge >= 0.013 || v <= fromEdge)) {
                double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (fromEdge * fromEdge) + b);
                if (FastMath.log(height) <= count * FastMath.log(mean) - mean - Gamma.logGamma(count + 1)) {
                    return count;
                }
            }
        }
    }
}
