package org.episweep.solvers.formula.terms;

import org.episweep.solvers.backend.VectorCode;
import org.jspecify.annotations.Nullable;

/**
 * A square matrix, such as a contact or travel matrix, that is stored in a program's slots, either row after row or by a
 * {@link SparsePattern}. The positions of its nonzero entries are kept in compressed sparse row form, so that a product with a sparse matrix skips the
 * zeros.
 *
 * <p>The products are written by hand because they work in place on the slots, and must add in the same order as
 * generated code.
 */
public final class Mixing {
    /** Up to this number of rows, generated code multiplies by the whole matrix, including its zeros. */
    static final int MAX_SMALL_SIZE = 24;

    /** The matrix of a product: the term that holds its entries, and their pattern if it is sparse. */
    record Operand(Term entries, @Nullable SparsePattern pattern) {
        static Operand of(Term product) {
            return new Operand(product.part(0), product.pattern());
        }

        /** Whether the nonzero entries are found from their values, and so again whenever those change. */
        boolean isIndexedByValue() {
            return pattern == null && !entries.varies();
        }
    }

    private final int firstSlot;
    private final int size;
    private final int[] rowStarts;
    private final int[] columns;
    /** For each entry, how far its slot is from the first. */
    private final int[] places;

    private final boolean full;
    private final boolean fixed;
    private double[] byColumn = {};
    private @Nullable DenseProduct vectorProduct;

    /**
     * Indexes the matrix with {@code size} rows that starts at slot {@code first}.
     *
     * @param fixed whether the slots already hold the matrix's final values; if not, every entry is treated as nonzero
     */
    Mixing(double[] slots, int first, int size, boolean fixed) {
        this.firstSlot = first;
        this.size = size;
        this.fixed = fixed;
        rowStarts = new int[size + 1];
        int count = 0;
        for (int i = 0; i < size * size; i++) {
            count += !fixed || slots[first + i] != 0 ? 1 : 0;
        }
        columns = new int[count];
        places = new int[count];
        for (int row = 0, next = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                if (!fixed || slots[first + row * size + column] != 0) {
                    places[next] = row * size + column;
                    columns[next++] = column;
                }
            }
            rowStarts[row + 1] = next;
        }
        full = size >= 4 && 2 * count > size * size;
    }

    /** Takes the sparse matrix whose entries start at slot {@code first}. */
    Mixing(int first, SparsePattern pattern) {
        firstSlot = first;
        rowStarts = pattern.rowStarts;
        columns = pattern.columns;
        places = pattern.places;
        size = rowStarts.length - 1;
        fixed = false;
        full = false;
    }

    /** The index of a row's first nonzero entry. The row's entries end just before {@code start(row + 1)}. */
    public int start(int row) {
        return rowStarts[row];
    }

    /** The column of the nonzero entry with the given index. */
    public int column(int entry) {
        return columns[entry];
    }

    /** The slot of the nonzero entry with the given index. */
    public int slot(int entry) {
        return firstSlot + places[entry];
    }

    /** The slot that holds the value at a row and column of a matrix that is stored whole. */
    private int slot(int row, int column) {
        return firstSlot + row * size + column;
    }

    /**
     * Multiplies the matrix by an array of the shape [outer][size][inner], along the array's middle axis. The array
     * starts at slot {@code from} and the result at slot {@code to}. Generated code calls this method by name.
     */
    public void apply(double[] slots, int from, int to, int outer, int inner) {
        for (int block = 0; block < outer * size * inner; block += size * inner) {
            for (int start = block; full && start < block + inner; start++) {
                for (int row = 0; row < size; row += 4) {
                    int top = Math.min(row, size - 4);
                    fourRowsTimesVector(top, slots, from + start, to + start + top * inner, inner);
                }
            }
            for (int row = 0; row < size && !full; row++) {
                int start = block;
                for (; start + 4 <= block + inner; start += 4) {
                    rowTimesFourVectors(row, slots, from + start, to + start + row * inner, inner);
                }
                for (; start < block + inner; start++) {
                    slots[to + start + row * inner] = rowTimesVector(row, slots, from + start, inner);
                }
            }
        }
    }

    /**
     * Multiplies the whole matrix, zeros included, by {@code count} consecutive vectors. The matrix must be small, with at least
     * {@link VectorCode#WIDEST} rows. Generated code calls this method by name.
     */
    public void applyDense(double[] slots, int from, int to, int count) {
        for (int start = 0; start < count * size; start += size) {
            if (vectorProduct != null) {
                vectorProduct.multiply(byColumn, size, slots, from + start, to + start);
                continue;
            }
            for (int row = 0; row < size; row += 4) {
                int top = Math.min(row, size - 4);
                fourRowsTimesVector(top, slots, from + start, to + start + top, 1);
            }
        }
    }

    /** Makes {@link #applyDense} use vector code from now on, unless the matrix varies. */
    void useVectorProduct(DenseProduct product, double[] slots) {
        prepareForVectors(slots);
        vectorProduct = byColumn.length > 0 ? product : null;
    }

    /**
     * Whether the matrix is dense enough that {@link #apply} multiplies by its zeros too. Generated code calls this
     * method by name.
     */
    public boolean isFull() {
        return full;
    }

    /** The entries column after column, once {@link #prepareForVectors} has copied them. Vector code calls this method by name. */
    public double[] byColumn() {
        return byColumn;
    }

    /**
     * Copies the entries column after column, if vector code will read them. The copy is not made on first use, because
     * that rare branch would make HotSpot discard the compiled vector code.
     */
    void prepareForVectors(double[] slots) {
        if (byColumn.length == 0 && fixed && size >= VectorCode.NARROWEST && (full || size <= MAX_SMALL_SIZE)) {
            byColumn = new double[size * size];
            for (int row = 0; row < size; row++) {
                for (int column = 0; column < size; column++) {
                    byColumn[column * size + row] = slots[slot(row, column)];
                }
            }
        }
    }

    /**
     * The dot product of one row with the vector whose elements start at slot {@code from} and are {@code stride}
     * apart.
     */
    double rowTimesVector(int row, double[] slots, int from, int stride) {
        double sum = 0;
        for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
            sum += slots[slot(entry)] * slots[from + columns[entry] * stride];
        }
        return sum;
    }

    /** Multiplies one sparse row by four adjacent vectors at once, which share the row's entries and a cache line. */
    private void rowTimesFourVectors(int row, double[] slots, int from, int to, int stride) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
            double weight = slots[slot(entry)];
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

    /**
     * Multiplies four consecutive dense rows by one vector. The four sums do not wait for each other, and the vector is
     * read once.
     */
    private void fourRowsTimesVector(int row, double[] slots, int from, int to, int stride) {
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
