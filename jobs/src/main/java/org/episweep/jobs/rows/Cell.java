package org.episweep.jobs.rows;

import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** One cell of a table file, with what the file says about its type. */
sealed interface Cell {
    /** The cell as a CSV file would show it, without quotes or padding. An empty cell gives "". */
    String text();

    /** A cell of a CSV file. Quotes are the only hint of its type, since R quotes text and leaves numbers bare. */
    record Text(String text, boolean quoted) implements Cell {}

    /**
     * A cell of a Parquet file.
     *
     * @param value null, a Long, a Double, a String, or a List of such values
     */
    record Typed(@Nullable Object value) implements Cell {
        @Override
        public String text() {
            if (value instanceof Double number) {
                return number.isNaN() ? "" : Words.number(number);
            }
            return value == null ? "" : value.toString();
        }
    }

    /** The cell as a column's name, on one line. A spreadsheet may have wrapped it over several. */
    default String asName() {
        return text().strip().replaceAll("\\s*\\R\\s*|\\t", " ");
    }

    default boolean quoted() {
        return false;
    }
}
