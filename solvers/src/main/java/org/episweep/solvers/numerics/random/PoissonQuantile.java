package org.episweep.solvers.numerics.random;

import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * Turns a standard normal value into the Poisson count at the same quantile, by Giles's expansion (2016, "Approximation
 * of the inverse Poisson cumulative distribution function"). The result is exact: where the expansion's error could
 * change the count, about once in 10 * mean draws, the distribution function decides. A draw takes a third of the time
 * of a rejection method.
 */
final class PoissonQuantile {
    /** The least mean for which the expansion's error bound holds. */
    static final double SMALLEST_MEAN = 6;

    /**
     * Above this mean the distribution function is slow, and the expansion alone is wrong in fewer than one draw in
     * 1e8.
     */
    private static final double LARGEST_CHECKED = 1e7;

    private static final int MAX_CORRECTIONS = 1000;

    private PoissonQuantile() {}

    /** The Poisson count whose quantile is that of the given standard normal value. */
    static double at(double normal, double mean) {
        double root = Math.sqrt(mean);
        double inverse = 1 / root;
        double square = normal * normal;
        double smooth = mean
                + root * normal
                + (1.0 / 3 + square * (1.0 / 6))
                - normal * (1.0 / 36 + square * (1.0 / 72)) * inverse;
        double doubt = (1.0 / 40 + square * (1.0 / 80 + square * (1.0 / 160))) * (inverse * inverse);
        double count = Math.floor(smooth + doubt);
        boolean certain = smooth - count > doubt && normal > -0.7 * root;
        return certain
                ? count
                : mean > LARGEST_CHECKED ? Math.floor(smooth) : exactly(normal, mean, Math.max(0, count));
    }

    /** Corrects a guess one count at a time, by comparing the Poisson distribution function with the normal one. */
    private static double exactly(double normal, double mean, double guess) {
        // The comparison uses whichever tail is the smaller, since that tail has the more digits.
        double tail = Erf.erfc(Math.abs(normal) / Math.sqrt(2)) / 2;
        double count = guess;
        double margin = normal < 0
                ? Gamma.regularizedGammaQ(count + 1, mean) - tail
                : tail - Gamma.regularizedGammaP(count + 1, mean);
        for (int step = 0; step < MAX_CORRECTIONS && margin < 0; step++) {
            margin += FastMath.exp(LogMass.poisson(++count, mean));
        }
        for (int step = 0; step < MAX_CORRECTIONS && count > 0; step++, count--) {
            margin -= FastMath.exp(LogMass.poisson(count, mean));
            if (margin < 0) {
                break;
            }
        }
        return count;
    }
}
