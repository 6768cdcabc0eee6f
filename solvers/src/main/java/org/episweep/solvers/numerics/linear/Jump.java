package org.episweep.solvers.numerics.linear;

import java.util.Arrays;

/**
 * The linear map from x to x + M x, for a sparse matrix M. It describes how an instantaneous event, such as a pulse of
 * vaccination, changes a small perturbation of the state.
 */
public final class Jump {
    private final Sparsity sparsity;
    private final double[] values;

    public Jump(Sparsity sparsity, double[] values) {
        this.sparsity = sparsity;
        this.values = values;
    }

    public Sparsity sparsity() {
        return sparsity;
    }

    /** The value of M at one entry of its sparsity pattern. */
    public double value(int entry) {
        return values[entry];
    }

    /** The map restricted to the rows and columns with the given distinct indices. */
    public Jump within(int[] indices) {
        return new Jump(
                sparsity.within(indices),
                Arrays.stream(sparsity.entriesWithin(indices))
                        .mapToDouble(entry -> values[entry])
                        .toArray());
    }

    public Jump transposed() {
        return new Jump(sparsity.transposed(), values);
    }

    /** Replaces x with x + M x. */
    public void apply(double[] x) {
        sparsity.addProduct(values, x.clone(), x);
    }

    /** Applies the map in place to every column of a square matrix, which is stored row after row. */
    public void applyToColumns(double[] matrix) {
        int size = sparsity.size();
        double[] before = matrix.clone();
        for (int entry = 0; entry < values.length; entry++) {
            for (int j = 0; j < size; j++) {
                matrix[sparsity.row(entry) * size + j] += values[entry] * before[sparsity.column(entry) * size + j];
            }
        }
    }
}
