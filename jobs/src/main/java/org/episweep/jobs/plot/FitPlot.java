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
import org.episweep.schemas.Column;
import org.episweep.schemas.Manifest;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.PredictionSource;

/** The figure of a {@code fit} table for which no columns were chosen: the data over the model, with a panel for what varies. */
public final class FitPlot {
    private FitPlot() {}

    /** The last key that is a number. */
    public static String x(Manifest manifest) {
        List<Column> keys = PredictionSource.keysOf(ResultViews.table(manifest, FitTable.NAME));
        return keys.stream()
                .filter(key -> key.type().isNumeric())
                .reduce((first, second) -> second)
                .orElse(keys.get(0))
                .name();
    }

    public static PlotRequest.Layers layers(PlotRequest.Layers given) {
        return new PlotRequest.Layers(
                given.band().isEmpty() && !given.spread() ? List.of("low", "high") : given.band(),
                given.spread(),
                Objects.requireNonNullElse(given.observed(), "observed"));
    }

    /** The request, with panels and then colours for what else varies. */
    public static PlotRequest completed(PlotRequest request, Manifest manifest, ResultViews views) {
        new PlotSource(request, manifest).open(views);
        PlotRequest.Mapping given = request.mapping();
        List<List<String>> dimensions = new ArrayList<>();
        PredictionSource.keysOf(ResultViews.table(manifest, FitTable.NAME)).stream()
                .map(Column::name)
                .filter(name -> !name.equals("date"))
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
                    && counts.getLong(best) <= (facets.isEmpty() ? Plot.MAX_PANELS : 6)) {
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
                                look.y().marks()),
                        look.z(),
                        look.labels(),
                        Objects.requireNonNullElse(look.yLabel(), "observed (points) and expected, with 95% range"),
                        look.title()));
    }
}
