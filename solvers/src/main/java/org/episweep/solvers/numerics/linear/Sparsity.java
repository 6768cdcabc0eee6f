package org.episweep.solvers.numerics.linear;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The sparsity pattern of a square matrix: a list of the entries that may be nonzero. The values are kept in a separate
 * array in the same order, so that many matrices can share one pattern.
 */
public final class Sparsity {
    private final int[] rows;
    private final int[] columns;
    private final int size;

    /** Creates a pattern from the row and the column of each entry. The arrays are not copied. */
    public Sparsity(int size, int[] rows, int[] columns) {
        this.size = size;
        this.rows = rows;
        this.columns = columns;
    }

    /** The number of rows, which is also the number of columns. */
    public int size() {
        return size;
    }

    /** The number of entries in the pattern. */
    public int entries() {
        return rows.length;
    }

    public int row(int entry) {
        return rows[entry];
    }

    public int column(int entry) {
        return columns[entry];
    }

    /** Expands the values into a dense matrix, stored row after row. */
    public double[] dense(double[] values) {
        double[] matrix = new double[size * size];
        for (int entry = 0; entry < rows.length; entry++) {
            matrix[rows[entry] * size + columns[entry]] += values[entry];
        }
        return matrix;
    }

    /**
     * The 1-norm of the matrix, which is the largest sum of absolute values in a column. No eigenvalue is larger in
     * magnitude.
     */
    public double norm(double[] values) {
        double[] sums = new double[size];
        double largest = 0;
        for (int entry = 0; entry < rows.length; entry++) {
            sums[columns[entry]] += Math.abs(values[entry]);
            largest = Math.max(largest, sums[columns[entry]]);
        }
        return largest;
    }

    /** For each row, the indices of its entries in ascending order. */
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

    /** Adds to {@code out} the product of x and the matrix that has the given values. */
    public void addProduct(double[] values, double[] x, double[] out) {
        for (int entry = 0; entry < rows.length; entry++) {
            out[rows[entry]] += values[entry] * x[columns[entry]];
        }
    }

    public Sparsity transposed() {
        return new Sparsity(size, columns, rows);
    }

    /** The indices of the entries whose row and column are both among the given distinct indices. */
    public int[] entriesWithin(int[] indices) {
        int[] kept = new int[rows.length];
        if (indices.length == size) {
            Arrays.setAll(kept, entry -> entry);
            return kept;
        }
        int[] places = places(indices);
        int count = 0;
        for (int entry = 0; entry < rows.length; entry++) {
            if (places[rows[entry]] >= 0 && places[columns[entry]] >= 0) {
                kept[count++] = entry;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /**
     * The pattern of the submatrix on the given distinct indices. Its entries are in the order of
     * {@link #entriesWithin}.
     */
    public Sparsity within(int[] indices) {
        int[] kept = entriesWithin(indices);
        int[] places = places(indices);
        Sparsity part = new Sparsity(indices.length, new int[kept.length], new int[kept.length]);
        for (int i = 0; i < kept.length; i++) {
            part.rows[i] = places[rows[kept[i]]];
            part.columns[i] = places[columns[kept[i]]];
        }
        return part;
    }

    /** For each row of the matrix, its position among the given indices, or -1 if it is not among them. */
    public int[] places(int[] indices) {
        int[] places = new int[size];
        Arrays.fill(places, -1);
        for (int i = 0; i < indices.length; i++) {
            places[indices[i]] = i;
        }
        return places;
    }

    /** Builds a pattern by numbering each distinct pair of a row and a column in order of first use. */
    public static final class Builder {
        private final int size;
        private final Map<Long, Integer> entries = new LinkedHashMap<>();

        public Builder(int size) {
            this.size = size;
        }

        /**
         * Returns the index of the entry at a row and column, and adds the entry if it is new. A negative row gives -1.
         */
        public int entry(int row, int column) {
            int next = entries.size();
            return row < 0 ? -1 : entries.computeIfAbsent((long) row * size + column, place -> next);
        }

        public Sparsity build() {
            return new Sparsity(
                    size,
                    entries.keySet().stream()
                            .mapToInt(place -> (int) (place / size))
                            .toArray(),
                    entries.keySet().stream()
                            .mapToInt(place -> (int) (place % size))
                            .toArray());
        }
    }
}
