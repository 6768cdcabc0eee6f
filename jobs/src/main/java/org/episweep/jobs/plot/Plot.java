package org.episweep.jobs.plot;

import static org.episweep.jobs.analysis.SparkTypes.quoted;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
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
    private static final int MAX_PANELS = 36;

    private final PlotRequest request;
    private final PlotRequest.Mapping mapping;
    private final PlotSource source;

    /** Checks what can be checked before Spark starts. */
    public Plot(PlotRequest request, Manifest manifest) {
        this.request = request;
        mapping = request.mapping();
        source = new PlotSource(request, manifest);
    }

    public Figure figure(ResultViews views, Consumer<String> notes) {
        List<String> columns = source.open(views);
        views.query(marksQuery()).createOrReplaceTempView("marks");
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
        if (!mapping.points()) {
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
        List<Row> marks =
                mapping.z() != null ? reduction.cells() : mapping.points() ? reduction.points() : reduction.lines();
        return arrange(IntStream.range(0, 4).mapToObj(key -> levels(keys, key)).toList(), marks);
    }

    /** Several --y become rows, told apart by their number in whichever of colour and dash is free. */
    private String marksQuery() {
        PlotRequest.Look look = request.look();
        String x = look.x().coordinateOf(quoted(mapping.x()));
        Function<@Nullable String, String> key = name -> name == null ? "CAST(NULL AS INT)" : quoted(name);
        return IntStream.range(0, mapping.y().size())
                .mapToObj(i -> "SELECT " + key.apply(facet(0)) + " AS facet0, " + key.apply(facet(1)) + " AS facet1, "
                        + (yIsColor() ? i : key.apply(mapping.color())) + " AS color, "
                        + (yIsDash() ? i : key.apply(mapping.dash())) + " AS dash, "
                        + x + " AS x, "
                        + look.y().coordinateOf(quoted(mapping.y().get(i))) + " AS y, "
                        + (mapping.z() == null ? "0D" : look.z().coordinateOf(quoted(mapping.z()))) + " AS z, "
                        + (mapping.order() == null ? x : "CAST(" + quoted(mapping.order()) + " AS DOUBLE)")
                        + " AS o FROM plotted")
                .collect(Collectors.joining(" UNION ALL "));
    }

    private Figure arrange(List<List<@Nullable Object>> levels, List<Row> marks) {
        int panelCount = levels.get(0).size() * levels.get(1).size();
        if (panelCount > MAX_PANELS) {
            throw refusal("--facet gives " + panelCount + " panels, and " + MAX_PANELS
                    + " is the most that can be read; keep fewer with --where");
        }
        Figure.Key colors = mapping.z() != null
                ? new Figure.Key(source.label(mapping.z()), levels.get(2))
                : key(mapping.color(), yIsColor(), levels.get(2));
        Figure.Key dashes = key(mapping.dash(), yIsDash(), levels.get(3));
        Palette.requireEnough(colors, dashes);

        Map<List<Integer>, List<double[]>> bySeries = new HashMap<>();
        for (Row mark : marks) {
            List<@Nullable Object> cells = SparkTypes.cells(mark);
            List<Integer> place = IntStream.range(0, 4)
                    .mapToObj(key -> levels.get(key).indexOf(cells.get(key)))
                    .toList();
            bySeries.computeIfAbsent(place, none -> new ArrayList<>())
                    .add(IntStream.range(4, mark.length())
                            .mapToDouble(i -> mark.isNullAt(i) ? Double.NaN : mark.getDouble(i))
                            .toArray());
        }
        List<Figure.Panel> panels = new ArrayList<>();
        for (int panel = 0; panel < panelCount; panel++) {
            panels.add(panel(panel / levels.get(1).size(), panel % levels.get(1).size(), levels, bySeries));
        }
        int columns = mapping.facets().size() == 2
                ? levels.get(1).size()
                : panelCount <= 3 ? panelCount : (int) Math.ceil(Math.sqrt(panelCount));
        String yLabel = Objects.requireNonNullElseGet(request.look().yLabel(), () -> source.label(mapping.y()));
        return new Figure(request, source.label(mapping.x()), Words.oneLine(yLabel), colors, dashes, columns, panels);
    }

    private Figure.Panel panel(
            int row, int column, List<List<@Nullable Object>> levels, Map<List<Integer>, List<double[]>> bySeries) {
        String title = IntStream.range(0, mapping.facets().size())
                .mapToObj(i -> facetTitle(mapping.facets().get(i), levels.get(i).get(i == 0 ? row : column)))
                .collect(Collectors.joining(", "));
        if (mapping.z() != null) {
            List<double[]> cells = bySeries.get(List.of(row, column, 0, 0));
            return new Figure.Panel(title, List.of(), cells == null ? null : new HeatGrid(cells));
        }
        List<Figure.Series> series = new ArrayList<>();
        for (int color = 0; color < levels.get(2).size(); color++) {
            for (int dash = 0; dash < levels.get(3).size(); dash++) {
                List<double[]> marks = bySeries.get(List.of(row, column, color, dash));
                if (marks != null) {
                    series.add(new Figure.Series(
                            color,
                            dash,
                            marks.stream().mapToDouble(mark -> mark[0]).toArray(),
                            marks.stream().mapToDouble(mark -> mark[1]).toArray()));
                }
            }
        }
        return new Figure.Panel(title, series, null);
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

    /** The distinct values of one key, in order, with null last. */
    private static List<@Nullable Object> levels(List<List<@Nullable Object>> keys, int key) {
        Comparator<Object> order = (a, b) -> a instanceof Number x && b instanceof Number y
                ? Double.compare(x.doubleValue(), y.doubleValue())
                : a.toString().compareTo(b.toString());
        return keys.stream()
                .map(each -> each.get(key))
                .distinct()
                .sorted(Comparator.nullsLast(order))
                .toList();
    }

    private @Nullable String facet(int index) {
        return index < mapping.facets().size() ? mapping.facets().get(index) : null;
    }

    private boolean yIsColor() {
        return mapping.y().size() > 1 && mapping.color() == null;
    }

    private boolean yIsDash() {
        return mapping.y().size() > 1 && mapping.color() != null;
    }

    private static InputException refusal(String problem) {
        return Location.of("plot").error(problem);
    }
}
