package org.episweep.jobs.analysis;

import static org.episweep.jobs.analysis.SparkTypes.quoted;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.sweep.design.LocalDesign;
import org.episweep.schemas.Column;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.numerics.random.StandardNormal;
import org.jspecify.annotations.Nullable;

/**
 * How much each varied parameter matters to one column, separately for each point of the grid that a sample crosses, and
 * for each time and group of a detail table.
 */
public final class Sensitivity {
    private static final int MAX_RESULTS = 200_000;
    /** An output that varies by a smaller share of itself may vary only by its solver's error. */
    private static final double CONSTANT = 1e-6;

    /** The table, with notes on the method, on what was left out, and on why a value is missing. */
    public record Report(List<String> header, List<List<@Nullable Object>> rows, List<String> notes) {}

    /** @param values one for each of the method's columns; empty if there is a note instead */
    record Estimate(
            List<Double> values, long draws, @Nullable String note) {
        static Estimate none(long draws, String note) {
            return new Estimate(List.of(), draws, note);
        }
    }

    /** A way to measure. It reads a query of {@code grid}, {@code draw}, {@code y} and {@code x0}, {@code x1}... */
    interface Method {
        String description();

        List<String> columns();

        /** How many rows of the design make one of its draws. */
        default int rowsOfDraw(int inputs) {
            return 1;
        }

        /** For each grid point that has usable draws, an estimate for each input. */
        Map<Long, List<Estimate>> estimate(ResultViews views, String draws, int inputs, double normalQuantile);
    }

    private final Manifest manifest;
    private final Layout layout;
    private final Table table;
    private final boolean isDetail;
    private final Column output;
    private final double confidence;
    private final Inputs inputs;
    private final List<Column> keys;
    private final Method method;

    /** Checks the question against the manifest, so that a mistake is refused before Spark starts. */
    public Sensitivity(Manifest manifest, String tableName, String outputName, double confidence) {
        this.manifest = manifest;
        this.confidence = confidence;
        layout = manifest.layout();
        table = ResultViews.table(manifest, tableName);
        isDetail = !tableName.equals(PointsTable.NAME);
        output = table.column(outputName)
                .filter(column -> column.type().isNumeric())
                .orElseThrow(() -> Location.of("--output")
                        .error(Words.unknown(
                                "numeric column",
                                outputName,
                                table.columns().stream()
                                        .filter(column -> column.type().isNumeric())
                                        .map(Column::name)
                                        .toList())));
        keys = isDetail ? PredictionSource.keysOf(table) : List.of();
        method = switch (layout.sampleMethod()) {
            case "saltelli" -> new SobolIndices();
            case LocalDesign.METHOD -> new Elasticities();
            default -> new RankCorrelations();
        };
        inputs = Inputs.of(manifest);
        requireRoom(inputs.gridPoints());
    }

    public Report compute(ResultViews views) {
        views.query(joined()).createOrReplaceTempView("joined");
        List<Row> cells = cells(views);
        Map<Long, List<Estimate>> estimates =
                method.estimate(views, draws(), inputs.names().size(), StandardNormal.quantile((1 + confidence) / 2));
        List<List<@Nullable Object>> rows = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        for (Row cell : cells) {
            for (int i = 0; i < inputs.names().size(); i++) {
                List<Estimate> found = estimates.get(cell.getLong(0));
                Estimate estimate = found == null
                        ? Estimate.none(0, "no usable draws")
                        : isRanked(i)
                                ? found.get(i)
                                : Estimate.none(
                                        found.get(i).draws(),
                                        "the parameter is not a number, so it has no ranks; use a saltelli sample");
                List<@Nullable Object> row =
                        new ArrayList<>(SparkTypes.cells(cell).subList(3, cell.length()));
                row.add(inputs.names().get(i));
                row.addAll(
                        estimate.values().isEmpty()
                                ? Collections.nCopies(method.columns().size(), null)
                                : estimate.values());
                row.addAll(method instanceof Elasticities ? List.of() : List.of(estimate.draws()));
                row.add(estimate.note());
                rows.add(row);
                if (estimate.note() != null) {
                    reasons.add("Some values are null: " + estimate.note() + ".");
                }
            }
        }
        long used = estimates.values().stream()
                        .mapToLong(each -> each.get(0).draws())
                        .sum()
                * method.rowsOfDraw(inputs.names().size())
                * layout.repetitions();
        return new Report(
                header(),
                rows,
                Stream.concat(notes(views, cells, used).stream(), reasons.stream())
                        .toList());
    }

    private boolean isRanked(int input) {
        return !(method instanceof RankCorrelations)
                || manifest.tables()
                        .get(0)
                        .column(inputs.names().get(input))
                        .orElseThrow()
                        .type()
                        .isNumeric();
    }

    /** The rows under names of our own, since the user's may clash across the tables. */
    private String joined() {
        String owner = isDetail ? "d." : "p.";
        String y = "CAST(" + owner + quoted(output.name()) + " AS DOUBLE)";
        List<String> shown = Stream.concat(
                        inputs.gridColumns().stream().map(name -> "p." + quoted(name)),
                        keys.stream().map(key -> "d." + quoted(key.name())))
                .toList();
        // A hash skips nulls, so each key's presence goes in too.
        String grid = !isDetail
                ? inputs.gridId()
                : keys.stream()
                        .map(key -> "d." + quoted(key.name()))
                        .map(key -> key + ", isnull(" + key + ")")
                        .collect(Collectors.joining(", ", "xxhash64(" + inputs.gridId() + ", ", ")"));
        // A rank can be given to infinity, but a variance cannot.
        String usable =
                y + " IS NOT NULL" + (method instanceof RankCorrelations ? "" : " AND abs(" + y + ") < double('inf')");
        return "SELECT p.point_id AS id, " + grid + " AS grid, " + inputs.gridId()
                + " AS place, p.status = 'ok' AS ok, " + usable + " AS usable, " + y + " AS y"
                + each(
                        inputs.names().size(),
                        i -> (isRanked(i) ? "p." + quoted(inputs.names().get(i)) : "0") + " AS x" + i)
                + each(shown.size(), i -> shown.get(i) + " AS shown" + i)
                + " FROM points p"
                + (isDetail
                        ? " JOIN " + quoted(table.name()) + " d ON d.point_id = p.point_id WHERE " + y + " IS NOT NULL"
                        : "");
    }

    /** For each result's place: its grid, its ok rows without and with a usable value, and the columns that name it. */
    private List<Row> cells(ResultViews views) {
        int first = inputs.gridColumns().size();
        StringBuilder order = new StringBuilder("min(place)");
        for (int i = 0; i < keys.size(); i++) {
            String key = "first(shown" + (first + i) + ")";
            order.append(", ")
                    .append(
                            keys.get(i).type() != ValueType.TEXT
                                    ? key
                                    : views
                                            .inSweepOrder(
                                                    table.name(), keys.get(i).name(), MAX_RESULTS)
                                            .stream()
                                            .filter(Objects::nonNull)
                                            .map(label -> "X'"
                                                    + HexFormat.of()
                                                            .formatHex(label.toString()
                                                                    .getBytes(StandardCharsets.UTF_8))
                                                    + "', ")
                                            .collect(Collectors.joining(
                                                    "",
                                                    "array_position(array(",
                                                    "X''), CAST(" + key + " AS BINARY))")));
        }
        List<Row> cells = views.query("SELECT grid, count_if(ok AND NOT usable), count_if(ok AND usable)"
                        + each(first + keys.size(), i -> "first(shown" + i + ")")
                        + " FROM joined GROUP BY grid ORDER BY " + order + " LIMIT " + (MAX_RESULTS + 1))
                .collectAsList();
        requireRoom(cells.size());
        return cells;
    }

    private String draws() {
        String means = "SELECT grid, id DIV " + layout.repetitions() + " AS draw, avg(y) AS y"
                + each(inputs.names().size(), i -> "first(x" + i + ") AS x" + i)
                + " FROM joined WHERE ok AND usable GROUP BY 1, 2 HAVING count(*) = " + layout.repetitions();
        return method instanceof Elasticities
                ? means
                : "SELECT grid, draw, if(max(y) OVER g - min(y) OVER g < " + CONSTANT
                        + "D * abs(min(y) OVER g), min(y) OVER g, y) AS y"
                        + each(inputs.names().size(), i -> "x" + i) + " FROM (" + means
                        + ") WINDOW g AS (PARTITION BY grid)";
    }

    private static String each(int count, IntFunction<String> term) {
        return IntStream.range(0, count).mapToObj(i -> ", " + term.apply(i)).collect(Collectors.joining());
    }

    private void requireRoom(double places) {
        if (places * inputs.names().size() > MAX_RESULTS) {
            throw Location.of("sensitivity")
                    .error("the grid's " + Words.number(inputs.gridPoints())
                            + " points would give more than the limit of " + Words.count(MAX_RESULTS)
                            + " rows; cross the sample with a smaller grid"
                            + (isDetail ? ", or give it fewer times, the same for every draw" : ""));
        }
    }

    private List<String> header() {
        List<String> header = new ArrayList<>(inputs.gridColumns());
        keys.forEach(key -> header.add(key.name()));
        header.add("parameter");
        header.addAll(method.columns());
        header.addAll(method instanceof Elasticities ? List.of("note") : List.of("draws", "note"));
        return header;
    }

    private List<String> notes(ResultViews views, List<Row> cells, long used) {
        Row points = views.query("SELECT count(*), count_if(status <> 'ok') FROM points")
                .first();
        long unusable = cells.stream().mapToLong(cell -> cell.getLong(1)).sum();
        long stranded = method instanceof Elasticities
                ? 0
                : cells.stream().mapToLong(cell -> cell.getLong(2)).sum() - used;
        List<String> notes = new ArrayList<>();
        notes.add(method.description() + " of " + output.name()
                + (method instanceof Elasticities
                        ? ""
                        : ", with " + Words.number(100 * confidence, 6) + "% confidence intervals")
                + (layout.repetitions() > 1 ? ", from its mean over the repetitions." : "."));
        notes.add("Left out " + Words.count(points.getLong(1)) + " of " + Words.count(points.getLong(0), "row")
                + " as not ok"
                + (unusable == 0
                        ? "."
                        : ", and " + Words.count(unusable) + " more where " + output.name() + " has no usable value."));
        if (stranded > 0) {
            notes.add("Left out " + Words.count(stranded, "more row") + " whose draw lacks another of its rows"
                    + (points.getLong(0) < layout.points() ? ", as when where drops one." : "."));
        }
        if (!(method instanceof Elasticities)
                && (points.getLong(1) + unusable > 0 || points.getLong(0) < layout.points())) {
            notes.add(
                    "A draw counts only if all its rows do, so the results describe a part of the parameter space and may be biased.");
        }
        if (method instanceof SobolIndices) {
            DrawLinks.of(manifest.sweep())
                    .forEach(
                            link -> notes.add(
                                    link + ", and Sobol indices assume independent draws: each index is of the"
                                            + " random number behind a draw, not of the parameter. Draw independent quantities, such as a ratio."));
        }
        return notes;
    }
}
