package org.episweep.solvers.numerics.linear;

import java.util.Arrays;

/**
 * The rows of a matrix that have entries, for many products with vectors. They are kept in fours, from the first column
 * of any to the last, since four sums at once do not wait for each other and short loops are dear.
 */
public final class BandedRows {
    private static final int TOGETHER = 4;

    private final int[] rows;
    private final int[] firstColumns;

    /** For each four rows, their entries column after column. */
    private final double[][] panels;

    private final double[] sums;

    /** Takes the first values, one for each entry of the sparsity. */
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
        panels = new double[(count + TOGETHER - 1) / TOGETHER][];
        sums = new double[TOGETHER * panels.length];
        firstColumns = new int[panels.length];
        Arrays.fill(firstColumns, places.length);
        int[] ends = new int[panels.length];
        for (int entry = 0; entry < sparsity.entries(); entry++) {
            if (values[entry] != 0) {
                int panel = places[sparsity.row(entry)] / TOGETHER;
                firstColumns[panel] = Math.min(firstColumns[panel], sparsity.column(entry));
                ends[panel] = Math.max(ends[panel], sparsity.column(entry) + 1);
            }
        }
        for (int panel = 0; panel < panels.length; panel++) {
            panels[panel] = new double[TOGETHER * (ends[panel] - firstColumns[panel])];
        }
        for (int entry = 0; entry < sparsity.entries(); entry++) {
            if (values[entry] != 0) {
                int place = places[sparsity.row(entry)];
                int column = sparsity.column(entry) - firstColumns[place / TOGETHER];
                panels[place / TOGETHER][TOGETHER * column + place % TOGETHER] += values[entry];
            }
        }
    }

    /** Those rows, ascending, which the caller must not change. */
    public int[] rows() {
        return rows;
    }

    /** Puts the product with x in those rows of {@code out}, and returns its total. */
    public double times(double[] x, double[] out) {
        for (int panel = 0; panel < panels.length; panel++) {
            double[] entries = panels[panel];
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            for (int at = 0, column = firstColumns[panel]; at < entries.length; at += TOGETHER) {
                double item = x[column++];
                a += entries[at] * item;
                b += entries[at + 1] * item;
                c += entries[at + 2] * item;
                d += entries[at + 3] * item;
            }
            sums[TOGETHER * panel] = a;
            sums[TOGETHER * panel + 1] = b;
            sums[TOGETHER * panel + 2] = c;
            sums[TOGETHER * panel + 3] = d;
        }
        double total = 0;
        for (int place = 0; place < rows.length; place++) {
            out[rows[place]] = sums[place];
            total += sums[place];
        }
        return total;
    }
}
