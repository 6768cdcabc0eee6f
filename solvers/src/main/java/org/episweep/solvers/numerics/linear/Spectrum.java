package org.episweep.solvers.numerics.linear;

import java.util.Arrays;
import org.episweep.solvers.numerics.Cancellation;
import org.hipparchus.util.FastMath;

/**
 * Finds dominant eigenvalues of square matrices, which are stored row after row.
 *
 * <p>The method is repeated squaring, which rests on Gelfand's formula for the spectral radius (Gelfand 1941). It is
 * used in place of Hipparchus's eigendecomposition for accuracy. Squaring a nonnegative matrix never subtracts, so the
 * Perron root keeps its digits however much the entries differ in size. Close, complex and repeated eigenvalues do no
 * harm either.
 */
public final class Spectrum {
    public static final double LOG_2 = 0.6931471805599453;
    /** After this many squarings, the root of the matrix's norm equals the spectral radius to within rounding. */
    private static final int MAX_SQUARINGS = 60;
    /** The most rows for which squaring is cheap. For a larger matrix, {@link #radius} tries Arnoldi's method first. */
    private static final int MAX_SIZE_FOR_SQUARING = 100;

    private Spectrum() {}

    /**
     * The logarithm of the spectral radius. It is minus infinity if the radius is zero, and NaN if an entry is not
     * finite.
     */
    public static double logRadius(double[] matrix, int size) {
        double[] power = matrix.clone();
        double[] square = new double[power.length];
        double log2Scale = 0;
        double weight = 1;
        int agreements = 0;
        for (int k = 0; k < MAX_SQUARINGS; k++, weight /= 2) {
            double largest = largest(power);
            if (largest == 0 || !Double.isFinite(largest)) {
                return largest == 0 ? Double.NEGATIVE_INFINITY : Double.NaN;
            }
            log2Scale += weight * normalise(power, largest);
            multiply(power, power, square, size);
            // Once a single eigenvalue dominates, the trace of the square equals the square of the trace.
            double trace = trace(power, size);
            double ratio = trace(square, size) / trace;
            double gap = Math.abs(ratio - trace);
            agreements = gap < 1e-7 * Math.abs(trace) ? agreements + 1 : 0;
            if (agreements >= 2 && gap < 1e-13 * Math.abs(trace)) {
                return log2Scale * LOG_2 + weight * FastMath.log(Math.abs(ratio));
            }
            double[] previous = power;
            power = square;
            square = previous;
        }
        return log2Scale * LOG_2;
    }

    /**
     * The spectral abscissa (the largest real part of an eigenvalue) of a matrix with no negative entry off its
     * diagonal. The absolute error is about 1e-15 times the largest entry.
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

    /**
     * The spectral abscissa of a matrix with no negative entry off its diagonal. It refines {@link #roughAbscissa}
     * through the resolvent, so that fast rates do not swamp a slow one.
     */
    public static double abscissa(double[] matrix, int size) {
        double rough = roughAbscissa(matrix, size);
        double above = rough + 1e-9 * largest(matrix);
        double[] shifted = new double[matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            shifted[i] = (i % (size + 1) == 0 ? above : 0) - matrix[i];
        }
        double[] identity = new double[matrix.length];
        Arrays.setAll(identity, i -> i % (size + 1) == 0 ? 1 : 0);
        double logResolvent = logRadiusOfQuotient(identity, shifted, size);
        return logResolvent < Double.POSITIVE_INFINITY ? above - FastMath.exp(-logResolvent) : rough;
    }

    /**
     * The logarithm of the spectral radius of V^-1 B, for a V with no positive entry off its diagonal. The result is
     * positive infinity unless every eigenvalue of V has a positive real part.
     */
    public static double logRadiusOfQuotient(double[] b, double[] v, int size) {
        DenseLu divisor = new DenseLu(size);
        double[][] quotient = new double[size][];
        for (int i = 0; i < size; i++) {
            System.arraycopy(v, i * size, divisor.row(i), 0, size);
            quotient[i] = Arrays.copyOfRange(b, i * size, (i + 1) * size);
        }
        if (!divisor.factorIfMMatrix()) {
            return Double.POSITIVE_INFINITY;
        }
        divisor.solve(quotient);
        return logRadius(quotient);
    }

    /**
     * The spectral radius. A large nonnegative matrix goes to {@link Krylov#radius} first, because squaring it would be
     * slow.
     */
    public static double radius(double[] matrix, int size) {
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        double quick = size <= MAX_SIZE_FOR_SQUARING || Arrays.stream(matrix).anyMatch(entry -> entry < 0)
                ? Double.NaN
                : Krylov.radius(
                        x -> {
                            double[] product = new double[size];
                            for (int i = 0; i < matrix.length; i++) {
                                product[i / size] += matrix[i] * x[i % size];
                            }
                            return product;
                        },
                        ones,
                        1e-14);
        return Double.isNaN(quick) ? FastMath.exp(logRadius(matrix, size)) : quick;
    }

    /** The logarithm of the spectral radius of a matrix that is given as an array of rows. */
    public static double logRadius(double[][] rows) {
        double[] matrix = new double[rows.length * rows.length];
        Arrays.setAll(matrix, i -> rows[i / rows.length][i % rows.length]);
        return logRadius(matrix, rows.length);
    }

    /** Puts the matrix product A B in {@code product}, which must be a different array from both. */
    public static void multiply(double[] a, double[] b, double[] product, int size) {
        for (int row = 0; row < a.length; row += size) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int k = 0; k < size; k++) {
                    sum += a[row + k] * b[k * size + j];
                }
                product[row + j] = sum;
            }
            if (size > MAX_SIZE_FOR_SQUARING) {
                Cancellation.check();
            }
        }
    }

    /** The largest absolute value in the array, or NaN if any value is NaN. */
    public static double largest(double[] values) {
        long largest = 0; // magnitudes are in the order of their bits, with NaN last
        for (double value : values) {
            largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }

    /**
     * Divides the values by the power of two that brings their largest magnitude near 1, and returns that power's
     * exponent. Scaling by a power of two causes no rounding error.
     */
    public static int normalise(double[] values, double largest) {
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
