package org.episweep.jobs.store;

import java.nio.charset.StandardCharsets;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Writes one column's cells with their repetition and definition levels, which skips Parquet's record assembly. Each
 * optional or repeated field on the way to a value adds one to its definition level.
 */
final class CellWriter {
    private final ValueType type;
    private final ColumnWriter column;
    private String lastText = "";
    private Binary lastBytes = Binary.EMPTY;

    CellWriter(ValueType type, ColumnWriter column) {
        this.type = type;
        this.column = column;
    }

    /** Writes a number or a count, with NaN for null. */
    void number(double value) {
        if (!Cells.isStorable(type, value)) {
            column.writeNull(0, 0);
        } else if (type == ValueType.COUNT) {
            column.write((long) value, 0, 1);
        } else {
            column.write(value, 0, 1);
        }
    }

    /** Writes a String, a double[] or a double[][]. */
    void object(@Nullable Object value) {
        if (value instanceof String text) {
            if (!text.equals(lastText)) {
                lastText = text;
                lastBytes = Binary.fromConstantByteArray(text.getBytes(StandardCharsets.UTF_8));
            }
            column.write(lastBytes, 0, 1);
        } else if (value instanceof double[] items) {
            list(items, 0, 1);
        } else if (value instanceof double[][] rows && rows.length > 0) {
            for (int row = 0; row < rows.length; row++) {
                list(rows[row], row == 0 ? 0 : 1, 2);
            }
        } else {
            column.writeNull(0, value == null ? 0 : 1);
        }
    }

    private void list(double[] items, int firstRepetition, int depth) {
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
