package org.episweep.jobs.analysis;

import java.util.List;
import org.apache.spark.sql.Row;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** The result of an analysis, with notes on the method, on what was left out, and on why a value is missing. */
public record Report(List<String> header, List<List<@Nullable Object>> rows, List<String> notes) {
    /** The most rows that a report may have. */
    public static final int MAX_ROWS = 200_000;

    /** The note on the rows of {@code points} that are not ok. */
    static String noteOnStatus(ResultViews views) {
        Row points = views.query("SELECT count(*), count_if(status <> 'ok') FROM points")
                .first();
        return "Left out " + Words.count(points.getLong(1)) + " of " + Words.count(points.getLong(0), "row")
                + " as not ok.";
    }

    /** A number as a cell, with null for NaN. */
    public static @Nullable Double cell(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
