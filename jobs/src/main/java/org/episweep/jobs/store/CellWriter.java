package org.episweep.jobs.store;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes the cells of one column of a part, one row after another. */
sealed interface CellWriter permits EncodedCells, PlainNumberPages {
    /** Writes a cell of a number or count column. NaN is stored as null. */
    void writeNumber(double value) throws IOException;

    /** Writes a cell of a text, list or matrix column: a String, a double[], a double[][] or null. */
    void writeObject(@Nullable Object value);
}
