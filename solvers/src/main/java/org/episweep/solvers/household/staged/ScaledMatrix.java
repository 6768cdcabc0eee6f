package org.episweep.solvers.household.staged;

import org.hipparchus.util.FastMath;

/**
 * A small square matrix with no negative entry, stored as entries of at most 1 times e<sup>logScale</sup>, so that its
 * powers cannot overflow. Unlike a library's matrix exponential, this one subtracts nothing, so small entries keep
 * their digits. The matrix may be reducible.
 */
public final class ScaledMatrix {

    /** The terms that each entry's series gets after its first, once the matrix is scaled to entries below 1. */
    private static final int TAYLOR_TERMS = 30;

    public final double[][] entries;
    public final double logScale;

    /** Represents the entries times e<sup>logFactor</sup>. The array is kept without copying, and rescaled in place. */
    ScaledMatrix(double[][] entries, double logFactor) {
        double largest = largest(entries);
        for (double[] row : entries) {
            for (int column = 0; largest > 0 && column < row.length; column++) {
                row[column] /= largest;
            }
        }
        this.entries = entries;
        logScale = logFactor + FastMath.log(largest);
    }

    /**
     * Returns the exponential of a matrix whose only negative entries are on the diagonal. The diagonal is shifted to
     * make it non-negative, and a Taylor series is then scaled and squared.
     */
    public static ScaledMatrix exponential(double[][] matrix) {
        int size = matrix.length;
        double shift = 0;
        for (int i = 0; i < size; i++) {
            shift = Math.max(shift, -matrix[i][i]);
        }
        int squarings = Math.max(0, Math.getExponent(shift + largest(matrix)) + 1);
        double[][] step = new double[size][size];
        double[][] term = new double[size][size];
        double[][] sum = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                step[i][j] = Math.scalb(matrix[i][j] + (i == j ? shift : 0), -squarings);
            }
            term[i][i] = 1;
            sum[i][i] = 1;
        }
        // An entry's series starts at the power that is the length of its shortest path, which is below the size.
        for (int order = 1; order < size + TAYLOR_TERMS; order++) {
            term = product(step, term);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    term[i][j] /= order;
                    sum[i][j] += term[i][j];
                }
            }
        }
        ScaledMatrix power = new ScaledMatrix(sum, -Math.scalb(shift, -squarings));
        for (int done = 0; done < squarings; done++) {
            power = power.squared();
        }
        return power;
    }

    private ScaledMatrix squared() {
        return new ScaledMatrix(product(entries, entries), 2 * logScale);
    }

    private static double largest(double[][] matrix) {
        double largest = 0;
        for (double[] row : matrix) {
            for (double entry : row) {
                largest = Math.max(largest, entry);
            }
        }
        return largest;
    }

    private static double[][] product(double[][] left, double[][] right) {
        double[][] product = new double[left.length][];
        for (int i = 0; i < left.length; i++) {
            product[i] = new double[left.length];
            for (int via = 0; via < left.length; via++) {
                for (int j = 0; left[i][via] > 0 && j < left.length; j++) {
                    product[i][j] += left[i][via] * right[via][j];
                }
            }
        }
        return product;
    }
}
