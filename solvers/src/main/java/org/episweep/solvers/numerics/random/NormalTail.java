package org.episweep.solvers.numerics.random;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;

/**
 * The upper tail of the standard normal distribution to within a few units in the last place, for inner loops. It expands around the
 * nearest entry of a table from Hipparchus's error function, which itself takes twenty times as long.
 */
final class NormalTail {
    private static final int ENTRIES_IN_UNIT = 16;
    private static final int LARGEST = 8;
    private static final int TERMS = 12;

    private static final double[] TAILS = tabulated(z -> StandardNormal.cumulativeProbability(-z));
    private static final double[] DENSITIES = tabulated(z -> FastMath.exp(StandardNormal.logDensity(z)));

    private static final double[] RECIPROCALS =
            IntStream.rangeClosed(0, TERMS + 1).mapToDouble(k -> 1.0 / k).toArray();

    private NormalTail() {}

    /** The probability of a value above z, which must be at least 0. */
    static double above(double z) {
        if (z > LARGEST) {
            return StandardNormal.cumulativeProbability(-z);
        }
        int entry = (int) (z * ENTRIES_IN_UNIT + 0.5);
        double centre = (double) entry / ENTRIES_IN_UNIT;
        double step = z - centre;
        // The Taylor coefficients of the density follow the recurrence of the Hermite polynomials.
        double earlier = 0;
        double term = 1;
        double integral = 1;
        for (int k = 1; k <= TERMS; k++) {
            double next = -(centre * term + step * earlier) * (step * RECIPROCALS[k]);
            earlier = term;
            term = next;
            integral += term * RECIPROCALS[k + 1];
        }
        return TAILS[entry] - DENSITIES[entry] * step * integral;
    }

    private static double[] tabulated(DoubleUnaryOperator function) {
        return IntStream.rangeClosed(0, LARGEST * ENTRIES_IN_UNIT)
                .mapToDouble(entry -> function.applyAsDouble((double) entry / ENTRIES_IN_UNIT))
                .toArray();
    }
}
