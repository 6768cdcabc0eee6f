package org.episweep.jobs.store;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes the cells of one column of a part, one row after another. A writer takes only its own column's kind of cell. */
interface CellWriter {
    /** Writes a cell of a number or count column. NaN is stored as null. */
    default void writeNumber(double value) throws IOException {
        throw new IllegalStateException("this column does not hold numbers");
    }

    /** Writes a cell of a text, list or matrix column: a String, a double[], a double[][] or null. */
    default void writeObject(@Nullable Object value) throws IOException {
        throw new IllegalStateException("this column holds numbers");
    }
}
