package org.episweep.solvers.numerics;

import org.hipparchus.util.FastMath;

/**
 * The natural logarithm to within two units in the last place, for inner loops. {@code Math.log} may give different bits on
 * different processors, and Hipparchus's, which does not, takes five times as long as this one.
 */
public final class Logarithm {
    private static final double LOG_TWO = 0.6931471805599453;
    private static final int MANTISSA_BITS = 52;
    private static final long BITS_OF_ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

    /** The largest argument of {@link #atanhTail}, which is that for a ratio of the square root of 2. */
    public static final double MAX_SERIES_ARGUMENT = 0.1716;

    private Logarithm() {}

    public static double of(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return FastMath.log(x);
        }
        // x is 2^exponent times a mantissa within a factor of the square root of 2 from 1, whose logarithm is 2
        // atanh(s).
        long bits = Double.doubleToRawLongBits(x);
        long exponent = (bits - BITS_OF_ROOT_HALF) >> MANTISSA_BITS;
        double mantissa = Double.longBitsToDouble(bits - (exponent << MANTISSA_BITS));
        double s = (mantissa - 1) / (mantissa + 1);
        return (double) exponent * LOG_TWO + 2 * (s + atanhTail(s));
    }

    /** Returns atanh(s) - s by its Taylor series, for a magnitude up to {@link #MAX_SERIES_ARGUMENT}. */
    public static double atanhTail(double s) {
        double square = s * s;
        double fourth = square * square;
        double eighth = fourth * fourth;
        // The terms are grouped as in Estrin's scheme, so that few operations wait for one another.
        double low = (1.0 / 3 + square * (1.0 / 5)) + fourth * (1.0 / 7 + square * (1.0 / 9));
        double middle = (1.0 / 11 + square * (1.0 / 13)) + fourth * (1.0 / 15 + square * (1.0 / 17));
        double high = 1.0 / 19 + square * (1.0 / 21);
        return s * square * (low + eighth * (middle + eighth * high));
    }
}
