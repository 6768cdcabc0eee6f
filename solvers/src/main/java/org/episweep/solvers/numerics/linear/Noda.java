package org.episweep.solvers.numerics.linear;

import java.util.Arrays;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Finds the smallest s at which A - s B is singular, by inverse iteration with Noda's shifts (Noda 1971). A must have
 * no positive entry off its diagonal, B must have no negative entry, and their combined pattern must be irreducible.
 *
 * <p>Each iterate gives lower and upper bounds on s (Collatz 1942; Wielandt 1950), which supply the next shift and show
 * the error. The method needs a few factorisations, where repeated squaring in {@link Spectrum} needs dozens of matrix
 * products. Hipparchus offers only a full eigendecomposition.
 */
public final class Noda {
    private static final int MAX_SHIFTS = 60;
    /** A solve is much cheaper than a factorisation, so each factorisation is used for several iterations. */
    private static final int SOLVES_PER_SHIFT = 4;

    private static final double TOLERANCE = 1e-11;

    /** The matrix pencil A - s B. B is the identity unless {@link #timesB} is overridden. */
    private interface Pencil {
        /** Writes A - shift B into the rows of {@code shifted}. */
        void fill(double shift, DenseLu shifted);

        default void timesB(double[] x, double[] product) {
            System.arraycopy(x, 0, product, 0, x.length);
        }
    }

    private Noda() {}

    /**
     * Returns the smallest s at which A - s B is singular, or NaN if the iteration fails.
     *
     * @param a the entries of A, in the order of the sparsity pattern
     * @param b the entries of B in the same pattern, or null if B is the identity
     * @param below where the search starts, which is also the result if s is not above it
     * @param absoluteTolerance an absolute error in s that is small enough to accept
     */
    public static double root(
            Sparsity sparsity, double[] a, double @Nullable [] b, double below, double absoluteTolerance) {
        Pencil pencil = new Pencil() {
            @Override
            public void fill(double shift, DenseLu shifted) {
                for (int i = 0; i < sparsity.size(); i++) {
                    Arrays.fill(shifted.row(i), 0);
                    shifted.row(i)[i] = b == null ? -shift : 0;
                }
                for (int entry = 0; entry < a.length; entry++) {
                    shifted.row(sparsity.row(entry))[sparsity.column(entry)] +=
                            b == null ? a[entry] : a[entry] - shift * b[entry];
                }
            }

            @Override
            public void timesB(double[] x, double[] product) {
                if (b == null) {
                    Pencil.super.timesB(x, product);
                } else {
                    Arrays.fill(product, 0);
                    sparsity.addProduct(b, x, product);
                }
            }
        };
        return root(sparsity.size(), pencil, below, new Roots.Tolerance(TOLERANCE, absoluteTolerance));
    }

    /**
     * The spectral radius of an irreducible nonnegative matrix, given by its rows, to nearly full precision. If the
     * iteration fails, repeated squaring gives the answer.
     */
    public static double radius(double[][] rows) {
        double above = 0;
        for (double[] row : rows) {
            double sum = 0;
            for (double entry : row) {
                sum += entry;
            }
            above = Math.max(above, sum);
        }
        if (rows.length == 1 || above == 0) {
            return above;
        }
        double found = -root(
                rows.length,
                (shift, shifted) -> {
                    for (int i = 0; i < rows.length; i++) {
                        double[] row = shifted.row(i);
                        for (int j = 0; j < row.length; j++) {
                            row[j] = -rows[i][j];
                        }
                        row[i] -= shift;
                    }
                },
                -1.001 * above,
                new Roots.Tolerance(1e-15, 0));
        return found <= 1.0005 * above ? found : FastMath.exp(Spectrum.logRadius(rows));
    }

    /**
     * Runs Noda's iteration upwards from the shift {@code below}. Returns that shift if it is not below the root, and
     * NaN on failure.
     */
    private static double root(int size, Pencil pencil, double below, Roots.Tolerance tolerance) {
        DenseLu shifted = new DenseLu(size);
        double[] x = new double[size];
        double[] y = new double[size];
        Arrays.fill(x, 1);
        double shift = below;
        for (int round = 0; round < MAX_SHIFTS; round++) {
            Cancellation.check();
            pencil.fill(shift, shifted);
            if (!shifted.factorIfMMatrix()) {
                return round == 0 ? below : Double.NaN;
            }
            double low = shift;
            double high = Double.POSITIVE_INFINITY;
            for (int solve = 0; solve < SOLVES_PER_SHIFT; solve++) {
                pencil.timesB(x, y);
                shifted.solve(y);
                double least = Double.POSITIVE_INFINITY;
                double most = 0;
                double scale = 1 / Spectrum.largest(y);
                for (int i = 0; i < size; i++) {
                    double ratio = y[i] / x[i];
                    least = ratio < least && x[i] > Double.MIN_NORMAL ? ratio : least;
                    most = ratio > most && x[i] > Double.MIN_NORMAL ? ratio : most;
                    x[i] = y[i] * scale;
                }
                low = shift + 1 / most;
                high = shift + 1 / least;
                if (high - low <= tolerance.relative() * Math.abs(low) + tolerance.absolute()) {
                    return (low + high) / 2;
                }
            }
            // Stop a little short of the lower bound, so that rounding cannot make the next factorisation singular.
            shift = low - Math.max(1e-3 * Math.min(low - shift, high - low), 1e-12 * Math.abs(low));
        }
        return Double.NaN;
    }
}
