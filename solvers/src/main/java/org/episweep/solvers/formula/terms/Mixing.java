package org.episweep.solvers.formula.terms;

import org.episweep.solvers.numerics.VectorCode;

/** A square matrix in a program's slots, and where it is not zero, so that sparse travel costs only what it holds. */
public final class Mixing {
    /** Up to this size, generated code multiplies by the whole matrix, zeros and all. */
    static final int SMALL = 24;

    private final int first;
    private final int size;
    private final int[] rowStarts;
    private final int[] columns;
    private final boolean full;
    private final double[] byColumn;

    /** @param fixed whether the slots already hold the only values that it will have */
    Mixing(double[] slots, int first, int size, boolean fixed) {
        this.first = first;
        this.size = size;
        rowStarts = new int[size + 1];
        int count = 0;
        for (int i = 0; i < size * size; i++) {
            count += !fixed || slots[first + i] != 0 ? 1 : 0;
        }
        columns = new int[count];
        for (int row = 0, next = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                if (!fixed || slots[first + row * size + column] != 0) {
                    columns[next++] = column;
                }
            }
            rowStarts[row + 1] = next;
        }
        full = size >= 4 && 2 * count > size * size;
        byColumn = new double[fixed && size >= VectorCode.WIDEST / 2 && (full || size <= SMALL) ? size * size : 0];
        for (int row = 0; row < size && byColumn.length > 0; row++) {
            for (int column = 0; column < size; column++) {
                byColumn[column * size + row] = slots[slot(row, column)];
            }
        }
    }

    /** The first of a row's entries. They end where the next row's start. */
    public int start(int row) {
        return rowStarts[row];
    }

    public int column(int entry) {
        return columns[entry];
    }

    public int slot(int row, int column) {
        return first + row * size + column;
    }

    /** Multiplies an array of the shape [outer][size][inner] along its middle axis. Generated code calls it. */
    public void apply(double[] slots, int from, int to, int outer, int inner) {
        for (int block = 0; block < outer * size * inner; block += size * inner) {
            for (int start = block; full && start < block + inner; start++) {
                for (int row = 0; row < size; row += 4) {
                    int top = Math.min(row, size - 4);
                    fourRows(top, slots, from + start, to + start + top * inner, inner);
                }
            }
            for (int row = 0; row < size && !full; row++) {
                int start = block;
                for (; start + 4 <= block + inner; start += 4) {
                    fourAbreast(row, slots, from + start, to + start + row * inner, inner);
                }
                for (; start < block + inner; start++) {
                    slots[to + start + row * inner] = times(row, slots, from + start, inner);
                }
            }
        }
    }

    /** Whether {@link #apply} multiplies by the zeros too. Generated code calls it. */
    public boolean isFull() {
        return full;
    }

    /** A fixed matrix that is small or {@link #isFull}, column after column. Generated code calls it. */
    public double[] byColumn() {
        return byColumn;
    }

    double times(int row, double[] slots, int from, int stride) {
        double sum = 0;
        for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
            sum += slots[slot(row, columns[entry])] * slots[from + columns[entry] * stride];
        }
        return sum;
    }

    /** One row for four adjacent elements, which share its entries and a line of the cache. */
    private void fourAbreast(int row, double[] slots, int from, int to, int stride) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
            double weight = slots[slot(row, columns[entry])];
            int item = from + columns[entry] * stride;
            a += weight * slots[item];
            b += weight * slots[item + 1];
            c += weight * slots[item + 2];
            d += weight * slots[item + 3];
        }
        slots[to] = a;
        slots[to + 1] = b;
        slots[to + 2] = c;
        slots[to + 3] = d;
    }

    /** Four sums at once do not wait for each other, and read the array once. */
    private void fourRows(int row, double[] slots, int from, int to, int stride) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int at = slot(row, 0), end = at + size, item = from; at < end; at++, item += stride) {
            double x = slots[item];
            a += slots[at] * x;
            b += slots[at + size] * x;
            c += slots[at + 2 * size] * x;
            d += slots[at + 3 * size] * x;
        }
        slots[to] = a;
        slots[to + stride] = b;
        slots[to + 2 * stride] = c;
        slots[to + 3 * stride] = d;
    }
}
