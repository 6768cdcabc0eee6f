package org.episweep.jobs.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.analysis.Report;
import org.episweep.jobs.analysis.Summary;
import org.episweep.jobs.analysis.decision.Decision;
import org.episweep.jobs.plot.figure.Drawing;
import org.episweep.jobs.plot.figure.Extent;
import org.episweep.jobs.plot.figure.Figure;
import org.episweep.jobs.plot.figure.Marks;
import org.episweep.jobs.plot.figure.Palette;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Draws the report of {@code summarize} or of {@code decide}, which is small enough to need no Spark. */
public final class ReportPlot {
    private static final int MAX_CATEGORIES = 60;

    /** A grid with more values than this along its one numeric column is drawn as ribbons, and not as separate intervals. */
    private static final int MAX_INTERVALS_ALONG_AXIS = 12;

    private static final int MAX_COLORS = 8;

    private final Report report;
    private final ColumnLabels labels;

    public ReportPlot(Report report, Manifest manifest) {
        if (report.rows().isEmpty()) {
            throw Location.of("--out").error("there are no rows to draw; check the run's status");
        }
        this.report = report;
        Map<String, Column> columns = new LinkedHashMap<>();
        manifest.tables()
                .forEach(table -> table.columns().forEach(column -> columns.putIfAbsent(column.name(), column)));
        // A model does not say whether it counts people or shares, so neither is claimed.
        labels = new ColumnLabels(Map.of(), columns, true);
    }

    /** Medians with their intervals: as ribbons over the time or a long numeric axis, and otherwise one for each option. */
    public Drawing ofSummary(int gridColumns, int keyColumns, double confidence) {
        int output = gridColumns + keyColumns;
        int median = report.header().lastIndexOf(Summary.MEDIAN);
        List<Integer> varying = IntStream.range(0, output)
                .filter(column -> levels(List.of(column)).size() > 1)
                .boxed()
                .toList();
        List<Integer> numeric = varying.stream()
                .filter(column -> report.rows().stream().allMatch(row -> row.get(column) instanceof Number))
                .toList();
        Optional<Integer> along = numeric.stream()
                .filter(column -> column >= gridColumns
                        || (levels(List.of(column)).size() > MAX_INTERVALS_ALONG_AXIS
                                && levels(essential(without(varying, column))).size()
                                        < levels(varying).size()))
                .reduce((earlier, later) -> later);
        String valueLabel = "median and " + Words.number(100 * confidence, 6) + "% interval";
        if (along.isEmpty()) {
            return byCategory(essential(varying), List.of(output), median, true, valueLabel);
        }
        List<Integer> others = without(varying, along.get());
        List<Integer> colors =
                essential(others.stream().filter(column -> column < gridColumns).toList());
        List<Integer> groups =
                others.stream().filter(column -> column >= gridColumns).toList();
        boolean colorsGroups = colors.isEmpty() && levels(groups).size() <= MAX_COLORS;
        List<Integer> facets = Stream.concat(Stream.of(output), colorsGroups ? Stream.empty() : groups.stream())
                .toList();
        return alongAxis(along.get(), colorsGroups ? groups : colors, facets, median, true, valueLabel, null);
    }

    /**
     * A column of {@code decide}'s report against the values of {@code --over}, or else for each option or parameter.
     *
     * @param hasOver whether the column before the option or the parameter is that of {@code --over}
     */
    public Drawing ofDecision(String valueColumn, boolean hasOver) {
        int value = report.header().lastIndexOf(valueColumn);
        boolean isProbability = valueColumn.equals(Decision.PROBABILITY_BEST);
        int subject = value - (isProbability ? 2 : 1);
        int over = subject - 1;
        boolean curves = hasOver && levels(List.of(over)).size() > 1;
        List<Integer> facets =
                essential(IntStream.range(0, curves ? over : subject).boxed().toList());
        String label = isProbability ? "probability of being best" : "expected value of learning the parameter";
        return curves
                ? alongAxis(
                        over,
                        List.of(subject),
                        facets,
                        value,
                        false,
                        label,
                        isProbability ? new Extent(0, 1).padded(0.03) : null)
                : byCategory(List.of(subject), facets, value, false, label);
    }

    /** Lines over a numeric column. With intervals, their ends are in the two columns after the value's. */
    private Figure alongAxis(
            int x,
            List<Integer> colorBy,
            List<Integer> facets,
            int value,
            boolean intervals,
            String yLabel,
            @Nullable Extent yRange) {
        List<List<@Nullable Object>> colorLevels = levels(colorBy);
        Figure.Key colors = new Figure.Key(
                colorBy.stream()
                        .map(column -> labels.label(report.header().get(column)))
                        .collect(Collectors.joining(", ")),
                colorLevels.stream()
                        .map(level -> colorBy.isEmpty()
                                ? null
                                : colorBy.size() == 1 ? level.get(0) : (Object) describe(colorBy, level))
                        .toList());
        if (colorLevels.size() > MAX_COLORS && !Palette.isGraded(colors)) {
            throw Location.of("--out")
                    .error("there are " + colorLevels.size() + " lines to tell apart, and only " + MAX_COLORS
                            + " colours; print the table with --format csv, and draw that");
        }
        List<Figure.Panel> panels = panels(facets, (title, rows) -> {
            List<Figure.Series> lines = new ArrayList<>();
            List<Figure.Band> bands = new ArrayList<>();
            grouped(rows, colorBy).forEach((level, own) -> {
                List<List<@Nullable Object>> sorted = own.stream()
                        .sorted(Comparator.comparingDouble(row -> number(row, x)))
                        .toList();
                IntFunction<Figure.Series> series = column ->
                        new Figure.Series(colorLevels.indexOf(level), 0, numbers(sorted, x), numbers(sorted, column));
                lines.add(finite(series.apply(value)));
                if (intervals) {
                    bands.add(new Figure.Band(series.apply(value + 1), series.apply(value + 2)));
                }
            });
            return new Figure.Panel(title, lines, bands, List.of(), null);
        });
        return figure(
                new PlotRequest.Scale(false, false, null, List.of()),
                new PlotRequest.Scale(false, intervals, yRange, List.of()),
                labels.label(report.header().get(x)),
                yLabel,
                colors,
                panels);
    }

    /** A point for each category, from the top down, on a line that shows its interval or runs from 0. */
    private Figure byCategory(
            List<Integer> categoryBy, List<Integer> facets, int value, boolean intervals, String xLabel) {
        List<List<@Nullable Object>> categories = new ArrayList<>(levels(categoryBy));
        if (categories.size() > MAX_CATEGORIES) {
            throw Location.of("--out")
                    .error("there are " + categories.size() + " rows to label, and " + MAX_CATEGORIES
                            + " is the most that can be read; print the table with --format csv, and draw that");
        }
        Collections.reverse(categories);
        List<Figure.Panel> panels = panels(facets, (title, rows) -> {
            double[] places = rows.stream()
                    .mapToDouble(row -> categories.indexOf(cells(row, categoryBy)))
                    .toArray();
            List<Figure.Series> lines = IntStream.range(0, places.length)
                    .mapToObj(i -> finite(new Figure.Series(
                            0,
                            0,
                            intervals
                                    ? new double[] {
                                        number(rows.get(i), value + 1),
                                        number(rows.get(i), value),
                                        number(rows.get(i), value + 2)
                                    }
                                    : new double[] {0, number(rows.get(i), value)},
                            DoubleStream.generate(() -> places[i])
                                    .limit(intervals ? 3 : 2)
                                    .toArray())))
                    .toList();
            return new Figure.Panel(
                    title,
                    lines,
                    List.of(),
                    List.of(finite(new Figure.Series(0, 0, numbers(rows, value), places))),
                    null);
        });
        return figure(
                new PlotRequest.Scale(false, intervals, null, List.of()),
                PlotRequest.Scale.ofCategories(categories.stream()
                        .map(level -> describe(categoryBy, level))
                        .toList()),
                xLabel,
                "",
                Figure.Key.NONE,
                panels);
    }

    private List<Figure.Panel> panels(
            List<Integer> facets, BiFunction<String, List<List<@Nullable Object>>, Figure.Panel> panel) {
        Map<List<@Nullable Object>, List<List<@Nullable Object>>> byFacet = grouped(report.rows(), facets);
        if (byFacet.size() > Plot.MAX_PANELS) {
            throw Location.of("--out")
                    .error("there would be " + byFacet.size() + " panels, and " + Plot.MAX_PANELS
                            + " is the most that can be read; draw fewer outputs, or sum over the groups");
        }
        return byFacet.entrySet().stream()
                .map(each -> panel.apply(describe(facets, each.getKey()), each.getValue()))
                .toList();
    }

    private static Figure figure(
            PlotRequest.Scale x,
            PlotRequest.Scale y,
            String xLabel,
            String yLabel,
            Figure.Key colors,
            List<Figure.Panel> panels) {
        PlotRequest request = new PlotRequest(
                new PlotRequest.Source(null, null, null),
                new PlotRequest.Mapping(
                        "", List.of(""), null, null, null, List.of(), null, Marks.LINES, PlotRequest.Layers.NONE),
                new PlotRequest.Look(x, y, new PlotRequest.Scale(false, false, null, List.of()), Map.of(), null, ""));
        return new Figure(request, xLabel, yLabel, colors, Figure.Key.NONE, Figure.columnsFor(panels.size()), panels);
    }

    /** The first of these columns that are enough to tell the rows apart as well as all of them do, with texts preferred. */
    private List<Integer> essential(List<Integer> columns) {
        List<Integer> kept = new ArrayList<>();
        Comparator<Integer> textsFirst =
                Comparator.comparing(column -> !(report.rows().get(0).get(column) instanceof String));
        for (int column : columns.stream().sorted(textsFirst).toList()) {
            int before = levels(kept).size();
            kept.add(column);
            if (levels(kept).size() == before) {
                kept.remove(kept.size() - 1);
            }
        }
        return kept;
    }

    /** Some cells in words: a text alone, as in "north", and a number with its name, as in "r0 = 2". */
    private String describe(List<Integer> columns, List<@Nullable Object> level) {
        return IntStream.range(0, columns.size())
                .filter(i -> level.get(i) != null)
                .mapToObj(i -> (level.get(i) instanceof String
                                ? ""
                                : labels.shortLabel(report.header().get(columns.get(i))) + " = ")
                        + Figure.text(level.get(i)))
                .collect(Collectors.joining(", "));
    }

    private List<List<@Nullable Object>> levels(List<Integer> columns) {
        return report.rows().stream().map(row -> cells(row, columns)).distinct().toList();
    }

    private static Map<List<@Nullable Object>, List<List<@Nullable Object>>> grouped(
            List<List<@Nullable Object>> rows, List<Integer> columns) {
        return rows.stream()
                .collect(Collectors.groupingBy(row -> cells(row, columns), LinkedHashMap::new, Collectors.toList()));
    }

    private static List<Integer> without(List<Integer> columns, int left) {
        return columns.stream().filter(column -> column != left).toList();
    }

    private static List<@Nullable Object> cells(List<@Nullable Object> row, List<Integer> columns) {
        return columns.stream().map(row::get).toList();
    }

    /** A series without the marks that are infinitely far away. */
    private static Figure.Series finite(Figure.Series series) {
        double[] y = new double[series.y().length];
        Arrays.setAll(y, i -> Double.isFinite(series.x()[i] + series.y()[i]) ? series.y()[i] : Double.NaN);
        return new Figure.Series(series.color(), series.dash(), series.x(), y);
    }

    private static double[] numbers(List<List<@Nullable Object>> rows, int column) {
        return rows.stream().mapToDouble(row -> number(row, column)).toArray();
    }

    private static double number(List<@Nullable Object> row, int column) {
        return Cells.unboxed(row.get(column));
    }
}
