package org.episweep.solvers.network.exact;

import org.hipparchus.util.FastMath;

/** The function (exp(x) - 1) / x, which is the transform of a flat profile, free of 0 / 0 and of overflow. */
final class Exprel {
    private Exprel() {}

    /** Its logarithm. */
    static double log(double x) {
        double size = Math.abs(x);
        return size == 0 ? 0 : Math.max(x, 0) + FastMath.log(-FastMath.expm1(-size) / size);
    }

    /** The derivative of its logarithm, which rises from 0 through 1/2 to 1. */
    static double logSlope(double x) {
        if (Math.abs(x) < 0.1) {
            double square = x * x;
            return 0.5 + x * (1.0 / 12 - square * (1.0 / 720 - square * (1.0 / 30_240 - square / 1_209_600)));
        }
        return -1 / FastMath.expm1(-x) - 1 / x;
    }
}
