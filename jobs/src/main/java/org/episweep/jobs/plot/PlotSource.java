package org.episweep.jobs.plot;

import static org.episweep.jobs.analysis.SparkTypes.quoted;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.jobs.sweep.design.DateColumn;
import org.episweep.schemas.Column;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Node;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.tables.Dates;
import org.jspecify.annotations.Nullable;

/** Selects the rows that a plot draws from, and checks the columns that the plot names. */
final class PlotSource {
    /** The most distinct values of a column that are put in the sweep's order. */
    private static final int MAX_ORDERED = 10_000;

    private final PlotRequest request;
    private final Manifest manifest;
    private final Table points;
    private final @Nullable Table detail;
    private final Map<String, Column> knownColumns = new LinkedHashMap<>();

    private boolean datesOnX;

    /**
     * Checks the request's column names against the manifest. A query's columns are checked later, by {@link #open}.
     */
    PlotSource(PlotRequest request, Manifest manifest) {
        this.request = request;
        this.manifest = manifest;
        points = manifest.tables().get(0);
        Table table = ResultViews.table(
                manifest, Objects.requireNonNullElse(request.source().table(), PointsTable.NAME));
        detail = table.equals(points) ? null : table;
        List<Table> tables = request.source().query() == null ? List.of(table, points) : manifest.tables();
        tables.forEach(each -> each.columns().forEach(column -> knownColumns.putIfAbsent(column.name(), column)));
        if (request.source().query() == null) {
            Map<String, Boolean> numeric = new TreeMap<>();
            knownColumns.forEach(
                    (column, described) -> numeric.put(column, described.type().isNumeric()));
            requireColumns(numeric);
        }
    }

    /** Defines the Spark view {@code plotted}, which holds the rows to draw, and returns the names of its columns. */
    List<String> open(ResultViews views) {
        String query = request.source().query();
        views.query(query != null ? query.strip().replaceFirst(";+$", "") : tableQuery())
                .createOrReplaceTempView("unfiltered");
        String where = request.source().where();
        Dataset<?> rows = views.query("SELECT * FROM unfiltered" + (where == null ? "" : " WHERE " + where));
        rows = withDaysForDates(rows);
        rows.createOrReplaceTempView("plotted");
        Map<String, Boolean> numeric = new TreeMap<>();
        Arrays.stream(rows.schema().fields())
                .forEach(field -> numeric.put(field.name(), field.dataType() instanceof NumericType));
        requireColumns(numeric);
        return List.of(rows.columns());
    }

    /** Whether the column for x holds dates, which {@link #open} has turned into days from 1970-01-01. */
    boolean hasDatesOnX() {
        return datesOnX;
    }

    /** Whether a column is on the x axis, and is the date that a detail table gives for its time. In {@code fit} that is a text. */
    private boolean isDateOfTime(String name) {
        return detail != null
                && name.equalsIgnoreCase(request.mapping().x())
                && name.equalsIgnoreCase(DateColumn.COLUMN.name())
                && startDate().isPresent()
                && detail.column(name)
                        .filter(date ->
                                date.isDate() || (detail.name().equals(FitTable.NAME) && date.type() == ValueType.TEXT))
                        .isPresent();
    }

    /** Turns a column of dates on the x axis into days. A table's own date comes from its time, which keeps the rows between whole days. */
    private Dataset<?> withDaysForDates(Dataset<?> rows) {
        Map<String, StructField> fields = new LinkedHashMap<>();
        Arrays.stream(rows.schema().fields()).forEach(field -> fields.put(field.name(), field));
        StructField x = findColumn(fields, request.mapping().x());
        datesOnX = x != null && (x.dataType() instanceof DateType || isDateOfTime(x.name()));
        if (x == null || !datesOnX) {
            return rows;
        }
        return rows.withColumn(
                x.name(),
                functions.expr(
                        isDateOfTime(x.name())
                                ? PredictionSource.TIME + " + "
                                        + startDate().orElseThrow().toEpochDay()
                                : "unix_date(" + quoted(x.name()) + ")"));
    }

    private Optional<LocalDate> startDate() {
        return manifest.sweep()
                .asMapping("the sweep")
                .find("model")
                .filter(Node.Mapping.class::isInstance)
                .flatMap(model -> model.asMapping("the model").find("start_date"))
                .map(date -> Dates.one(date.asText("start_date"), date.location()));
    }

    /**
     * A column's distinct values in the sweep's order, if it is text or is set by the rows or an axis. Otherwise the
     * list is empty.
     */
    List<@Nullable Object> valuesInSweepOrder(@Nullable String name, ResultViews views) {
        Column column = name == null ? null : findColumn(knownColumns, name);
        if (column == null
                || (column.type() != ValueType.TEXT
                        && !manifest.layout().gridColumns().contains(column.name()))) {
            return List.of();
        }
        Table owner = Stream.concat(Stream.ofNullable(detail), manifest.tables().stream())
                .filter(table -> table.columns().contains(column))
                .findFirst()
                .orElseThrow();
        return views.inSweepOrder(owner.name(), column.name(), MAX_ORDERED);
    }

    /**
     * Whether the plotted numbers of people are really shares of a population. A model does not say which it counts, so
     * they are taken for shares if the peak number infected is at most 1 at every point.
     */
    private boolean isInShares(ResultViews views) {
        List<String> sizes = points.columns().stream()
                .filter(column -> column.unit().equals(ColumnLabels.PEOPLE)
                        && column.name().matches(".*(peak_infected|infected_max)"))
                .map(column -> "max(" + quoted(column.name()) + ") <= 1")
                .toList();
        return !sizes.isEmpty()
                && manifest.sweep().asMapping("the sweep").find("model").isPresent()
                && request.mapping().columns().stream()
                        .map(name -> findColumn(knownColumns, name))
                        .anyMatch(column -> column != null && column.unit().equals(ColumnLabels.PEOPLE))
                && views.query("SELECT coalesce(" + String.join(" AND ", sizes) + ", false) FROM points")
                        .first()
                        .getBoolean(0);
    }

    /** The entry for a column name with exactly this spelling, or else for one that differs only in case, or null. */
    static <T> @Nullable T findColumn(Map<String, T> columns, String name) {
        return columns.containsKey(name)
                ? columns.get(name)
                : columns.entrySet().stream()
                        .filter(each -> each.getKey().equalsIgnoreCase(name))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(null);
    }

    /**
     * The sets of columns that vary independently of one another. The list is empty for a query, where they are
     * unknown.
     */
    List<List<String>> dimensions() {
        if (request.source().query() != null) {
            return List.of();
        }
        Layout layout = manifest.layout();
        List<List<String>> dimensions = new ArrayList<>();
        for (Layout.Dimension dimension : layout.dimensions()) {
            if (dimension.size() > 1 && dimension.equals(layout.sample())) {
                dimension.columns().forEach(name -> dimensions.add(List.of(name)));
            } else if (dimension.size() > 1) {
                dimensions.add(dimension.columns());
            }
        }
        if (detail != null) {
            dimensions.add(
                    PredictionSource.keysOf(detail).stream().map(Column::name).toList());
        }
        return dimensions;
    }

    /** The labels for this plot's columns. */
    ColumnLabels labels(ResultViews views) {
        return new ColumnLabels(request.look().labels(), knownColumns, isInShares(views));
    }

    /** SQL for the chosen table. A detail table is joined to {@code points}, so that parameters can be plotted too. */
    private String tableQuery() {
        Table table = detail;
        if (table == null) {
            return "SELECT * FROM points";
        }
        String inherited = points.columns().stream()
                .filter(column ->
                        table.columns().stream().noneMatch(own -> own.name().equals(column.name())))
                .map(column -> ", p." + quoted(column.name()))
                .collect(Collectors.joining());
        return "SELECT d.*" + inherited + " FROM " + quoted(table.name())
                + " d JOIN points p ON d.point_id = p.point_id" + nonNullFilter(table);
    }

    /**
     * A WHERE clause, or "", that drops the rows in which every drawn column is null. A table by group has such rows
     * for the values that belong to other groups.
     */
    private String nonNullFilter(Table table) {
        List<String> drawn = (request.mapping().z() != null
                        ? List.of(request.mapping().z())
                        : request.mapping().y())
                .stream()
                        .map(name -> findColumn(knownColumns, name))
                        .filter(table.columns()::contains)
                        .map(column -> "d." + quoted(column.name()) + " IS NOT NULL")
                        .toList();
        boolean grouped = PredictionSource.keysOf(table).stream().anyMatch(key -> key.type() == ValueType.TEXT);
        return grouped && !drawn.isEmpty() ? " WHERE " + String.join(" OR ", drawn) : "";
    }

    /**
     * Refuses a request that names an unknown column, or a text column where only numbers will do. The map says which columns are
     * numeric.
     */
    private void requireColumns(Map<String, Boolean> numeric) {
        for (String name : Stream.concat(
                        request.mapping().columns().stream(), request.look().labels().keySet().stream())
                .toList()) {
            if (findColumn(numeric, name) == null) {
                throw Location.of("plot")
                        .error(manifest.tables().stream()
                                .filter(table -> request.source().query() == null
                                        && table.column(name).isPresent())
                                .findFirst()
                                .map(table ->
                                        name + " is in the " + table.name() + " table; add --table " + table.name())
                                .orElseGet(() -> Words.unknown("column", name, numeric.keySet())));
            }
        }
        for (String name : request.mapping().numericColumns()) {
            if (!Objects.requireNonNullElse(findColumn(numeric, name), false)) {
                throw Location.of("plot")
                        .error(
                                Words.cut(name)
                                        + " is not a number, so it can only go to --x, --y, --color, --dash, --facet or --label");
            }
        }
    }
}
