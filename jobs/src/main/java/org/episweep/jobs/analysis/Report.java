package org.episweep.jobs.analysis;

import java.util.List;
import org.apache.spark.sql.Row;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** The result of an analysis, with notes on the method, on what was left out, and on why a value is missing. */
public record Report(List<String> header, List<List<@Nullable Object>> rows, List<String> notes) {
    /** The most rows that a report may have. */
    public static final int MAX_ROWS = 200_000;

    /** The rows of {@code points}, and how many of them are not ok. */
    record RowCounts(long stored, long notOk) {
        static RowCounts of(ResultViews views) {
            Row counts = views.query("SELECT count(*), count_if(status <> 'ok') FROM points")
                    .first();
            return new RowCounts(counts.getLong(0), counts.getLong(1));
        }

        /** The note on the rows that are not ok, without its full stop. */
        String leftOut() {
            return "Left out " + Words.count(notOk) + " of " + Words.count(stored, "row") + " as not ok";
        }
    }

    /** A number as a cell, with null for NaN. */
    public static @Nullable Double cell(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
