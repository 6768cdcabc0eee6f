package org.episweep.jobs.plot;

import static org.episweep.jobs.analysis.SparkTypes.quoted;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.jspecify.annotations.Nullable;

/** The rows that a plot draws from, and what the manifest says of their columns. */
final class PlotSource {
    private final PlotRequest request;
    private final Manifest manifest;
    private final Table points;
    private final @Nullable Table detail;
    private final Map<String, Column> known = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Refuses unknown names at once, unless they are a query's, which only Spark can tell. */
    PlotSource(PlotRequest request, Manifest manifest) {
        this.request = request;
        this.manifest = manifest;
        points = manifest.tables().get(0);
        String name = Objects.requireNonNullElse(request.source().table(), PointsTable.NAME);
        Table table = manifest.tables().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Location.of("--table")
                        .error(Words.unknown(
                                "table",
                                name,
                                manifest.tables().stream().map(Table::name).toList())));
        detail = table.equals(points) ? null : table;
        List<Table> tables = request.source().query() == null ? List.of(table, points) : manifest.tables();
        tables.forEach(each -> each.columns().forEach(column -> known.putIfAbsent(column.name(), column)));
        if (request.source().query() == null) {
            Map<String, Boolean> numeric = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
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
        Map<String, Boolean> numeric = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Arrays.stream(rows.schema().fields())
                .forEach(field -> numeric.put(field.name(), field.dataType() instanceof NumericType));
        requireColumns(numeric);
        return List.of(rows.columns());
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
            // A detail table's keys come first, and there are at most two.
            List<Column> own = detail.columns().subList(1, detail.columns().size());
            boolean twoKeys = own.size() > 2
                    && (own.get(0).type() == ValueType.COUNT || own.get(1).type() == ValueType.TEXT);
            dimensions.add(own.stream().limit(twoKeys ? 2 : 1).map(Column::name).toList());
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
                .filter(each -> each.getKey().equalsIgnoreCase(name))
                .map(each -> Words.oneLine(each.getValue()))
                .findFirst();
    }

    private String unit(String name) {
        Column column = known.get(name);
        return column == null ? "" : column.unit();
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
                .filter(column -> table.column(column.name()).isEmpty())
                .map(column -> ", p." + quoted(column.name()))
                .collect(Collectors.joining());
        return "SELECT d.*" + inherited + " FROM " + quoted(table.name())
                + " d JOIN points p ON d.point_id = p.point_id";
    }

    private void requireColumns(Map<String, Boolean> numeric) {
        for (String name : Stream.concat(
                        request.mapping().columns().stream(), request.look().labels().keySet().stream())
                .toList()) {
            if (!numeric.containsKey(name)) {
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
            if (!numeric.getOrDefault(name, false)) {
                throw Location.of("plot")
                        .error(
                                Words.cut(name)
                                        + " is not a number, so it cannot go on an axis; give it to --color, --dash or --facet");
            }
        }
    }
}
