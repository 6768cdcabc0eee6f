package org.episweep.solvers.numerics.distribution;

import org.episweep.solvers.numerics.random.RandomDraws;
import org.episweep.solvers.numerics.random.StandardNormal;

/**
 * A probability distribution of one number. Samples, random profiles and observations all use this one type.
 *
 * <p>The distributions are written here over Hipparchus's special functions, because its own distributions take only
 * {@code int} counts and find quantiles to an absolute tolerance, which loses the small ones. A record does not check
 * its parameters; {@link DistributionFamily#problem} does that for values from a file.
 */
public interface Distribution {
    /** Beyond this normal score, a cumulative probability has too few digits to be inverted. */
    double LARGEST_SCORE = 6;

    /** The log of the density at x, or of the probability of x for whole numbers. It is -inf outside the support. */
    double logDensity(double x);

    /** The probability that a draw is at most x. */
    double cumulativeProbability(double x);

    /** The least value whose cumulative probability reaches the given one, which is strictly between 0 and 1. */
    double quantile(double probability);

    /** Draws a random value, by inversion unless the distribution has a quicker method. */
    default double sample(RandomDraws random) {
        return quantile(random.openUniform());
    }

    /** The standard normal value that has the same cumulative probability as x, or NaN if x is too far out in a tail. */
    default double normalScore(double x) {
        double probability = cumulativeProbability(x);
        double score = probability > 0 && probability < 1 ? StandardNormal.quantile(probability) : Double.NaN;
        return Math.abs(score) <= LARGEST_SCORE ? score : Double.NaN;
    }

    /** The inverse of {@link #normalScore}, which is NaN for a score that that never gives. */
    default double atNormalScore(double score) {
        return Math.abs(score) <= LARGEST_SCORE ? quantile(StandardNormal.cumulativeProbability(score)) : Double.NaN;
    }
}
