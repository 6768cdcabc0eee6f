package org.episweep.jobs.plot;

import static org.episweep.jobs.analysis.SparkTypes.quoted;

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
import org.apache.spark.sql.types.NumericType;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.schemas.Column;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.jspecify.annotations.Nullable;

/** The rows that a plot draws from, and what the manifest says of their columns. */
final class PlotSource {
    private static final String PEOPLE = "people";
    private static final int MAX_ORDERED = 10_000;

    private final PlotRequest request;
    private final Manifest manifest;
    private final Table points;
    private final @Nullable Table detail;
    private final Map<String, Column> known = new LinkedHashMap<>();
    private boolean inShares;

    /** Refuses unknown names at once, unless they are a query's, which only Spark can tell. */
    PlotSource(PlotRequest request, Manifest manifest) {
        this.request = request;
        this.manifest = manifest;
        points = manifest.tables().get(0);
        Table table = ResultViews.table(
                manifest, Objects.requireNonNullElse(request.source().table(), PointsTable.NAME));
        detail = table.equals(points) ? null : table;
        List<Table> tables = request.source().query() == null ? List.of(table, points) : manifest.tables();
        tables.forEach(each -> each.columns().forEach(column -> known.putIfAbsent(column.name(), column)));
        if (request.source().query() == null) {
            Map<String, Boolean> numeric = new TreeMap<>();
            known.forEach(
                    (column, described) -> numeric.put(column, described.type().isNumeric()));
            requireColumns(numeric);
        }
    }

    /** Makes the rows a view named {@code plotted}, and returns the names of its columns. */
    List<String> open(ResultViews views) {
        String query = request.source().query();
        views.query(query != null ? query.strip().replaceFirst(";+$", "") : tableQuery())
                .createOrReplaceTempView("unfiltered");
        String where = request.source().where();
        Dataset<?> rows = views.query("SELECT * FROM unfiltered" + (where == null ? "" : " WHERE " + where));
        rows.createOrReplaceTempView("plotted");
        Map<String, Boolean> numeric = new TreeMap<>();
        Arrays.stream(rows.schema().fields())
                .forEach(field -> numeric.put(field.name(), field.dataType() instanceof NumericType));
        requireColumns(numeric);
        inShares = isInShares(views);
        return List.of(rows.columns());
    }

    /** The values of a column as they come in the sweep, if it is one that the sweep lists or a label. */
    List<@Nullable Object> order(@Nullable String name, ResultViews views) {
        Column column = name == null ? null : find(known, name);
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

    /** A model does not say what it counts, but one in which no number of people ever passes 1 is in shares. */
    private boolean isInShares(ResultViews views) {
        List<String> sizes = points.columns().stream()
                .filter(column ->
                        column.unit().equals(PEOPLE) && column.name().matches(".*(peak_infected|infected_max)"))
                .map(column -> "max(" + quoted(column.name()) + ") <= 1")
                .toList();
        return !sizes.isEmpty()
                && manifest.sweep().asMapping("the sweep").find("model").isPresent()
                && request.mapping().columns().stream()
                        .anyMatch(name -> unit(name).equals(PEOPLE))
                && views.query("SELECT coalesce(" + String.join(" AND ", sizes) + ", false) FROM points")
                        .first()
                        .getBoolean(0);
    }

    /** A name means the column of just that spelling, or else one that differs in case. */
    private static <T> @Nullable T find(Map<String, T> columns, String name) {
        return columns.containsKey(name)
                ? columns.get(name)
                : columns.entrySet().stream()
                        .filter(each -> each.getKey().equalsIgnoreCase(name))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(null);
    }

    /** The sets of columns that vary independently of one another, as far as is known. */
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

    /** A column's name in words, with its unit. */
    String label(String name) {
        return given(name).orElseGet(() -> withUnit(words(name), unit(name)));
    }

    /** The label of an axis that several columns share. */
    String label(List<String> names) {
        List<String> units = names.stream().map(this::unit).distinct().toList();
        if (names.size() == 1 || units.size() > 1) {
            return names.stream().map(this::label).collect(Collectors.joining(", "));
        }
        return withUnit(names.stream().map(this::shortLabel).collect(Collectors.joining(", ")), units.get(0));
    }

    /** Without the unit. */
    String shortLabel(String name) {
        return given(name).orElseGet(() -> words(name));
    }

    private Optional<String> given(String name) {
        return request.look().labels().entrySet().stream()
                .filter(each -> each.getKey().equalsIgnoreCase(name)
                        && Objects.equals(find(known, each.getKey()), find(known, name)))
                .map(each -> Words.oneLine(each.getValue()))
                .findFirst();
    }

    private String unit(String name) {
        Column column = find(known, name);
        return column == null || (inShares && column.unit().equals(PEOPLE)) ? "" : column.unit();
    }

    private static String withUnit(String label, String unit) {
        return unit.isEmpty() || unit.equals(label) ? label : label + " (" + unit + ")";
    }

    private static String words(String name) {
        return Words.cut(name).replace('_', ' ').replaceFirst("^r0\\b", "R₀");
    }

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
                + " d JOIN points p ON d.point_id = p.point_id" + ownRows(table);
    }

    /** A tidy table has rows for the values of other groups, in which the drawn columns are null. */
    private String ownRows(Table table) {
        List<String> drawn = (request.mapping().z() != null
                        ? List.of(request.mapping().z())
                        : request.mapping().y())
                .stream()
                        .map(name -> find(known, name))
                        .filter(table.columns()::contains)
                        .map(column -> "d." + quoted(column.name()) + " IS NOT NULL")
                        .toList();
        boolean grouped = PredictionSource.keysOf(table).stream().anyMatch(key -> key.type() == ValueType.TEXT);
        return grouped && !drawn.isEmpty() ? " WHERE " + String.join(" OR ", drawn) : "";
    }

    private void requireColumns(Map<String, Boolean> numeric) {
        for (String name : Stream.concat(
                        request.mapping().columns().stream(), request.look().labels().keySet().stream())
                .toList()) {
            if (find(numeric, name) == null) {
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
        for (String name : request.mapping().positions()) {
            if (!Objects.requireNonNullElse(find(numeric, name), false)) {
                throw Location.of("plot")
                        .error(
                                Words.cut(name)
                                        + " is not a number, so it cannot go on an axis; give it to --color, --dash or --facet");
            }
        }
    }
}
