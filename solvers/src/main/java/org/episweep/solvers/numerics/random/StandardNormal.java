package org.episweep.solvers.numerics.random;

import org.hipparchus.special.Erf;
import org.hipparchus.util.FastMath;

/** The normal distribution with mean 0 and standard deviation 1, from Hipparchus's error function. */
public final class StandardNormal {
    private static final double LOG_ROOT_TWO_PI = FastMath.log(2 * Math.PI) / 2;

    private StandardNormal() {}

    public static double logDensity(double z) {
        return -z * z / 2 - LOG_ROOT_TWO_PI;
    }

    public static double cumulativeProbability(double z) {
        return Erf.erfc(-z / Math.sqrt(2)) / 2;
    }

    /** The value below which a draw falls with the given probability: 1.96 for 0.975. */
    public static double quantile(double probability) {
        return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
    }
}
