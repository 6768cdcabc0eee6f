package org.episweep.solvers.numerics.distribution;

import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.numerics.Roots;
import org.episweep.solvers.numerics.random.StandardNormal;
import org.hipparchus.util.FastMath;

/** Inverts cumulative probabilities for the distributions whose quantiles have no closed form. */
final class QuantileSearch {
    /** Past this variance the incomplete gamma and beta functions are slow, and a smooth approximation is as good. */
    static final double LARGEST_EXACT_VARIANCE = 1e9;

    /** Counts and strides stay below this size, where doubles still hold every whole number with room to spare. */
    private static final double LARGEST_COUNT = 0x1p50;

    /** The exponential of anything much lower underflows. */
    private static final double SMALLEST_LOG = -700;

    private static final Roots.Tolerance LOG_TOLERANCE = new Roots.Tolerance(1e-15, 1e-14);

    private QuantileSearch() {}

    /**
     * Finds a positive quantile by searching over its logarithm, since a small shape parameter puts quantiles hundreds
     * of orders of magnitude below the mean.
     *
     * @param excess the cumulative probability at a value, less the wanted probability
     */
    static double onLogScale(DoubleUnaryOperator excess, double logLow, double logHigh) {
        double low = Math.max(logLow, SMALLEST_LOG);
        DoubleUnaryOperator ofLog = log -> excess.applyAsDouble(FastMath.exp(log));
        return FastMath.exp(
                ofLog.applyAsDouble(low) >= 0 ? low : Roots.between(ofLog, low, logHigh, LOG_TOLERANCE, "a quantile"));
    }

    /**
     * Finds the least count whose cumulative probability reaches the given one. The search starts from the normal
     * approximation, brackets the count with doubling strides, and then bisects.
     */
    static double overCounts(Distribution counts, double probability, double mean, double variance) {
        double guess = Math.max(0, Math.rint(mean + StandardNormal.quantile(probability) * Math.sqrt(variance)));
        if (variance == 0 || variance > LARGEST_EXACT_VARIANCE || guess > LARGEST_COUNT) {
            return guess;
        }
        double low = guess - 1;
        double high = guess;
        for (double stride = 1;
                stride < LARGEST_COUNT && counts.cumulativeProbability(high) < probability;
                stride *= 2) {
            low = high;
            high += stride;
        }
        for (double stride = 1; low >= 0 && counts.cumulativeProbability(low) >= probability; stride *= 2) {
            high = low;
            low = Math.max(-1, low - stride);
        }
        while (high - low > 1) {
            double middle = Math.floor((low + high) / 2);
            if (counts.cumulativeProbability(middle) >= probability) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
