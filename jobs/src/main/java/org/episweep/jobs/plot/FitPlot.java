package org.episweep.jobs.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.data.ConditionColumns;
import org.episweep.jobs.plot.figure.Marks;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.schemas.Column;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.PredictionSource;

/**
 * Chooses the default figure for a {@code fit} table: the data as points over the model's expected values, with panels
 * and colours for whatever else varies.
 */
public final class FitPlot {
    /** The most values that a second facet may have, since its panels stand side by side. */
    private static final int MAX_PANEL_COLUMNS = 6;

    private FitPlot() {}

    /** The default column for x: the data's dates, or else their last numeric key, such as the time, or else their last numeric condition, or else the first key. */
    public static String x(Manifest manifest) {
        List<Column> keys = keys(manifest);
        if (keys.stream().map(Column::name).toList().containsAll(List.of(PredictionSource.TIME, "date"))) {
            return "date";
        }
        return Stream.of(false, true)
                .flatMap(condition -> keys.stream()
                        .filter(key -> key.type().isNumeric() && ConditionColumns.isCondition(key) == condition)
                        .reduce((earlier, later) -> later)
                        .stream())
                .findFirst()
                .orElse(keys.get(0))
                .name();
    }

    private static List<Column> keys(Manifest manifest) {
        return PredictionSource.keysOf(ResultViews.table(manifest, FitTable.NAME));
    }

    /** The user's layers, with the observed points and the band from {@code low} to {@code high} as defaults. */
    public static PlotRequest.Layers layers(PlotRequest.Layers given) {
        return new PlotRequest.Layers(
                given.band().isEmpty() && !given.spread() ? List.of("low", "high") : given.band(),
                given.spread(),
                Objects.requireNonNullElse(given.observed(), "observed"));
    }

    /**
     * Completes a request by showing each key or sweep dimension that varies and is not yet on the plot. Up to two get
     * panels, and one more gets the colours. Each panel has its own vertical scale. Over whole numbers, such as the cases in a
     * household, each count has its own interval.
     */
    public static PlotRequest completed(PlotRequest request, Manifest manifest, ResultViews views) {
        new PlotSource(request, manifest).open(views);
        PlotRequest.Mapping given = request.mapping();
        List<String> facets = new ArrayList<>(given.facets());
        String color = given.color();
        for (List<String> names : dimensions(given, manifest)) {
            List<String> shown =
                    Stream.concat(facets.stream(), Stream.ofNullable(color)).toList();
            String name = names.stream()
                    .max(Comparator.comparingLong(each -> combinations(List.of(each), views)))
                    .orElseThrow();
            long values = combinations(List.of(name), views);
            // A column that those on the plot already decide, as a school decides its size, needs no place of its own.
            if (values == 1
                    || (!shown.isEmpty()
                            && combinations(
                                            Stream.concat(shown.stream(), Stream.of(name))
                                                    .toList(),
                                            views)
                                    == combinations(shown, views))) {
                continue;
            }
            if (facets.size() < 2 && values <= (facets.isEmpty() ? Plot.MAX_PANELS : MAX_PANEL_COLUMNS)) {
                facets.add(name);
            } else if (color == null) {
                color = name;
            }
        }
        boolean overCounts = given.marks().style() == Marks.Style.AUTOMATIC
                && keys(manifest).stream()
                        .anyMatch(key -> key.name().equalsIgnoreCase(given.x()) && key.type() == ValueType.COUNT);
        PlotRequest.Look look = request.look();
        return new PlotRequest(
                request.source(),
                new PlotRequest.Mapping(
                        given.x(),
                        given.y(),
                        given.z(),
                        color,
                        given.dash(),
                        facets,
                        given.order(),
                        overCounts
                                ? new Marks(Marks.Style.INTERVALS, given.marks().label())
                                : given.marks(),
                        given.layers()),
                new PlotRequest.Look(
                        look.x(),
                        new PlotRequest.Scale(
                                look.y().logarithmic(),
                                true,
                                look.y().range(),
                                look.y().referenceValues()),
                        look.z(),
                        look.labels(),
                        Objects.requireNonNullElse(
                                look.yLabel(),
                                given.layers().spread() && given.layers().band().isEmpty()
                                        ? "observed (points) and expected, with its spread (no observation noise)"
                                        : "observed (points) and expected, with 95% range"),
                        look.title()));
    }

    /** The sets of columns that vary together and are not on the plot: the measure and other keys, the conditions, and the sweep's own. */
    private static List<List<String>> dimensions(PlotRequest.Mapping given, Manifest manifest) {
        List<List<String>> dimensions = new ArrayList<>();
        for (Column key : keys(manifest)) {
            String name = key.name();
            if (!name.equals("date")
                    && !(name.equals(PredictionSource.TIME) && given.x().equalsIgnoreCase("date"))) {
                dimensions.add(ConditionColumns.isCondition(key) ? dimensions.size() : 0, List.of(name));
            }
        }
        if (!given.layers().spread()) {
            manifest.layout().dimensions().stream()
                    .filter(each -> each.size() > 1)
                    .forEach(each -> dimensions.add(each.columns()));
        }
        return dimensions.stream()
                .filter(each -> Collections.disjoint(each, given.columns()))
                .toList();
    }

    private static long combinations(List<String> columns, ResultViews views) {
        return views.query(columns.stream()
                        .map(SparkTypes::quoted)
                        .collect(Collectors.joining(", ", "SELECT count(DISTINCT struct(", ")) FROM plotted")))
                .first()
                .getLong(0);
    }
}
