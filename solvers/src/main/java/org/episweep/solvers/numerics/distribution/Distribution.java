package org.episweep.solvers.numerics.distribution;

import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * A probability distribution of one number. Samples, random profiles and observations all use this one type.
 *
 * <p>The distributions are written here over Hipparchus's special functions, because its own distributions take only
 * {@code int} counts and find quantiles to an absolute tolerance, which loses the small ones. A record does not check
 * its parameters; {@link DistributionFamily#problem} does that for values from a file.
 */
public interface Distribution {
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
}
