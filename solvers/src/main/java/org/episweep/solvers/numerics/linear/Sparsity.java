package org.episweep.solvers.numerics.linear;

import java.util.Arrays;

/** Where a square matrix may be nonzero. Its values are a separate array, in the order of these entries. */
public final class Sparsity {
    public final int[] rows;
    public final int[] columns;
    private final int size;

    /** Takes over the row and the column of each entry. */
    public Sparsity(int size, int[] rows, int[] columns) {
        this.size = size;
        this.rows = rows;
        this.columns = columns;
    }

    public int size() {
        return size;
    }

    public int entries() {
        return rows.length;
    }

    public int row(int entry) {
        return rows[entry];
    }

    public int column(int entry) {
        return columns[entry];
    }

    /** The whole matrix, row after row. */
    public double[] dense(double[] values) {
        double[] matrix = new double[size * size];
        for (int entry = 0; entry < rows.length; entry++) {
            matrix[rows[entry] * size + columns[entry]] += values[entry];
        }
        return matrix;
    }

    /** The largest sum of a column's magnitudes, which no eigenvalue exceeds. */
    public double norm(double[] values) {
        double[] sums = new double[size];
        double largest = 0;
        for (int entry = 0; entry < rows.length; entry++) {
            sums[columns[entry]] += Math.abs(values[entry]);
            largest = Math.max(largest, sums[columns[entry]]);
        }
        return largest;
    }

    public int[][] entriesByRow() {
        int[] counts = new int[size];
        for (int row : rows) {
            counts[row]++;
        }
        int[][] byRow = new int[size][];
        Arrays.setAll(byRow, row -> new int[counts[row]]);
        for (int entry = rows.length - 1; entry >= 0; entry--) {
            byRow[rows[entry]][--counts[rows[entry]]] = entry;
        }
        return byRow;
    }

    /** The entries whose row and column are both among these ascending indices. */
    public int[] entriesWithin(int[] indices) {
        int[] kept = new int[rows.length];
        int count = 0;
        for (int entry = 0; entry < rows.length; entry++) {
            if (Arrays.binarySearch(indices, rows[entry]) >= 0 && Arrays.binarySearch(indices, columns[entry]) >= 0) {
                kept[count++] = entry;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** The part of the matrix on these ascending indices, with the entries of {@link #entriesWithin}. */
    public Sparsity within(int[] indices) {
        int[] kept = entriesWithin(indices);
        Sparsity part = new Sparsity(indices.length, new int[kept.length], new int[kept.length]);
        for (int i = 0; i < kept.length; i++) {
            part.rows[i] = Arrays.binarySearch(indices, rows[kept[i]]);
            part.columns[i] = Arrays.binarySearch(indices, columns[kept[i]]);
        }
        return part;
    }
}
