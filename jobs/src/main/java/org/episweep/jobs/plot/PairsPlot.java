package org.episweep.jobs.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.plot.figure.Drawing;
import org.episweep.jobs.plot.figure.Extent;
import org.episweep.jobs.plot.figure.Figure;
import org.episweep.jobs.plot.figure.PairsFigure;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.jspecify.annotations.Nullable;

/** Turns a posterior's draws into a {@link PairsFigure}: each column's density with its prior, and a scatter plot of each pair. */
public final class PairsPlot {
    private static final int MAX_COLUMNS = 12;
    private static final int DEFAULT_COLUMNS = 8;
    private static final int MAX_POINTS = 8;

    /** The draws of each point that are fetched. They are in random order, so the first ones are a fair sample. */
    private static final int MAX_DRAWS = 4000;

    private static final int MAX_SCATTERED = 1500;
    private static final int DENSITY_PLACES = 200;

    /** The share of the draws at each end that an axis may leave out, so that a heavy tail does not squeeze the rest. */
    private static final double CUT_TAIL = 0.002;

    /** A positive column gets a log scale if its median is less than this share of the way along a linear one. */
    private static final double SKEWED_MEDIAN = 0.1;

    /** The draws of one point, with an array for each column. */
    private record PointDraws(Map<String, Double> row, List<double[]> columns) {}

    private final PlotRequest request;
    private final Manifest manifest;
    private final StoredPriors priors;
    private final PlotSource source;

    /** Checks what can be checked before Spark starts. The request's {@code y} are the columns to draw. */
    public PairsPlot(PlotRequest request, Manifest manifest) {
        PlotRequest.Mapping mapping = request.mapping();
        if (mapping.z() != null
                || mapping.dash() != null
                || mapping.order() != null
                || !mapping.facets().isEmpty()
                || !mapping.layers().equals(PlotRequest.Layers.NONE)) {
            throw Location.of("plot")
                    .error(
                            "a pairs plot takes only --y, --color, --where and --log-x; add --x for any other plot of the draws");
        }
        if (mapping.y().size() > MAX_COLUMNS) {
            throw Location.of("--y").error("a pairs plot can show at most " + MAX_COLUMNS + " columns; name fewer");
        }
        this.request = request;
        this.manifest = manifest;
        priors = new StoredPriors(manifest);
        source = new PlotSource(request, manifest);
    }

    /** Whether a table holds a posterior's draws. */
    public static boolean suits(Manifest manifest, @Nullable String table) {
        return PosteriorRequest.DRAWS.equals(table)
                && manifest.sweep().asMapping("the sweep").find("posterior").isPresent();
    }

    /** The columns to draw if the user names none: the first few unknowns. */
    public static List<String> defaultColumns(Manifest manifest, Consumer<String> notes) {
        List<String> unknowns = new StoredPriors(manifest).columns();
        if (unknowns.isEmpty()) {
            throw Location.of("plot").error("the draws keep none of the unknowns; name the columns to draw with --y");
        }
        if (unknowns.size() > DEFAULT_COLUMNS) {
            notes.accept("Only the first " + DEFAULT_COLUMNS + " of " + unknowns.size()
                    + " unknowns are drawn; choose others with --y.");
        }
        return unknowns.stream().limit(DEFAULT_COLUMNS).toList();
    }

    public Drawing figure(ResultViews views, Consumer<String> notes) {
        var unused = source.open(views);
        List<Long> ids = views
                .query("SELECT DISTINCT point_id FROM plotted ORDER BY point_id LIMIT " + (MAX_POINTS + 1))
                .collectAsList()
                .stream()
                .map(row -> row.getLong(0))
                .toList();
        if (ids.isEmpty()) {
            throw Location.of("plot").error("there are no draws; check --where, and the run's status");
        }
        if (ids.size() > MAX_POINTS) {
            notes.accept("Only the first " + MAX_POINTS + " points are drawn; choose others with --where.");
            ids = ids.subList(0, MAX_POINTS);
        }
        List<Map<String, @Nullable Object>> rows =
                ids.stream().map(id -> rowOf(id, views)).toList();
        List<PointDraws> points = IntStream.range(0, ids.size())
                .mapToObj(i -> drawsOf(rows.get(i), views))
                .toList();
        ColumnLabels labels = source.labels(views);
        List<String> columns = request.mapping().y();
        List<PlotRequest.Scale> scales = IntStream.range(0, columns.size())
                .mapToObj(column -> scale(points, column))
                .toList();
        List<PairsFigure.Cell> cells = new ArrayList<>();
        for (int row = 0; row < columns.size(); row++) {
            for (int column = 0; column <= row; column++) {
                cells.add(new PairsFigure.Cell(
                        row,
                        column,
                        row == column
                                ? densities(points, column, scales.get(column))
                                : scatter(points, column, row, scales)));
            }
        }
        return new PairsFigure(
                request, columns.stream().map(labels::label).toList(), scales, colors(rows, labels), cells);
    }

    private static Map<String, @Nullable Object> rowOf(long id, ResultViews views) {
        Row row = views.query("SELECT * FROM points WHERE point_id = " + id).first();
        List<@Nullable Object> cells = SparkTypes.cells(row);
        Map<String, @Nullable Object> byName = new LinkedHashMap<>();
        IntStream.range(0, cells.size()).forEach(i -> byName.put(row.schema().fieldNames()[i], cells.get(i)));
        return byName;
    }

    private PointDraws drawsOf(Map<String, @Nullable Object> point, ResultViews views) {
        List<String> columns = request.mapping().y();
        List<Row> draws = views.query("SELECT "
                        + columns.stream()
                                .map(name -> "CAST(" + SparkTypes.quoted(name) + " AS DOUBLE)")
                                .collect(Collectors.joining(", "))
                        + " FROM plotted WHERE point_id = " + point.get(PointsTable.POINT_ID.name())
                        + " ORDER BY draw LIMIT " + MAX_DRAWS)
                .collectAsList();
        Map<String, Double> numbers = new HashMap<>();
        point.forEach((name, cell) -> numbers.put(name, Cells.unboxed(cell)));
        return new PointDraws(
                numbers,
                IntStream.range(0, columns.size())
                        .mapToObj(column -> draws.stream()
                                .mapToDouble(draw -> draw.isNullAt(column) ? Double.NaN : draw.getDouble(column))
                                .toArray())
                        .toList());
    }

    /** The legend's key, which names each point by {@code --color}, or else by a column of the design that tells them apart. */
    private Figure.Key colors(List<Map<String, @Nullable Object>> points, ColumnLabels labels) {
        String chosen = request.mapping().color();
        if (points.size() == 1 && chosen == null) {
            return Figure.Key.NONE;
        }
        String column = chosen != null
                ? chosen
                : manifest.layout().gridColumns().stream()
                        .filter(name -> points.stream()
                                        .map(point -> point.get(name))
                                        .distinct()
                                        .count()
                                == points.size())
                        .findFirst()
                        .orElse(PointsTable.POINT_ID.name());
        return new Figure.Key(
                labels.label(column),
                points.stream()
                        .map(point -> PlotSource.findColumn(point, column))
                        .toList());
    }

    private PlotRequest.Scale scale(List<PointDraws> points, int column) {
        double[] sorted = finiteSorted(points.stream()
                .flatMapToDouble(point -> Arrays.stream(point.columns().get(column))));
        if (sorted.length == 0) {
            throw Location.of("plot")
                    .error(Words.cut(request.mapping().y().get(column))
                            + " is null or infinite in every draw; leave it out of --y");
        }
        double low = OrderStatistics.observedQuantile(sorted, CUT_TAIL);
        double high = OrderStatistics.observedQuantile(sorted, 1 - CUT_TAIL);
        boolean skewed = OrderStatistics.quantile(sorted, 0.5) - low < SKEWED_MEDIAN * (high - low);
        boolean logarithmic = sorted[0] > 0 && (request.look().x().logarithmic() || (skewed && high > 10 * low));
        Extent range = Extent.around(DoubleStream.of(low, high).map(end -> logarithmic ? StrictMath.log10(end) : end));
        return new PlotRequest.Scale(logarithmic, false, range.padded(0.06), List.of());
    }

    /** The posterior density of each point, and its prior as a dashed line. Both are densities of the axis's own coordinate. */
    private List<Figure.Series> densities(List<PointDraws> points, int column, PlotRequest.Scale scale) {
        Extent range = Objects.requireNonNull(scale.range());
        double[] places = IntStream.rangeClosed(0, DENSITY_PLACES)
                .mapToDouble(i -> range.low() + range.length() * i / DENSITY_PLACES)
                .toArray();
        String name = request.mapping().y().get(column);
        List<Figure.Series> lines = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            int color = i;
            double[] sorted = finiteSorted(
                    Arrays.stream(points.get(i).columns().get(column)).map(scale::coordinate));
            if (sorted.length > 0) {
                lines.add(new Figure.Series(color, 0, places, KernelDensity.at(places, sorted)));
            }
            priors.density(name, points.get(i).row())
                    .<DoubleUnaryOperator>map(density -> !scale.logarithmic()
                            ? density
                            : log -> density.applyAsDouble(StrictMath.pow(10, log))
                                    * StrictMath.pow(10, log)
                                    * StrictMath.log(10))
                    .ifPresent(density -> lines.add(new Figure.Series(
                            color, 1, places, Arrays.stream(places).map(density).toArray())));
        }
        return lines;
    }

    private static List<Figure.Series> scatter(List<PointDraws> points, int x, int y, List<PlotRequest.Scale> scales) {
        BiFunction<PointDraws, Integer, double[]> coordinates = (point, column) -> Arrays.stream(
                        point.columns().get(column))
                .limit(MAX_SCATTERED)
                .map(value -> Double.isFinite(value) ? scales.get(column).coordinate(value) : Double.NaN)
                .toArray();
        return IntStream.range(0, points.size())
                .mapToObj(i -> new Figure.Series(
                        i, 0, coordinates.apply(points.get(i), x), coordinates.apply(points.get(i), y)))
                .toList();
    }

    private static double[] finiteSorted(DoubleStream values) {
        return values.filter(Double::isFinite).sorted().toArray();
    }
}
