package org.episweep.solvers.numerics.linear;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Where a square matrix may be nonzero. Its values are a separate array, in the order of these entries. */
public final class Sparsity {
    private final int[] rows;
    private final int[] columns;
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

    /** Adds the matrix times x to {@code out}. */
    public void addProduct(double[] values, double[] x, double[] out) {
        for (int entry = 0; entry < rows.length; entry++) {
            out[rows[entry]] += values[entry] * x[columns[entry]];
        }
    }

    public Sparsity transposed() {
        return new Sparsity(size, columns, rows);
    }

    /** The entries whose row and column are both among these distinct indices. */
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

    /** The part of the matrix on these distinct indices, with the entries of {@link #entriesWithin}. */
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

    /** Where each index is among these, or -1. */
    public int[] places(int[] indices) {
        int[] places = new int[size];
        Arrays.fill(places, -1);
        for (int i = 0; i < indices.length; i++) {
            places[indices[i]] = i;
        }
        return places;
    }

    /** Collects the places of a matrix's entries, each once. */
    public static final class Builder {
        private final int size;
        private final Map<Long, Integer> entries = new LinkedHashMap<>();

        public Builder(int size) {
            this.size = size;
        }

        /** The entry at this place, or -1 if the row is. */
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
