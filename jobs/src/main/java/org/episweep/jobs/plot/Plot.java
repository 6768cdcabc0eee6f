package org.episweep.jobs.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.plot.figure.Figure;
import org.episweep.jobs.plot.figure.Palette;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Turns a request and a results folder into a {@link Figure}. */
public final class Plot {
    private static final int MAX_SERIES = 1000;
    static final int MAX_PANELS = 36;

    private static final int MAX_LABELS = 300;

    private final PlotRequest request;
    private final PlotRequest.Mapping mapping;
    private final PlotSource source;
    private final MarksView marks;

    /** The marks of each layer, as rows that hold the four keys of a series, then x, and then one or two values. */
    private record ThinnedMarks(List<Row> lines, List<List<Row>> bands, List<Row> observed, List<Row> labelled) {}

    /** Checks what can be checked before Spark starts. */
    public Plot(PlotRequest request, Manifest manifest) {
        this(request, new PlotSource(request, manifest));
    }

    private Plot(PlotRequest request, PlotSource source) {
        this.request = request;
        this.source = source;
        mapping = request.mapping();
        marks = new MarksView(request);
    }

    /**
     * Queries the results, and arranges them as a figure. A figure that would be empty, unreadable or misleading is
     * refused.
     *
     * @param notes is told what was left out or pooled
     */
    public Figure figure(ResultViews views, Consumer<String> notes) {
        List<String> columns = source.open(views);
        return new Plot(new AxesAndMarks(request, source, views).completed(), source).figure(views, columns, notes);
    }

    private Figure figure(ResultViews views, List<String> columns, Consumer<String> notes) {
        marks.defineForLines(views);
        List<List<@Nullable Object>> keys = views
                .query("SELECT DISTINCT " + MarkThinner.SERIES_KEYS + " FROM marks LIMIT " + (MAX_SERIES + 1))
                .collectAsList()
                .stream()
                .map(SparkTypes::cells)
                .toList();
        if (keys.isEmpty()) {
            throw refusal("there are no rows to draw; check --where, and the run's status");
        }
        if (keys.size() > MAX_SERIES) {
            throw refusal("--color, --dash and --facet give more than " + Words.count(MAX_SERIES)
                    + " lines; keep fewer with --where, or draw a heat map with --z");
        }
        if (mapping.layers().spread()) {
            notes.accept(pooledValuesNote(views));
        } else if (!mapping.points()) {
            new HiddenColumns(
                            views,
                            mapping,
                            source.dimensions(),
                            columns,
                            !request.look().y().categories().isEmpty())
                    .problem()
                    .ifPresent(problem -> {
                        throw refusal(problem);
                    });
        }
        MarkThinner thinner = new MarkThinner(views, keys.size());
        if (thinner.drawableCount() < thinner.markCount()) {
            String why = "null, infinite, or not above 0 on a log scale";
            if (thinner.drawableCount() == 0) {
                throw refusal("there is nothing to draw: every value is " + why);
            }
            notes.accept("Left out " + Words.count(thinner.markCount() - thinner.drawableCount()) + " of "
                    + Words.count(thinner.markCount(), "value") + " as " + why + ".");
        }
        List<Row> lines = mapping.z() != null ? thinner.cells() : mapping.points() ? thinner.points() : thinner.lines();
        List<List<Row>> bands = IntStream.range(0, marks.bandCount())
                .mapToObj(band -> thinner.band("edge" + 2 * band, "edge" + (2 * band + 1)))
                .toList();
        List<Row> labelled = labelled(views);
        String observed = mapping.layers().observed();
        if (observed != null) {
            marks.defineForObserved(views, observed);
        }
        return arrange(
                IntStream.range(0, SeriesMarks.KEY_COUNT)
                        .mapToObj(key -> levels(
                                keys,
                                key,
                                source.valuesInSweepOrder(marks.keyColumns().get(key), views)))
                        .toList(),
                new ThinnedMarks(
                        lines,
                        bands,
                        observed == null ? List.of() : new MarkThinner(views, keys.size()).points(),
                        labelled),
                source.labels(views));
    }

    /** The keys, the x, the y and the label of each mark that has one. */
    private List<Row> labelled(ResultViews views) {
        if (mapping.marks().label() == null) {
            return List.of();
        }
        List<Row> rows = views.query("SELECT DISTINCT " + MarkThinner.SERIES_KEYS
                        + ", x, y, label FROM marks WHERE x + y IS NOT NULL AND label IS NOT NULL ORDER BY x, y LIMIT "
                        + (MAX_LABELS + 1))
                .collectAsList();
        if (rows.size() > MAX_LABELS) {
            throw refusal(
                    "more than " + MAX_LABELS
                            + " points have a label, which is the most that can be read; keep fewer with --where, or make the others' labels null in --query");
        }
        return rows;
    }

    /**
     * The note that says how many values are behind each median of {@code --spread}. It is an error if none has two.
     */
    private String pooledValuesNote(ResultViews views) {
        Row counts = views.query("SELECT min(pooled), max(pooled) FROM marks").first();
        if (counts.getLong(1) < 2) {
            throw refusal("--spread finds only one value at each " + mapping.x()
                    + "; it needs draws or replicates that share their values of --x");
        }
        return "The median and the central 50% and 95% are of "
                + (counts.getLong(0) < counts.getLong(1) ? Words.count(counts.getLong(0)) + " to " : "")
                + Words.count(counts.getLong(1), "value") + " at each " + mapping.x() + ".";
    }

    /**
     * Sorts the marks into panels and series. {@code levels} holds the distinct values of each of
     * {@link MarkThinner#SERIES_KEYS}.
     */
    private Figure arrange(List<List<@Nullable Object>> levels, ThinnedMarks drawn, ColumnLabels labels) {
        int panelCount = levels.get(SeriesMarks.FACET_0).size()
                * levels.get(SeriesMarks.FACET_1).size();
        if (panelCount > MAX_PANELS) {
            throw refusal("--facet gives " + panelCount + " panels, and " + MAX_PANELS
                    + " is the most that can be read; keep fewer with --where");
        }
        Figure.Key colors = mapping.z() != null
                ? new Figure.Key(labels.label(mapping.z()), levels.get(SeriesMarks.COLOR))
                : key(mapping.color(), marks.yIsColor(), levels.get(SeriesMarks.COLOR), labels);
        Figure.Key dashes = key(mapping.dash(), marks.yIsDash(), levels.get(SeriesMarks.DASH), labels);
        Palette.requireEnough(colors, dashes);

        SeriesMarks lines = SeriesMarks.of(drawn.lines(), levels);
        SeriesMarks observed = SeriesMarks.of(drawn.observed(), levels);
        List<SeriesMarks> bands =
                drawn.bands().stream().map(band -> SeriesMarks.of(band, levels)).toList();
        List<Figure.Panel> panels = new ArrayList<>();
        for (int panel = 0; panel < panelCount; panel++) {
            List<Integer> place = List.of(
                    panel / levels.get(SeriesMarks.FACET_1).size(),
                    panel % levels.get(SeriesMarks.FACET_1).size());
            String title = IntStream.range(0, mapping.facets().size())
                    .mapToObj(i ->
                            facetTitle(mapping.facets().get(i), levels.get(i).get(place.get(i)), labels))
                    .collect(Collectors.joining(", "));
            panels.add(
                    mapping.z() != null
                            ? new Figure.Panel(title, List.of(), List.of(), List.of(), lines.heat(place))
                            : new Figure.Panel(
                                    title,
                                    lines.series(place),
                                    bands.stream()
                                            .flatMap(band -> band.bands(place))
                                            .toList(),
                                    observed.series(place),
                                    SeriesMarks.labels(drawn.labelled(), levels, place),
                                    null));
        }
        int columns =
                mapping.facets().size() == 2 ? levels.get(SeriesMarks.FACET_1).size() : Figure.columnsFor(panelCount);
        String yLabel = Objects.requireNonNullElseGet(request.look().yLabel(), () -> labels.label(mapping.y()));
        return new Figure(request, labels.label(mapping.x()), Words.oneLine(yLabel), colors, dashes, columns, panels);
    }

    /** A panel's title for one facet: a text value alone, as in "north", and a number with its name, as in "r0 = 2". */
    private static String facetTitle(String name, @Nullable Object value, ColumnLabels labels) {
        return value instanceof String ? Figure.text(value) : labels.shortLabel(name) + " = " + Figure.text(value);
    }

    /**
     * The legend's key for the colours or the dashes. It lists the y columns if it stands for them, and otherwise a
     * column's values.
     */
    private Figure.Key key(
            @Nullable String column, boolean standsForY, List<@Nullable Object> values, ColumnLabels labels) {
        return standsForY
                ? new Figure.Key(
                        "",
                        new ArrayList<>(
                                mapping.y().stream().map(labels::shortLabel).toList()))
                : new Figure.Key(column == null ? "" : labels.label(column), values);
    }

    /**
     * The distinct values of one key of the series. Those in {@code known} come first and in its order, then any others
     * in ascending order, and null last.
     */
    private static List<@Nullable Object> levels(
            List<List<@Nullable Object>> keys, int key, List<@Nullable Object> known) {
        Comparator<Object> asInSweep =
                Comparator.comparingInt(value -> known.contains(value) ? known.indexOf(value) : known.size());
        Comparator<Object> order = (a, b) -> a instanceof Number x && b instanceof Number y
                ? Double.compare(x.doubleValue(), y.doubleValue())
                : a.toString().compareTo(b.toString());
        return keys.stream()
                .map(each -> each.get(key))
                .distinct()
                .sorted(Comparator.nullsLast(asInSweep.thenComparing(order)))
                .toList();
    }

    private static InputException refusal(String problem) {
        return Location.of("plot").error(problem);
    }
}
