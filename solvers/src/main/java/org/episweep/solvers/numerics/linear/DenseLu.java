package org.episweep.solvers.numerics.linear;

import java.util.Arrays;

/**
 * LU factorisation in place, by Gaussian elimination with threshold pivoting, for integrators that factor a matrix at
 * every step. It is written by hand for speed: Hipparchus's version copies the matrix, works down columns and does not
 * skip zeros, of which these matrices are full.
 */
public final class DenseLu {

    /** The diagonal entry stays the pivot while it is above this fraction of its column's largest candidate. */
    private static final double PIVOT_THRESHOLD = 0.01;

    /** A pivot that has fallen to this fraction of its original diagonal entry is only rounding error. */
    private static final double CANCELLED_PIVOT = 1e-14;

    private final double[][] rows;
    /** For each column, the row that was swapped into the pivot position. */
    private final int[] swaps;

    public DenseLu(int size) {
        rows = new double[size][size];
        swaps = new int[size];
    }

    /** A live row of the matrix, for the caller to fill before calling {@link #factor}. */
    public double[] row(int index) {
        return rows[index];
    }

    /** Factors the matrix in place. Returns false if a pivot is zero or not finite, as it is for a singular matrix. */
    public boolean factor() {
        for (int k = 0; k < rows.length; k++) {
            int best = k;
            for (int i = k + 1; i < rows.length; i++) {
                best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
            }
            // Swap rows only if the diagonal is far too small. A needless swap would mix the rounding error of a large
            // unknown into a small one.
            if (!eliminate(k, Math.abs(rows[k][k]) > PIVOT_THRESHOLD * Math.abs(rows[best][k]) ? k : best)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Factors a matrix that has no positive entry off its diagonal, and returns whether it is a nonsingular M-matrix,
     * meaning that every eigenvalue has a positive real part. That holds exactly when elimination without swaps meets
     * only positive pivots (Berman and Plemmons 1979).
     */
    public boolean factorIfMMatrix() {
        double[] diagonal = new double[rows.length];
        Arrays.setAll(diagonal, k -> Math.abs(rows[k][k]));
        for (int k = 0; k < rows.length; k++) {
            if (!(rows[k][k] > CANCELLED_PIVOT * diagonal[k] && eliminate(k, k))) {
                return false;
            }
        }
        return true;
    }

    /** Solves A x = b with the factored matrix. The array holds b on entry and x on return. */
    public void solve(double[] x) {
        int size = rows.length;
        for (int i = 0; i < size; i++) {
            double sum = x[swaps[i]];
            x[swaps[i]] = x[i];
            for (int k = 0; k < i; k++) {
                sum -= rows[i][k] * x[k];
            }
            x[i] = sum;
        }
        for (int i = size - 1; i >= 0; i--) {
            double sum = x[i];
            for (int k = i + 1; k < size; k++) {
                sum -= rows[i][k] * x[k];
            }
            x[i] = sum / rows[i][i];
        }
    }

    /** Solves A X = B with the factored matrix. The array holds the rows of B on entry and the rows of X on return. */
    public void solve(double[][] x) {
        int size = rows.length;
        for (int i = 0; i < size; i++) {
            swap(x, i, swaps[i]);
            for (int k = 0; k < i; k++) {
                subtract(x[i], rows[i][k], x[k], 0);
            }
        }
        for (int i = size - 1; i >= 0; i--) {
            for (int k = i + 1; k < size; k++) {
                subtract(x[i], rows[i][k], x[k], 0);
            }
            for (int j = 0; j < x[i].length; j++) {
                x[i][j] /= rows[i][i];
            }
        }
    }

    /**
     * Swaps the pivot row into place and eliminates the column below it. Returns whether the pivot is finite and not
     * zero.
     */
    private boolean eliminate(int column, int pivotRow) {
        swaps[column] = pivotRow;
        double[] pivot = swap(rows, column, pivotRow);
        for (int i = column + 1; i < rows.length; i++) {
            if (rows[i][column] != 0) {
                rows[i][column] /= pivot[column];
                subtract(rows[i], rows[i][column], pivot, column + 1);
            }
        }
        return pivot[column] != 0 && Double.isFinite(pivot[column]);
    }

    /** Exchanges two rows, and returns the row that ends up at index {@code first}. */
    private static double[] swap(double[][] matrix, int first, int second) {
        double[] moved = matrix[second];
        matrix[second] = matrix[first];
        matrix[first] = moved;
        return moved;
    }

    /** Subtracts a multiple of one row from another, from column {@code from} onwards. */
    private static void subtract(double[] target, double factor, double[] source, int from) {
        if (factor != 0) {
            for (int j = from; j < target.length; j++) {
                target[j] -= factor * source[j];
            }
        }
    }
}
