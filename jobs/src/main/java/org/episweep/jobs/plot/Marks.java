package org.episweep.jobs.plot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.jspecify.annotations.Nullable;

/** Makes the view {@code marks} that {@link Reduction} reads, from the view {@code plotted}. */
record Marks(PlotRequest request) {
    private static final List<String> SPREAD_EDGES = List.of("q[0]", "q[4]", "q[1]", "q[3]");

    boolean yIsColor() {
        return request.mapping().y().size() > 1 && request.mapping().color() == null;
    }

    boolean yIsDash() {
        return request.mapping().y().size() > 1 && request.mapping().color() != null;
    }

    /** The column behind each of {@link Reduction#KEYS}, or null. */
    List<@Nullable String> keyColumns() {
        PlotRequest.Mapping mapping = request.mapping();
        return Arrays.asList(facet(0), facet(1), mapping.color(), mapping.dash());
    }

    /** The number of bands, whose edges are the columns {@code edge0}, {@code edge1} and so on. */
    int bands() {
        return edges().size() / 2;
    }

    /** The marks of the lines. With --spread, the column {@code pooled} counts the values behind each. */
    void openLines(ResultViews views) {
        String rows = rows(request.mapping().y());
        // Of the values and not of their coordinates, since a log scale would lose the zeros.
        open(
                views,
                !request.mapping().layers().spread()
                        ? rows
                        : "SELECT *, q[2] AS value, x AS o, 0D AS z FROM (SELECT " + Reduction.KEYS
                                + ", x, percentile(value, array(0.025D, 0.25D, 0.5D, 0.75D, 0.975D)) AS q,"
                                + " count(value) AS pooled FROM (" + rows + ") GROUP BY " + Reduction.KEYS + ", x)",
                edges());
    }

    void openObserved(ResultViews views, String column) {
        open(views, "SELECT DISTINCT * FROM (" + rows(List.of(column)) + ")", List.of());
    }

    private List<String> edges() {
        PlotRequest.Layers layers = request.mapping().layers();
        return layers.spread()
                ? SPREAD_EDGES
                : IntStream.range(0, layers.band().size())
                        .mapToObj(i -> "band" + i)
                        .toList();
    }

    private void open(ResultViews views, String rows, List<String> edges) {
        PlotRequest.Scale scale = request.look().y();
        views.query("SELECT *, " + scale.coordinateOf("value") + " AS y"
                        + IntStream.range(0, edges.size())
                                .mapToObj(i -> ", " + scale.edgeOf(edges.get(i)) + " AS edge" + i)
                                .collect(Collectors.joining())
                        + " FROM (" + rows + ")")
                .createOrReplaceTempView("marks");
    }

    /** Several columns become rows, told apart by their number in whichever of colour and dash is free. */
    private String rows(List<String> columns) {
        PlotRequest.Mapping mapping = request.mapping();
        String x = request.look().x().coordinateOf(SparkTypes.quoted(mapping.x()));
        List<String> band = mapping.layers().band();
        return IntStream.range(0, columns.size())
                .mapToObj(i -> "SELECT " + key(facet(0)) + " AS facet0, " + key(facet(1)) + " AS facet1, "
                        + (yIsColor() ? i : key(mapping.color())) + " AS color, "
                        + (yIsDash() ? i : key(mapping.dash())) + " AS dash, "
                        + x + " AS x, " + number(columns.get(i)) + " AS value, "
                        + (mapping.z() == null ? "0D" : request.look().z().coordinateOf(SparkTypes.quoted(mapping.z())))
                        + " AS z, "
                        + (mapping.order() == null ? x : number(mapping.order())) + " AS o"
                        + (band.isEmpty()
                                ? ""
                                : ", " + number(band.get(0)) + " AS band0, " + number(band.get(1)) + " AS band1")
                        + " FROM plotted")
                .collect(Collectors.joining(" UNION ALL "));
    }

    private @Nullable String facet(int index) {
        return index < request.mapping().facets().size()
                ? request.mapping().facets().get(index)
                : null;
    }

    private static String key(@Nullable String column) {
        return column == null ? "CAST(NULL AS INT)" : SparkTypes.quoted(column);
    }

    private static String number(String column) {
        return "CAST(" + SparkTypes.quoted(column) + " AS DOUBLE)";
    }
}
