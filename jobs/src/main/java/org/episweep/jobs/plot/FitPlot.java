package org.episweep.jobs.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.schemas.Column;
import org.episweep.schemas.Manifest;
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

    /** The default column for x: the fit table's last numeric key, such as the time, or else its first key. */
    public static String x(Manifest manifest) {
        List<Column> keys = PredictionSource.keysOf(ResultViews.table(manifest, FitTable.NAME));
        return keys.stream()
                .filter(key -> key.type().isNumeric())
                .reduce((earlier, later) -> later)
                .orElse(keys.get(0))
                .name();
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
     * panels, and one more gets the colours. Each panel has its own vertical scale.
     */
    public static PlotRequest completed(PlotRequest request, Manifest manifest, ResultViews views) {
        new PlotSource(request, manifest).open(views);
        PlotRequest.Mapping given = request.mapping();
        List<List<String>> dimensions = new ArrayList<>();
        PredictionSource.keysOf(ResultViews.table(manifest, FitTable.NAME)).stream()
                .map(Column::name)
                .filter(name -> !name.equals("date")
                        && !(name.equals(PredictionSource.TIME) && given.x().equalsIgnoreCase("date")))
                .forEach(name -> dimensions.add(0, List.of(name)));
        if (!given.layers().spread()) {
            manifest.layout().dimensions().stream()
                    .filter(each -> each.size() > 1)
                    .forEach(each -> dimensions.add(each.columns()));
        }
        List<String> facets = new ArrayList<>(given.facets());
        String color = given.color();
        for (List<String> names : dimensions.stream()
                .filter(each -> Collections.disjoint(each, given.columns()))
                .toList()) {
            Row counts = views.query(names.stream()
                            .map(name -> "count(DISTINCT struct(" + SparkTypes.quoted(name) + "))")
                            .collect(Collectors.joining(", ", "SELECT ", " FROM plotted")))
                    .first();
            int best = IntStream.range(0, names.size())
                    .reduce((a, b) -> counts.getLong(b) > counts.getLong(a) ? b : a)
                    .orElseThrow();
            if (counts.getLong(best) > 1
                    && facets.size() < 2
                    && counts.getLong(best) <= (facets.isEmpty() ? Plot.MAX_PANELS : MAX_PANEL_COLUMNS)) {
                facets.add(names.get(best));
            } else if (counts.getLong(best) > 1 && color == null) {
                color = names.get(best);
            }
        }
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
                        given.points(),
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
}
