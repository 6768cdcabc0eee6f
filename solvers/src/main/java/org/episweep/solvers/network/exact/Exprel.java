package org.episweep.solvers.network.exact;

import org.hipparchus.util.FastMath;

/**
 * The function exprel(x) = (exp(x) − 1) / x, which is the Laplace transform of a flat profile. It is computed in logs,
 * which avoids overflow.
 */
final class Exprel {
    private Exprel() {}

    /** Returns log exprel(x). */
    static double log(double x) {
        double size = Math.abs(x);
        return size == 0 ? 0 : Math.max(x, 0) + FastMath.log(-FastMath.expm1(-size) / size);
    }

    /**
     * Returns the derivative of log exprel(x), which rises from 0 to 1 and is 1/2 at x = 0. Near 0 it uses the series
     * in Bernoulli numbers, since the closed form cancels.
     */
    static double logSlope(double x) {
        if (Math.abs(x) < 0.1) {
            double square = x * x;
            return 0.5 + x * (1.0 / 12 - square * (1.0 / 720 - square * (1.0 / 30_240 - square / 1_209_600)));
        }
        return -1 / FastMath.expm1(-x) - 1 / x;
    }
}
