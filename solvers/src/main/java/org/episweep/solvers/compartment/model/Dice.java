package org.episweep.solvers.compartment.model;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.episweep.solvers.numerics.RandomStreams;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/** The random numbers of one replicate. */
public final class Dice {
    private final UniformRandomProvider stream;
    private final ZigguratSampler.Exponential exponential;
    private final ZigguratSampler.NormalizedGaussian normal;

    public Dice(long seed, long replicate) {
        stream = RandomStreams.stream(seed, replicate);
        exponential = ZigguratSampler.Exponential.of(stream);
        normal = ZigguratSampler.NormalizedGaussian.of(stream);
    }

    /** From 0 up to, but not including, 1. */
    public double uniform() {
        return (stream.nextLong() >>> 11) * 0x1p-53;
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
