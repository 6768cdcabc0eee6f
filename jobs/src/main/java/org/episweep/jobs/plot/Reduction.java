package org.episweep.jobs.plot;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.ResultViews;

/**
 * Cuts the view {@code marks} down to what a picture can show, before the driver sees it. Its columns are the keys of a
 * series, the coordinates {@code x}, {@code y} and {@code z}, and {@code o}, the order along a line.
 */
final class Reduction {
    static final String KEYS = "facet0, facet1, color, dash";

    private static final int MAX_MARKS = 200_000;
    private static final int MAX_BINS = 2000;
    private static final int MAX_CELLS_ACROSS = 250;

    private final ResultViews views;
    private final int seriesCount;
    private final Row extent;

    Reduction(ResultViews views, int seriesCount) {
        this.views = views;
        this.seriesCount = seriesCount;
        extent = views.query("SELECT count(*), count(x + y + z), min(x), max(x), min(y), max(y), min(o), max(o),"
                        + " approx_count_distinct(x, 0.02), approx_count_distinct(y, 0.02) FROM marks")
                .first();
    }

    long marks() {
        return extent.getLong(0);
    }

    /** The marks that have all their coordinates. */
    long drawable() {
        return extent.getLong(1);
    }

    /** Keeps the ends and extremes of each stretch, so that no peak is lost, and a gap where a stretch has one. */
    List<Row> lines() {
        int bins = Math.max(50, Math.min(MAX_BINS, MAX_MARKS / 4 / seriesCount));
        if (marks() <= 4L * bins * seriesCount) {
            return collect("SELECT " + KEYS + ", x, y FROM marks WHERE o IS NOT NULL ORDER BY o");
        }
        String kept = Stream.of(
                        "min_by(%s, x)",
                        "max_by(%s, x)", "min_by(%s, y)", "max_by(%s, y)", "min_by(%s, if(y IS NULL, o, NULL))")
                .map(choice -> choice.formatted("struct(o, x, y)"))
                .collect(Collectors.joining(", "));
        return collect("SELECT " + KEYS + ", mark.x, mark.y FROM (SELECT " + KEYS + ", array_distinct(array(" + kept
                + ")) AS kept"
                + " FROM marks WHERE o IS NOT NULL GROUP BY " + KEYS + ", " + range(6).binOf("o", bins)
                + ") LATERAL VIEW explode(kept) AS mark WHERE mark IS NOT NULL ORDER BY mark.o");
    }

    /** Keeps one point of those that would be drawn on top of each other. */
    List<Row> points() {
        if (marks() <= MAX_MARKS / 4) {
            return collect("SELECT " + KEYS + ", x, y FROM marks WHERE x + y IS NOT NULL ORDER BY x, y");
        }
        int bins = (int) Math.sqrt((double) MAX_MARKS / 2 / seriesCount);
        return collect("SELECT " + KEYS + ", min(x), min_by(y, x) FROM marks WHERE x + y IS NOT NULL GROUP BY " + KEYS
                + ", " + range(2).binOf("x", bins) + ", " + range(4).binOf("y", bins) + " ORDER BY 5, 6");
    }

    /** The outline of a band between two more columns of the marks. */
    List<Row> band(String low, String high) {
        String stretch = marks() <= MAX_MARKS / 4
                ? "x"
                : range(2).binOf("x", Math.max(50, Math.min(MAX_BINS, MAX_MARKS / 4 / seriesCount)));
        return collect("SELECT " + KEYS + ", avg(x), min(" + low + "), max(" + high
                + ") FROM marks WHERE x IS NOT NULL GROUP BY " + KEYS + ", " + stretch + " ORDER BY 5");
    }

    /** Averages over bins along an axis that has too many values, or that was sampled. */
    List<Row> cells() {
        double perPanel = (double) marks() / seriesCount;
        boolean scattered = Math.min(extent.getLong(8), extent.getLong(9)) > perPanel / 2 && perPanel > 16;
        int bins = (int) Math.min(
                MAX_CELLS_ACROSS / Math.sqrt(Math.max(1, seriesCount / 4.0)),
                scattered ? Math.sqrt(perPanel) / 3 + 1 : Double.MAX_VALUE);
        return collect("SELECT " + KEYS + ", " + centre("x", 2, 8, bins) + ", " + centre("y", 4, 9, bins)
                + ", avg(z) FROM marks WHERE x + y IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6");
    }

    private String centre(String coordinate, int rangeAt, int distinctAt, int bins) {
        Extent range = range(rangeAt);
        return extent.getLong(distinctAt) <= 1.3 * bins
                ? coordinate + " + 0D"
                : range.low() + "D + (" + range.binOf(coordinate, bins) + " + 0.5D) * " + range.length() / bins + "D";
    }

    private Extent range(int at) {
        return Extent.around(
                IntStream.of(at, at + 1).filter(i -> !extent.isNullAt(i)).mapToDouble(extent::getDouble));
    }

    private List<Row> collect(String sql) {
        return views.query(sql).collectAsList();
    }
}
