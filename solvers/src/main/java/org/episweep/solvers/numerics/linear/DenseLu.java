package org.episweep.solvers.numerics.linear;

import java.util.Arrays;

/**
 * Gaussian elimination with row pivoting, in place, for integrators that factor a matrix at every step. Hipparchus's
 * copies the matrix, works down its columns and does not skip zeros, of which these matrices are full.
 */
public final class DenseLu {
    private final double[][] rows;
    private final int[] swaps;

    public DenseLu(int size) {
        rows = new double[size][size];
        swaps = new int[size];
    }

    /** A row of the matrix, to fill before {@link #factor}. */
    public double[] row(int index) {
        return rows[index];
    }

    /** Factors the matrix, and says whether it is regular. */
    public boolean factor() {
        for (int k = 0; k < rows.length; k++) {
            int best = k;
            for (int i = k + 1; i < rows.length; i++) {
                best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
            }
            // A needless swap would mix the rounding of a large unknown into a small one.
            if (!eliminate(k, Math.abs(rows[k][k]) > 0.01 * Math.abs(rows[best][k]) ? k : best)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Factors a matrix with no positive entry off its diagonal, and says whether every eigenvalue has a positive real
     * part. Just then, every pivot is positive without a swap.
     */
    public boolean factorIfDecaying() {
        double[] diagonal = new double[rows.length];
        Arrays.setAll(diagonal, k -> Math.abs(rows[k][k]));
        for (int k = 0; k < rows.length; k++) {
            if (!(rows[k][k] > 1e-14 * diagonal[k] && eliminate(k, k))) {
                return false;
            }
        }
        return true;
    }

    /** Replaces a right-hand side with the solution. */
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

    /** The same for a matrix of right-hand sides, given by its rows. */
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

    private static double[] swap(double[][] matrix, int first, int second) {
        double[] moved = matrix[second];
        matrix[second] = matrix[first];
        matrix[first] = moved;
        return moved;
    }

    private static void subtract(double[] target, double factor, double[] source, int from) {
        if (factor != 0) {
            for (int j = from; j < target.length; j++) {
                target[j] -= factor * source[j];
            }
        }
    }
}
