package org.episweep.jobs.store;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Passes one column's cells to Parquet's encoder, with their repetition and definition levels. This is faster than
 * Parquet's record-by-record writer. Each optional or repeated field on the way to a value adds one to its definition
 * level, so the levels here must match {@link ParquetSchemas}.
 */
final class EncodedCells implements CellWriter {
    private static final int MAX_ENCODED_TEXTS = 2048;

    private final ValueType type;
    private final ColumnWriter column;
    /** The bytes of recent texts, since a column of labels repeats a few of them. */
    private final Map<String, Binary> encodedTexts = new HashMap<>();

    EncodedCells(ValueType type, ColumnWriter column) {
        this.type = type;
        this.column = column;
    }

    @Override
    public void writeNumber(double value) {
        if (!Cells.isStorable(type, value)) {
            column.writeNull(0, 0);
        } else if (type == ValueType.COUNT) {
            column.write((long) value, 0, 1);
        } else {
            column.write(value, 0, 1);
        }
    }

    @Override
    public void writeObject(@Nullable Object value) {
        if (value instanceof String text) {
            column.write(encoded(text), 0, 1);
        } else if (value instanceof double[] items) {
            writeList(items, 0, 1);
        } else if (value instanceof double[][] rows && rows.length > 0) {
            for (int row = 0; row < rows.length; row++) {
                writeList(rows[row], row == 0 ? 0 : 1, 2);
            }
        } else {
            column.writeNull(0, value == null ? 0 : 1);
        }
    }

    private Binary encoded(String text) {
        Binary bytes = encodedTexts.get(text);
        if (bytes == null) {
            if (encodedTexts.size() == MAX_ENCODED_TEXTS) {
                encodedTexts.clear();
            }
            bytes = Binary.fromConstantByteArray(text.getBytes(StandardCharsets.UTF_8));
            encodedTexts.put(text, bytes);
        }
        return bytes;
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
