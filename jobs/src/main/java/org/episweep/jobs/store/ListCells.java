package org.episweep.jobs.store;

import org.apache.parquet.column.ColumnWriter;
import org.jspecify.annotations.Nullable;

/**
 * Passes the cells of a list or matrix column to Parquet's column writer, with their repetition and definition levels. Each
 * optional or repeated field on the way to a value adds one to its definition level, so the levels here must match
 * {@link ParquetSchemas}.
 */
final class ListCells implements CellWriter {
    private final ColumnWriter column;

    ListCells(ColumnWriter column) {
        this.column = column;
    }

    @Override
    public void writeObject(@Nullable Object value) {
        if (value instanceof double[] items) {
            writeList(items, 0, 1);
        } else if (value instanceof double[][] rows && rows.length > 0) {
            for (int row = 0; row < rows.length; row++) {
                writeList(rows[row], row == 0 ? 0 : 1, 2);
            }
        } else {
            column.writeNull(0, value == null ? 0 : 1);
        }
    }

    /**
     * Writes a list of numbers, in which NaN is stored as null.
     *
     * @param firstRepetition the repetition level of the first item: 0 to begin a cell, and 1 to begin a later row of a
     *     matrix
     * @param depth 1 for a list, and 2 for a row of a matrix
     */
    private void writeList(double[] items, int firstRepetition, int depth) {
        if (items.length == 0) {
            column.writeNull(firstRepetition, 2 * depth - 1);
        }
        for (int i = 0; i < items.length; i++) {
            int repetition = i == 0 ? firstRepetition : depth;
            if (Double.isNaN(items[i])) {
                column.writeNull(repetition, 2 * depth);
            } else {
                column.write(items[i], repetition, 2 * depth + 1);
            }
        }
    }
}
