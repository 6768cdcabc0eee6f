package org.episweep.solvers.numerics;

import org.hipparchus.util.FastMath;

/**
 * Dominant eigenvalues of square matrices, which are stored row after row.
 *
 * <p>They come from repeated squaring. For a matrix without negative entries that never subtracts, so the Perron root
 * keeps its digits however much the entries differ in size, and it does not mind close, complex or repeated eigenvalues.
 */
public final class Spectrum {
    static final double LOG_2 = 0.6931471805599453;
    private static final int MOST_SQUARINGS = 60;

    private Spectrum() {}

    /** The log of the spectral radius: -inf if that is zero, and NaN if an entry is not finite. */
    public static double logRadius(double[] matrix, int size) {
        double[] power = matrix.clone();
        double[] square = new double[power.length];
        double twos = 0;
        double weight = 1;
        int agreements = 0;
        for (int k = 0; k < MOST_SQUARINGS; k++, weight /= 2) {
            double largest = largest(power);
            if (largest == 0 || !Double.isFinite(largest)) {
                return largest == 0 ? Double.NEGATIVE_INFINITY : Double.NaN;
            }
            twos += weight * normalise(power, largest);
            multiply(power, power, square, size);
            // When one eigenvalue is all that is left, the trace of the square is the square of the trace.
            double trace = trace(power, size);
            double ratio = trace(square, size) / trace;
            double gap = Math.abs(ratio - trace);
            agreements = gap < 1e-7 * Math.abs(trace) ? agreements + 1 : 0;
            if (agreements >= 2 && gap < 1e-13 * Math.abs(trace)) {
                return twos * LOG_2 + weight * FastMath.log(Math.abs(ratio));
            }
            double[] spare = power;
            power = square;
            square = spare;
        }
        return twos * LOG_2;
    }

    /**
     * The rightmost eigenvalue of a matrix with no negative entry off its diagonal, to about 1e-15 of its largest entry.
     */
    public static double roughAbscissa(double[] matrix, int size) {
        double shift = 0;
        for (int i = 0; i < size; i++) {
            shift = Math.max(shift, -matrix[i * size + i]);
        }
        double[] shifted = matrix.clone();
        for (int i = 0; i < size; i++) {
            shifted[i * size + i] += shift;
        }
        return FastMath.exp(logRadius(shifted, size)) - shift;
    }

    /** The same, refined through the resolvent so that fast rates do not swamp a slow one. */
    public static double abscissa(double[] matrix, int size) {
        double rough = roughAbscissa(matrix, size);
        double above = rough + 1e-9 * largest(matrix);
        double[] shifted = new double[matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            shifted[i] = (i % (size + 1) == 0 ? above : 0) - matrix[i];
        }
        double[] resolvent = new double[matrix.length];
        for (int i = 0; i < size; i++) {
            resolvent[i * size + i] = 1;
        }
        return divide(resolvent, shifted, size) ? above - FastMath.exp(-logRadius(resolvent, size)) : rough;
    }

    /**
     * Replaces B with V^-1 B, for a V with no positive entry off its diagonal, and spoils V. It fails unless every
     * eigenvalue of V has a positive real part, in which case no pivoting is needed and every pivot is positive.
     */
    public static boolean divide(double[] b, double[] v, int size) {
        double[] diagonal = new double[size];
        for (int k = 0; k < size; k++) {
            diagonal[k] = v[k * size + k];
        }
        for (int k = 0; k < size; k++) {
            double pivot = v[k * size + k];
            if (!(pivot > 1e-14 * Math.abs(diagonal[k]))) {
                return false;
            }
            for (int j = 0; j < size; j++) {
                v[k * size + j] /= pivot;
                b[k * size + j] /= pivot;
            }
            for (int i = 0; i < size; i++) {
                double factor = i == k ? 0 : v[i * size + k];
                for (int j = 0; factor != 0 && j < size; j++) {
                    v[i * size + j] -= factor * v[k * size + j];
                    b[i * size + j] -= factor * b[k * size + j];
                }
            }
        }
        return true;
    }

    /** Puts A B in {@code product}. */
    public static void multiply(double[] a, double[] b, double[] product, int size) {
        for (int row = 0; row < a.length; row += size) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int k = 0; k < size; k++) {
                    sum += a[row + k] * b[k * size + j];
                }
                product[row + j] = sum;
            }
        }
    }

    /** The largest magnitude, or NaN if there is one. */
    public static double largest(double[] values) {
        long largest = 0; // magnitudes are in the order of their bits, with NaN last
        for (double value : values) {
            largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }

    /** Divides by the power of two that brings the largest magnitude near 1, and returns its exponent. */
    static int normalise(double[] values, double largest) {
        int exponent = Math.getExponent(largest);
        double factor = Math.scalb(1.0, -exponent);
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
        return exponent;
    }

    private static double trace(double[] matrix, int size) {
        double sum = 0;
        for (int i = 0; i < matrix.length; i += size + 1) {
            sum += matrix[i];
        }
        return sum;
    }
}
