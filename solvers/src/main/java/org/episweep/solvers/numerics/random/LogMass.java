package org.episweep.solvers.numerics.random;

import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * Logarithms of the probabilities of counts, by Loader's saddle-point form (2000, "Fast and accurate computation of
 * binomial probabilities"), which keeps its digits for counts of any size. Hipparchus has that form only for
 * {@code int} counts, and not for a dispersion that is not whole.
 */
public final class LogMass {
    private static final double LOG_TWO_PI = FastMath.log(2 * Math.PI);

    private LogMass() {}

    /**
     * The log of the Poisson probability of a count. A count that is not whole takes the gamma function for its
     * factorial.
     */
    public static double poisson(double count, double mean) {
        if (count == 0) {
            return 0 - mean;
        }
        return -stirlingError(count) - deviance(count, mean) - (LOG_TWO_PI + FastMath.log(count)) / 2;
    }

    /**
     * The log of the negative binomial probability of a count, where the variance is mean + mean^2 / dispersion. An
     * infinite dispersion gives the Poisson.
     */
    public static double negativeBinomial(double count, double mean, double dispersion) {
        if (dispersion > 1e100 || mean == 0) {
            return poisson(count, mean);
        }
        if (count == 0) {
            return -dispersion * FastMath.log1p(mean / dispersion);
        }
        double total = dispersion + mean;
        return binomial(dispersion, count, dispersion / total, mean / total) - FastMath.log1p(count / dispersion);
    }

    /**
     * The log of the binomial probability of so many successes and failures. The probabilities of one success and of
     * one failure are both given, so that neither loses digits when the other is near 1.
     */
    public static double binomial(double successes, double failures, double success, double failure) {
        if (successes == 0 || failures == 0) {
            return successes + failures == 0
                    ? 0
                    : successes == 0 ? failures * log(failure, success) : successes * log(success, failure);
        }
        double trials = successes + failures;
        return stirlingError(trials)
                - stirlingError(successes)
                - stirlingError(failures)
                - deviance(successes, trials * success)
                - deviance(failures, trials * failure)
                - (LOG_TWO_PI + FastMath.log(successes / trials * failures)) / 2;
    }

    /** The log of a probability, taken from its complement when that is the smaller and so has more digits. */
    private static double log(double chance, double complement) {
        return complement < 0.5 ? FastMath.log1p(-complement) : FastMath.log(chance);
    }

    /** Half of the Poisson deviance, x log(x / mean) + mean - x, in a form that avoids cancellation near the mean. */
    private static double deviance(double x, double mean) {
        double excess = (x - mean) / mean;
        return Math.abs(excess) < 0.5
                ? x * FastMath.log1p(excess) - (x - mean)
                : x * (FastMath.log(x) - FastMath.log(mean)) + mean - x;
    }

    /**
     * The error of Stirling's formula: log(x!) less log(sqrt(2 pi x) (x / e)^x). From 15 on, Stirling's series gives
     * it.
     */
    private static double stirlingError(double x) {
        if (x < 15) {
            return Gamma.logGamma(x + 1) - (x + 0.5) * FastMath.log(x) + x - LOG_TWO_PI / 2;
        }
        double square = 1 / (x * x);
        return (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square * (1.0 / 1680 - square / 1188)))) / x;
    }
}
