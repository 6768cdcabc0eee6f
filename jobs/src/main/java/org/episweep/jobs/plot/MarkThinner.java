package org.episweep.jobs.plot;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.plot.figure.Extent;

/**
 * Thins the Spark view {@code marks} down to what a picture can show, so that the driver never holds all the rows.
 *
 * <p>The view has the columns {@link #SERIES_KEYS}, the coordinates {@code x}, {@code y} and {@code z}, and {@code position},
 * which orders the marks along a line. The rows that are returned start with the keys.
 */
final class MarkThinner {
    /** The columns that together say which series a mark belongs to. */
    static final String SERIES_KEYS = "facet0, facet1, color, dash";

    /** About the most marks that reach the driver. More would take longer to draw and would not show. */
    private static final int MAX_MARKS = 200_000;

    private static final int MIN_BINS = 50;
    private static final int MAX_BINS = 2000;
    private static final int MAX_CELLS_ACROSS = 250;

    /** An axis keeps its own values up to this many times the bins, which allows for their count being approximate. */
    private static final double SLACK_BEFORE_BINNING = 1.3;

    private final ResultViews views;
    private final int seriesCount;

    /** The counts and the ranges of the marks, by column name. */
    private final Row summary;

    MarkThinner(ResultViews views, int seriesCount) {
        this.views = views;
        this.seriesCount = seriesCount;
        summary = views.query("""
                SELECT count(*) AS marks, count(x + y + z) AS drawable,
                       min(x) AS min_x, max(x) AS max_x, min(y) AS min_y, max(y) AS max_y,
                       min(position) AS min_position, max(position) AS max_position,
                       approx_count_distinct(x, 0.02) AS distinct_x, approx_count_distinct(y, 0.02) AS distinct_y
                FROM marks
                """).first();
    }

    long markCount() {
        return count("marks");
    }

    /** The number of marks that have all their coordinates. */
    long drawableCount() {
        return count("drawable");
    }

    /**
     * The x and y of the lines, in order. A long line is cut into bins, and each bin keeps its extremes in x and in y, so
     * that no peak is lost. A bin with a missing y keeps that too, so that the gap shows.
     */
    List<Row> lines() {
        int bins = binsAlongLine();
        if (markCount() <= 4L * bins * seriesCount) {
            return collect("SELECT " + SERIES_KEYS + ", x, y FROM marks WHERE position IS NOT NULL ORDER BY position");
        }
        String kept = Stream.of(
                        "min_by(%s, x)",
                        "max_by(%s, x)", "min_by(%s, y)", "max_by(%s, y)", "min_by(%s, if(y IS NULL, position, NULL))")
                .map(choice -> choice.formatted("struct(position, x, y)"))
                .collect(Collectors.joining(", "));
        return collect("SELECT " + SERIES_KEYS + ", mark.x, mark.y FROM (SELECT " + SERIES_KEYS
                + ", array_distinct(array(" + kept
                + ")) AS kept"
                + " FROM marks WHERE position IS NOT NULL GROUP BY " + SERIES_KEYS + ", " + binOf("position", bins)
                + ") LATERAL VIEW explode(kept) AS mark WHERE mark IS NOT NULL ORDER BY mark.position");
    }

    /** The x and y of a scatter plot. If there are many points, only one is kept in each cell of a fine grid. */
    List<Row> points() {
        if (markCount() <= MAX_MARKS / 4) {
            return collect("SELECT " + SERIES_KEYS + ", x, y FROM marks WHERE x + y IS NOT NULL ORDER BY x, y");
        }
        int bins = (int) Math.sqrt((double) MAX_MARKS / 2 / seriesCount);
        return collect("SELECT " + SERIES_KEYS + ", min(x), min_by(y, x) FROM marks WHERE x + y IS NOT NULL GROUP BY "
                + SERIES_KEYS + ", " + binOf("x", bins) + ", " + binOf("y", bins) + " ORDER BY 5, 6");
    }

    /** The x and the lower and upper edges of a band between two of the view's columns. A long band is binned along x. */
    List<Row> band(String low, String high) {
        String stretch = markCount() <= MAX_MARKS / 4 ? "x" : binOf("x", binsAlongLine());
        return collect("SELECT " + SERIES_KEYS + ", avg(x), min(" + low + "), max(" + high
                + ") FROM marks WHERE x IS NOT NULL GROUP BY " + SERIES_KEYS + ", " + stretch + " ORDER BY 5");
    }

    /** The x, y and z of a heat map's cells. Along an axis that has too many values or was sampled, z is averaged in bins. */
    List<Row> cells() {
        double perPanel = (double) markCount() / seriesCount;
        boolean scattered = Math.min(count("distinct_x"), count("distinct_y")) > perPanel / 2 && perPanel > 16;
        int bins = (int) Math.min(
                MAX_CELLS_ACROSS / Math.sqrt(Math.max(1, seriesCount / 4.0)),
                scattered ? Math.sqrt(perPanel) / 3 + 1 : Double.MAX_VALUE);
        return collect("SELECT " + SERIES_KEYS + ", " + centre("x", bins) + ", " + centre("y", bins)
                + ", avg(z) FROM marks WHERE x + y IS NOT NULL GROUP BY 1, 2, 3, 4, 5, 6");
    }

    /** SQL for the centre of a mark's cell along x or y: its own coordinate if there are few, or else its bin's middle. */
    private String centre(String coordinate, int bins) {
        Extent range = range(coordinate);
        return count("distinct_" + coordinate) <= SLACK_BEFORE_BINNING * bins
                ? coordinate + " + 0D"
                : range.low() + "D + (" + range.binOf(coordinate, bins) + " + 0.5D) * " + range.length() / bins + "D";
    }

    /** The number of bins for each line or band, such that four marks from each bin of each series fit the limit. */
    private int binsAlongLine() {
        return Math.max(MIN_BINS, Math.min(MAX_BINS, MAX_MARKS / 4 / seriesCount));
    }

    /** SQL for the index of a mark's bin, when a column's whole range is cut into equal bins. */
    private String binOf(String column, int bins) {
        return range(column).binOf(column, bins);
    }

    private Extent range(String column) {
        return Extent.around(IntStream.of(summary.fieldIndex("min_" + column), summary.fieldIndex("max_" + column))
                .filter(field -> !summary.isNullAt(field))
                .mapToDouble(summary::getDouble));
    }

    private long count(String name) {
        return summary.getLong(summary.fieldIndex(name));
    }

    private List<Row> collect(String sql) {
        return views.query(sql).collectAsList();
    }
}
