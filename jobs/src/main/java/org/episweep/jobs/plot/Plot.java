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
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Turns a request and a results folder into a {@link Figure}. */
public final class Plot {
    private static final int MAX_SERIES = 1000;
    static final int MAX_PANELS = 36;

    private final PlotRequest request;
    private final PlotRequest.Mapping mapping;
    private final PlotSource source;
    private final Marks marks;

    /** The rows of each layer: the four keys of a series, x, and one or two values. */
    private record Drawn(List<Row> lines, List<List<Row>> bands, List<Row> observed) {}

    /** Checks what can be checked before Spark starts. */
    public Plot(PlotRequest request, Manifest manifest) {
        this.request = request;
        mapping = request.mapping();
        source = new PlotSource(request, manifest);
        marks = new Marks(request);
    }

    public Figure figure(ResultViews views, Consumer<String> notes) {
        List<String> columns = source.open(views);
        marks.openLines(views);
        List<List<@Nullable Object>> keys = views
                .query("SELECT DISTINCT " + Reduction.KEYS + " FROM marks LIMIT " + (MAX_SERIES + 1))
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
            notes.accept(pooled(views));
        } else if (!mapping.points()) {
            new HiddenColumns(views, mapping, source.dimensions(), columns)
                    .problem()
                    .ifPresent(problem -> {
                        throw refusal(problem);
                    });
        }
        Reduction reduction = new Reduction(views, keys.size());
        if (reduction.drawable() < reduction.marks()) {
            String why = "null, infinite, or not above 0 on a log scale";
            if (reduction.drawable() == 0) {
                throw refusal("there is nothing to draw: every value is " + why);
            }
            notes.accept("Left out " + Words.count(reduction.marks() - reduction.drawable()) + " of "
                    + Words.count(reduction.marks(), "value") + " as " + why + ".");
        }
        List<Row> lines =
                mapping.z() != null ? reduction.cells() : mapping.points() ? reduction.points() : reduction.lines();
        List<List<Row>> bands = IntStream.range(0, marks.bands())
                .mapToObj(band -> reduction.band("edge" + 2 * band, "edge" + (2 * band + 1)))
                .toList();
        String observed = mapping.layers().observed();
        if (observed != null) {
            marks.openObserved(views, observed);
        }
        return arrange(
                IntStream.range(0, 4)
                        .mapToObj(key -> levels(
                                keys, key, source.order(marks.keyColumns().get(key), views)))
                        .toList(),
                new Drawn(lines, bands, observed == null ? List.of() : new Reduction(views, keys.size()).points()));
    }

    private String pooled(ResultViews views) {
        Row counts = views.query("SELECT min(pooled), max(pooled) FROM marks").first();
        if (counts.getLong(1) < 2) {
            throw refusal("--spread finds only one value at each " + mapping.x()
                    + "; it needs draws or replicates that share their values of --x");
        }
        return "The median and the central 50% and 95% are of "
                + (counts.getLong(0) < counts.getLong(1) ? Words.count(counts.getLong(0)) + " to " : "")
                + Words.count(counts.getLong(1), "value") + " at each " + mapping.x() + ".";
    }

    private Figure arrange(List<List<@Nullable Object>> levels, Drawn drawn) {
        int panelCount = levels.get(0).size() * levels.get(1).size();
        if (panelCount > MAX_PANELS) {
            throw refusal("--facet gives " + panelCount + " panels, and " + MAX_PANELS
                    + " is the most that can be read; keep fewer with --where");
        }
        Figure.Key colors = mapping.z() != null
                ? new Figure.Key(source.label(mapping.z()), levels.get(2))
                : key(mapping.color(), marks.yIsColor(), levels.get(2));
        Figure.Key dashes = key(mapping.dash(), marks.yIsDash(), levels.get(3));
        Palette.requireEnough(colors, dashes);

        Layer lines = Layer.of(drawn.lines(), levels);
        Layer observed = Layer.of(drawn.observed(), levels);
        List<Layer> bands =
                drawn.bands().stream().map(band -> Layer.of(band, levels)).toList();
        List<Figure.Panel> panels = new ArrayList<>();
        for (int panel = 0; panel < panelCount; panel++) {
            List<Integer> place =
                    List.of(panel / levels.get(1).size(), panel % levels.get(1).size());
            String title = IntStream.range(0, mapping.facets().size())
                    .mapToObj(i ->
                            facetTitle(mapping.facets().get(i), levels.get(i).get(place.get(i))))
                    .collect(Collectors.joining(", "));
            panels.add(
                    mapping.z() != null
                            ? new Figure.Panel(title, List.of(), List.of(), List.of(), lines.heat(place))
                            : new Figure.Panel(
                                    title,
                                    lines.series(place, 1),
                                    bands.stream()
                                            .flatMap(band -> band.bands(place))
                                            .toList(),
                                    observed.series(place, 1),
                                    null));
        }
        int columns = mapping.facets().size() == 2
                ? levels.get(1).size()
                : panelCount <= 3 ? panelCount : (int) Math.ceil(Math.sqrt(panelCount));
        String yLabel = Objects.requireNonNullElseGet(request.look().yLabel(), () -> source.label(mapping.y()));
        return new Figure(request, source.label(mapping.x()), Words.oneLine(yLabel), colors, dashes, columns, panels);
    }

    /** A word speaks for itself, and a number needs its name. */
    private String facetTitle(String name, @Nullable Object value) {
        return value instanceof String ? Figure.text(value) : source.shortLabel(name) + " = " + Figure.text(value);
    }

    private Figure.Key key(@Nullable String column, boolean standsForY, List<@Nullable Object> values) {
        return standsForY
                ? new Figure.Key(
                        "",
                        new ArrayList<>(
                                mapping.y().stream().map(source::shortLabel).toList()))
                : new Figure.Key(column == null ? "" : source.label(column), values);
    }

    /** The distinct values of one key: in the sweep's order, then any others by size, and null last. */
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
