package org.episweep.jobs.plot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.jspecify.annotations.Nullable;

/**
 * Defines the Spark view {@code marks} over the view {@code plotted}. A mark is one point to draw, and
 * {@link MarkThinner} describes its columns.
 */
record MarksView(PlotRequest request) {
    /** The edges of the central 95% band and of the central 50% band, among the percentiles in the column {@code q}. */
    private static final List<String> SPREAD_EDGES = List.of("q[0]", "q[4]", "q[1]", "q[3]");

    /** Whether several columns for y are told apart by colour, as they are unless {@code --color} is given. */
    boolean yIsColor() {
        return request.mapping().y().size() > 1 && request.mapping().color() == null;
    }

    /** Whether several columns for y are told apart by dash, because {@code --color} has taken the colours. */
    boolean yIsDash() {
        return request.mapping().y().size() > 1 && request.mapping().color() != null;
    }

    /** The user's column for each of {@link MarkThinner#SERIES_KEYS}, or null where there is none. */
    List<@Nullable String> keyColumns() {
        PlotRequest.Mapping mapping = request.mapping();
        return Arrays.asList(facet(0), facet(1), mapping.color(), mapping.dash());
    }

    /** The number of bands, whose edges are the columns {@code edge0}, {@code edge1} and so on. */
    int bandCount() {
        return edges().size() / 2;
    }

    /**
     * Defines the view for the lines. With {@code --spread}, a mark is a median, and its column {@code pooled} counts
     * the values behind it.
     */
    void defineForLines(ResultViews views) {
        String rows = rowsQuery(request.mapping().y());
        // The percentiles are taken before any logarithm, which would lose the zeros.
        define(
                views,
                !request.mapping().layers().spread()
                        ? rows
                        : "SELECT *, q[2] AS value, x AS position, 0D AS z FROM (SELECT " + MarkThinner.SERIES_KEYS
                                + ", x, percentile(value, array(0.025D, 0.25D, 0.5D, 0.75D, 0.975D)) AS q,"
                                + " count(value) AS pooled FROM (" + rows + ") GROUP BY " + MarkThinner.SERIES_KEYS
                                + ", x)",
                edges());
    }

    /** Redefines the view for the observed points, each of which is kept once however many rows repeat it. */
    void defineForObserved(ResultViews views, String column) {
        define(views, "SELECT DISTINCT * FROM (" + rowsQuery(List.of(column)) + ")", List.of());
    }

    /** SQL for the lower and the upper edge of each band in turn. */
    private List<String> edges() {
        PlotRequest.Layers layers = request.mapping().layers();
        return layers.spread()
                ? SPREAD_EDGES
                : IntStream.range(0, layers.band().size())
                        .mapToObj(i -> "band" + i)
                        .toList();
    }

    /** Defines the view from a query, adding the y coordinates of each row's value and of its bands' edges. */
    private void define(ResultViews views, String rows, List<String> edges) {
        PlotRequest.Scale scale = request.look().y();
        views.query("SELECT *, " + scale.coordinateSql("value") + " AS y"
                        + IntStream.range(0, edges.size())
                                .mapToObj(i -> ", " + scale.edgeSql(edges.get(i)) + " AS edge" + i)
                                .collect(Collectors.joining())
                        + " FROM (" + rows + ")")
                .createOrReplaceTempView("marks");
    }

    /**
     * SQL with a row for each plotted row and each of these y columns. Where there are several, a column's index is its
     * colour or its dash.
     */
    private String rowsQuery(List<String> columns) {
        PlotRequest.Mapping mapping = request.mapping();
        String x = request.look().x().coordinateSql(request.look().x().valueSql(SparkTypes.quoted(mapping.x())));
        String label = mapping.marks().label();
        List<String> band = mapping.layers().band();
        return IntStream.range(0, columns.size())
                .mapToObj(i -> "SELECT " + keySql(facet(0)) + " AS facet0, " + keySql(facet(1)) + " AS facet1, "
                        + (yIsColor() ? i : keySql(mapping.color())) + " AS color, "
                        + (yIsDash() ? i : keySql(mapping.dash())) + " AS dash, "
                        + x + " AS x, " + request.look().y().valueSql(SparkTypes.quoted(columns.get(i))) + " AS value, "
                        + (mapping.z() == null
                                ? "0D"
                                : request.look().z().coordinateSql(SparkTypes.quoted(mapping.z())))
                        + " AS z, "
                        + (mapping.order() == null ? x : asDouble(mapping.order())) + " AS position"
                        + (band.isEmpty()
                                ? ""
                                : ", " + asDouble(band.get(0)) + " AS band0, " + asDouble(band.get(1)) + " AS band1")
                        + (label == null ? "" : ", " + SparkTypes.quoted(label) + " AS label") + " FROM plotted")
                .collect(Collectors.joining(" UNION ALL "));
    }

    /** The column of the first or second {@code --facet}, or null if there are fewer. */
    private @Nullable String facet(int index) {
        return index < request.mapping().facets().size()
                ? request.mapping().facets().get(index)
                : null;
    }

    /** SQL for one of a series' keys, which is null throughout if no column sets it. */
    private static String keySql(@Nullable String column) {
        return column == null ? "CAST(NULL AS INT)" : SparkTypes.quoted(column);
    }

    private static String asDouble(String column) {
        return "CAST(" + SparkTypes.quoted(column) + " AS DOUBLE)";
    }
}
