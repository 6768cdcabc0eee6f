package org.episweep.solvers.numerics.random;

import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/**
 * Logarithms of the probabilities of counts, by Loader's saddle-point form (2000, "Fast and accurate computation of
 * binomial probabilities"), which keeps its digits for counts of any size. Hipparchus has it only for ints, and not
 * for a dispersion that is not whole.
 */
public final class LogMass {
    private static final double LOG_TWO_PI = FastMath.log(2 * Math.PI);

    private LogMass() {}

    public static double poisson(double count, double mean) {
        if (count == 0) {
            return 0 - mean;
        }
        return -stirlingError(count) - deviance(count, mean) - (LOG_TWO_PI + FastMath.log(count)) / 2;
    }

    /** The variance is mean + mean^2 / dispersion, and an infinite dispersion gives the Poisson. */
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

    /** The chances of a success and of a failure are both given, so that neither loses digits near 1. */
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

    private static double log(double chance, double complement) {
        return complement < 0.5 ? FastMath.log1p(-complement) : FastMath.log(chance);
    }

    /** x log(x / mean) + mean - x. */
    private static double deviance(double x, double mean) {
        double excess = (x - mean) / mean;
        return Math.abs(excess) < 0.5
                ? x * FastMath.log1p(excess) - (x - mean)
                : x * (FastMath.log(x) - FastMath.log(mean)) + mean - x;
    }

    /** The logarithm of x! less that of Stirling's formula. */
    private static double stirlingError(double x) {
        if (x < 15) {
            return Gamma.logGamma(x + 1) - (x + 0.5) * FastMath.log(x) + x - LOG_TWO_PI / 2;
        }
        double square = 1 / (x * x);
        return (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square * (1.0 / 1680 - square / 1188)))) / x;
    }
}
