package org.episweep.solvers.numerics.linear;

import java.util.Arrays;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The least s at which A - s B is singular, for an A with no positive entry off its diagonal and a B with no negative
 * entry, whose sum is irreducible. It is inverse iteration with Noda's shifts, which takes a few eliminations where
 * squaring takes dozens of products. The bounds of Collatz and Wielandt show the error.
 */
public final class Noda {
    private static final int MAX_SHIFTS = 60;
    private static final int SOLVES_PER_SHIFT = 4;
    private static final double TOLERANCE = 1e-11;

    private interface Pencil {
        /** Writes A - s B. */
        void fill(double shift, DenseLu shifted);

        default void timesB(double[] x, double[] product) {
            System.arraycopy(x, 0, product, 0, x.length);
        }
    }

    private Noda() {}

    /**
     * That value; {@code below} if there is none above it, and NaN if the search fails.
     *
     * @param b with the sparsity of A, or null for the identity
     * @param rounding an absolute error that does not matter
     */
    public static double root(Sparsity sparsity, double[] a, double @Nullable [] b, double below, double rounding) {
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
        return root(sparsity.size(), pencil, below, new Roots.Tolerance(TOLERANCE, rounding));
    }

    /** The spectral radius of an irreducible matrix with no negative entry, given by its rows, to nearly all its digits. */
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

    private static double root(int size, Pencil pencil, double below, Roots.Tolerance tolerance) {
        DenseLu shifted = new DenseLu(size);
        double[] x = new double[size];
        double[] y = new double[size];
        Arrays.fill(x, 1);
        double shift = below;
        for (int round = 0; round < MAX_SHIFTS; round++) {
            Cancellation.check();
            pencil.fill(shift, shifted);
            if (!shifted.factorIfDecaying()) {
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
            // A little short of the bound, so that the next elimination is not singular to rounding.
            shift = low - Math.max(1e-3 * Math.min(low - shift, high - low), 1e-12 * Math.abs(low));
        }
        return Double.NaN;
    }
}
