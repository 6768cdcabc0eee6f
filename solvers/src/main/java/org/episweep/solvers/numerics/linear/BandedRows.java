package org.episweep.solvers.numerics.linear;

import java.util.Arrays;

/**
 * The nonzero rows of a sparse matrix, packed for many products with vectors. The rows are grouped into panels of four,
 * and each panel is stored densely from its first nonzero column to its last. This is faster than a general sparse
 * product, because four sums in one loop do not wait for each other and there are fewer short loops. An instance is not
 * thread-safe.
 */
public final class BandedRows {
    private static final int ROWS_PER_PANEL = 4;

    private final int[] rows;
    private final int[] firstColumns;

    /** For each panel of four rows, its entries column after column. */
    private final double[][] panels;

    private final double[] sums;

    /** Packs a matrix, given one value for each entry of the sparsity pattern. Any further values are ignored. */
    public BandedRows(Sparsity sparsity, double[] values) {
        int[] places = new int[sparsity.size()];
        for (int entry = 0; entry < sparsity.entries(); entry++) {
            places[sparsity.row(entry)] |= values[entry] != 0 ? 1 : 0;
        }
        int[] found = new int[places.length];
        int count = 0;
        for (int row = 0; row < places.length; row++) {
            if (places[row] != 0) {
                found[count] = row;
                places[row] = count++;
            }
        }
        rows = Arrays.copyOf(found, count);
        panels = new double[(count + ROWS_PER_PANEL - 1) / ROWS_PER_PANEL][];
        sums = new double[ROWS_PER_PANEL * panels.length];
        firstColumns = new int[panels.length];
        Arrays.fill(firstColumns, places.length);
        int[] ends = new int[panels.length];
        for (int entry = 0; entry < sparsity.entries(); entry++) {
            if (values[entry] != 0) {
                int panel = places[sparsity.row(entry)] / ROWS_PER_PANEL;
                firstColumns[panel] = Math.min(firstColumns[panel], sparsity.column(entry));
                ends[panel] = Math.max(ends[panel], sparsity.column(entry) + 1);
            }
        }
        for (int panel = 0; panel < panels.length; panel++) {
            panels[panel] = new double[ROWS_PER_PANEL * (ends[panel] - firstColumns[panel])];
        }
        for (int entry = 0; entry < sparsity.entries(); entry++) {
            if (values[entry] != 0) {
                int place = places[sparsity.row(entry)];
                int column = sparsity.column(entry) - firstColumns[place / ROWS_PER_PANEL];
                panels[place / ROWS_PER_PANEL][ROWS_PER_PANEL * column + place % ROWS_PER_PANEL] += values[entry];
            }
        }
    }

    /** The indices of the nonzero rows, in ascending order. The caller must not change the array. */
    public int[] rows() {
        return rows;
    }

    /**
     * Multiplies the matrix by x, and returns the sum of the product's elements. Only the {@link #rows} of {@code out}
     * are written.
     */
    public double times(double[] x, double[] out) {
        for (int panel = 0; panel < panels.length; panel++) {
            double[] entries = panels[panel];
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            for (int at = 0, column = firstColumns[panel]; at < entries.length; at += ROWS_PER_PANEL) {
                double item = x[column++];
                a += entries[at] * item;
                b += entries[at + 1] * item;
                c += entries[at + 2] * item;
                d += entries[at + 3] * item;
            }
            sums[ROWS_PER_PANEL * panel] = a;
            sums[ROWS_PER_PANEL * panel + 1] = b;
            sums[ROWS_PER_PANEL * panel + 2] = c;
            sums[ROWS_PER_PANEL * panel + 3] = d;
        }
        double total = 0;
        for (int place = 0; place < rows.length; place++) {
            out[rows[place]] = sums[place];
            total += sums[place];
        }
        return total;
    }
}
