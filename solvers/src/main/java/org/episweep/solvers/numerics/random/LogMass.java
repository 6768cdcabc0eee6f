package org.episweep.solvers.numerics.random;

import java.util.stream.IntStream;
import org.episweep.solvers.numerics.Logarithm;
import org.hipparchus.util.FastMath;

/**
 * Logarithms of the probabilities of counts, by Loader's saddle-point form (2000, "Fast and accurate computation of
 * binomial probabilities"), which keeps its digits for counts of any size. Hipparchus has that form only for
 * {@code int} counts, and not for a dispersion that is not whole.
 */
public final class LogMass {
    private static final double LOG_TWO_PI = FastMath.log(2 * Math.PI);

    /** From this argument on, Stirling's series gives every digit of the error of Stirling's formula. */
    private static final int SERIES_FROM = 15;

    private static final double[] SMALL_STIRLING_ERRORS = IntStream.range(0, SERIES_FROM)
            .mapToDouble(LogMass::shiftedStirlingError)
            .toArray();

    private LogMass() {}

    /**
     * The log of the Poisson probability of a count. A count that is not whole takes the gamma function for its
     * factorial.
     */
    public static double poisson(double count, double mean) {
        if (count == 0) {
            return 0 - mean;
        }
        return -stirlingError(count) - deviance(count, mean) - (LOG_TWO_PI + Logarithm.of(count)) / 2;
    }

    /**
     * The log of the negative binomial probability of a count, where the variance is mean + mean^2 / dispersion. An
     * infinite dispersion gives the Poisson.
     */
    public static double negativeBinomial(double count, double mean, double dispersion) {
        return negativeBinomial(count, mean, dispersion, stirlingError(dispersion));
    }

    /** Negative binomial probabilities for a run of counts, which mostly share their dispersion. It is for one thread. */
    public static final class NegativeBinomials {
        private double dispersion = Double.NaN;
        private double dispersionError;

        /** Returns what {@link LogMass#negativeBinomial} does. */
        public double at(double count, double mean, double newDispersion) {
            if (newDispersion != dispersion) {
                dispersion = newDispersion;
                dispersionError = stirlingError(dispersion);
            }
            return negativeBinomial(count, mean, dispersion, dispersionError);
        }
    }

    private static double negativeBinomial(double count, double mean, double dispersion, double dispersionError) {
        if (dispersion > 1e100 || mean == 0) {
            return poisson(count, mean);
        }
        if (count == 0) {
            return -dispersion * FastMath.log1p(mean / dispersion);
        }
        double trials = dispersion + count;
        double scale = trials / (dispersion + mean);
        return stirlingError(trials)
                - dispersionError
                - stirlingError(count)
                - deviance(dispersion, dispersion * scale)
                - deviance(count, mean * scale)
                - (LOG_TWO_PI + logOfRatio(count * trials, dispersion)) / 2;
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
                - (LOG_TWO_PI + Logarithm.of(successes / trials * failures)) / 2;
    }

    /** The log of a probability, taken from its complement when that is the smaller and so has more digits. */
    private static double log(double chance, double complement) {
        return complement < 0.5 ? FastMath.log1p(-complement) : FastMath.log(chance);
    }

    /** Half of the Poisson deviance, x log(x / mean) + mean - x, in a form that avoids cancellation near the mean. */
    private static double deviance(double x, double mean) {
        double s = (x - mean) / (x + mean);
        return Math.abs(s) < Logarithm.MAX_SERIES_ARGUMENT
                ? (x - mean) * s + 2 * x * Logarithm.atanhTail(s)
                : x * logOfRatio(x, mean) + mean - x;
    }

    /** The log of a ratio, even if the ratio itself is beyond the range of a double. */
    private static double logOfRatio(double top, double bottom) {
        double ratio = top / bottom;
        return ratio >= Double.MIN_NORMAL && ratio <= Double.MAX_VALUE
                ? Logarithm.of(ratio)
                : Logarithm.of(top) - Logarithm.of(bottom);
    }

    /**
     * The error of Stirling's formula: log(x!) less log(sqrt(2 pi x) (x / e)^x).
     */
    private static double stirlingError(double x) {
        return x >= SERIES_FROM
                ? stirlingSeries(x)
                : x == (int) x ? SMALL_STIRLING_ERRORS[(int) x] : shiftedStirlingError(x);
    }

    /** The error of Stirling's formula at a small x, from that at y = x + n and the recurrence y! = x! (x + 1) ... (x + n). */
    private static double shiftedStirlingError(double x) {
        int shift = SERIES_FROM - (int) x;
        double y = x + shift;
        double power = 1;
        double product = 1;
        for (int k = 1; k <= shift; k++) {
            power *= y;
            product *= x + k;
        }
        return stirlingSeries(y) + (x + 0.5) * logOfRatio(y, x) + Logarithm.of(power / product) - shift;
    }

    private static double stirlingSeries(double x) {
        double inverse = 1 / x;
        double square = inverse * inverse;
        return (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square * (1.0 / 1680 - square * (1.0 / 1188)))))
                * inverse;
    }
}
