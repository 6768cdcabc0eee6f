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
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.SensitivityMethod.Estimate;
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

    /** An output whose range is below this share of its size counts as constant, since solver error could explain it. */
    private static final double CONSTANT_TOLERANCE = 1e-6;

    /**
     * One part of the results for which the inputs' effects are reported: a grid point, and for a detail table also a time and group.
     *
     * @param unusableRows the rows that are ok but have no usable value of the output
     * @param labels the values of the grid's columns and the table's keys that name the stratum
     */
    private record Stratum(long id, long unusableRows, long usableRows, List<@Nullable Object> labels) {
        static Stratum of(Row row) {
            return new Stratum(
                    row.getLong(0),
                    row.getLong(1),
                    row.getLong(2),
                    SparkTypes.cells(row).subList(3, row.length()));
        }
    }

    private final Manifest manifest;
    private final Layout layout;
    private final Table table;
    private final boolean isDetail;
    private final StoredFormula output;
    private final double confidence;
    private final SensitivityInputs inputs;

    /** The columns that tell one point's rows apart in a detail table, such as time and age. */
    private final List<Column> keys;

    private final SensitivityMethod method;

    /**
     * Checks the question against the manifest, so that a mistake is refused before Spark starts, and returns the analysis to run.
     * With several outputs, its report starts with a column that names them.
     */
    public static Function<ResultViews, Report> of(
            Manifest manifest, String tableName, List<String> outputs, double confidence) {
        Table table = ResultViews.table(manifest, tableName);
        List<Sensitivity> each =
                StoredFormula.listOf(outputs, "--output", StoredFormula.sourcesOf(manifest, table)).stream()
                        .map(output -> new Sensitivity(manifest, tableName, output, confidence))
                        .toList();
        return each.size() == 1 ? each.get(0)::compute : views -> joined(each, views);
    }

    private static Report joined(List<Sensitivity> analyses, ResultViews views) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        Set<String> notes = new LinkedHashSet<>();
        for (Sensitivity analysis : analyses) {
            Report report = analysis.compute(views);
            report.rows()
                    .forEach(row ->
                            rows.add(Stream.<@Nullable Object>concat(Stream.of(analysis.output.text()), row.stream())
                                    .toList()));
            notes.addAll(report.notes());
        }
        return new Report(
                Stream.concat(Stream.of(Summary.OUTPUT), analyses.get(0).header().stream())
                        .toList(),
                rows,
                List.copyOf(notes));
    }

    private Sensitivity(Manifest manifest, String tableName, StoredFormula output, double confidence) {
        this.manifest = manifest;
        this.confidence = confidence;
        layout = manifest.layout();
        table = ResultViews.table(manifest, tableName);
        isDetail = !tableName.equals(PointsTable.NAME);
        this.output = output;
        keys = isDetail ? PredictionSource.keysOf(table) : List.of();
        method = switch (layout.sampleMethod()) {
            case "saltelli" -> new SobolIndices();
            case LocalDesign.METHOD -> new Elasticities();
            default -> new RankCorrelations();
        };
        inputs = SensitivityInputs.of(manifest);
        requireWithinLimit(inputs.gridPoints());
    }

    /** Runs the analysis. The report has a row for each input at each grid point, time and group. */
    private Report compute(ResultViews views) {
        views.query(joinedQuery(views)).createOrReplaceTempView("joined");
        List<Stratum> strata = strata(views);
        Map<Long, List<Estimate>> estimates = method.estimate(
                views, drawsQuery(), inputs.names().size(), StandardNormal.quantile((1 + confidence) / 2));
        List<List<@Nullable Object>> rows = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        for (Stratum stratum : strata) {
            for (int input = 0; input < inputs.names().size(); input++) {
                Estimate estimate = estimateToReport(estimates.get(stratum.id()), input);
                rows.add(reportRow(stratum, input, estimate));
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
                Stream.concat(notes(views, strata, used).stream(), reasons.stream())
                        .toList());
    }

    /** One input's estimate out of those for a stratum, or the reason why it has none. */
    private Estimate estimateToReport(@Nullable List<Estimate> ofStratum, int input) {
        if (ofStratum == null) {
            return Estimate.none(0, "no usable draws");
        }
        return canMeasure(input)
                ? ofStratum.get(input)
                : Estimate.none(
                        ofStratum.get(input).draws(),
                        "the parameter is not a number, so it has no ranks; use a saltelli sample");
    }

    /** A row of the report, in the order of {@link #header}. */
    private List<@Nullable Object> reportRow(Stratum stratum, int input, Estimate estimate) {
        List<@Nullable Object> row = new ArrayList<>(stratum.labels());
        row.add(inputs.names().get(input));
        row.addAll(
                estimate.values().isEmpty()
                        ? Collections.nCopies(method.columns().size(), null)
                        : estimate.values());
        if (method.isGlobal()) {
            row.add(estimate.draws());
        }
        row.add(estimate.note());
        return row;
    }

    /** Whether the method can measure this input's effect. A method that uses ranks cannot, if the input is not a number. */
    private boolean canMeasure(int input) {
        return !method.usesRanks()
                || manifest.tables()
                        .get(0)
                        .column(inputs.names().get(input))
                        .orElseThrow()
                        .type()
                        .isNumeric();
    }

    /** SQL for the output joined to the inputs of its point. The columns get fixed names, since the user's may clash. */
    private String joinedQuery(ResultViews views) {
        String y = output.sql(views);
        List<String> shown = Stream.concat(
                        inputs.gridColumns().stream().map(name -> "p." + quoted(name)),
                        keys.stream().map(key -> "d." + quoted(key.name())))
                .toList();
        // A detail table's stratum is a hash of its grid point and keys. The hash skips nulls, so isnull goes in too.
        String grid = !isDetail
                ? inputs.gridId()
                : keys.stream()
                        .map(key -> "d." + quoted(key.name()))
                        .map(key -> key + ", isnull(" + key + ")")
                        .collect(Collectors.joining(", ", "xxhash64(" + inputs.gridId() + ", ", ")"));
        // An infinite output has a rank, but has no variance and no derivative.
        String usable = y + " IS NOT NULL" + (method.usesRanks() ? "" : " AND abs(" + y + ") < double('inf')");
        return "SELECT p.point_id AS id, " + grid + " AS grid, " + inputs.gridId()
                + " AS grid_point, p.status = 'ok' AS ok, " + usable + " AS usable, " + y + " AS y"
                + moreTerms(
                        inputs.names().size(),
                        i -> (canMeasure(i) ? "p." + quoted(inputs.names().get(i)) : "0") + " AS x" + i)
                + moreTerms(shown.size(), i -> shown.get(i) + " AS shown" + i)
                + " FROM points p"
                + (isDetail
                        ? " JOIN " + quoted(table.name()) + " d ON d.point_id = p.point_id WHERE " + y + " IS NOT NULL"
                        : "");
    }

    /** The strata to report on, in the order of the grid and then of the table's keys. */
    private List<Stratum> strata(ResultViews views) {
        int gridColumns = inputs.gridColumns().size();
        String order = "min(grid_point)"
                + moreTerms(keys.size(), i -> sortKey(keys.get(i), "first(shown" + (gridColumns + i) + ")", views));
        List<Row> rows = views.query("SELECT grid, count_if(ok AND NOT usable), count_if(ok AND usable)"
                        + moreTerms(gridColumns + keys.size(), i -> "first(shown" + i + ")")
                        + " FROM joined GROUP BY grid ORDER BY " + order + " LIMIT " + (Report.MAX_ROWS + 1))
                .collectAsList();
        requireWithinLimit(rows.size());
        return rows.stream().map(Stratum::of).toList();
    }

    /** SQL to sort by one of a detail table's keys: a number by its value, and a label by its position in the sweep. */
    private String sortKey(Column key, String value, ResultViews views) {
        if (key.type() != ValueType.TEXT) {
            return value;
        }
        // The labels are written as bytes in hexadecimal, so that none needs escaping.
        return views.inSweepOrder(table.name(), key.name(), Report.MAX_ROWS).stream()
                .filter(Objects::nonNull)
                .map(label ->
                        "X'" + HexFormat.of().formatHex(label.toString().getBytes(StandardCharsets.UTF_8)) + "', ")
                .collect(Collectors.joining("", "array_position(array(", "X''), CAST(" + value + " AS BINARY))"));
    }

    /**
     * SQL for each draw's output, averaged over its repetitions, all of which must be usable. For a global method, an
     * output that hardly varies within a stratum is made exactly constant there.
     */
    private String drawsQuery() {
        String means = "SELECT grid, id DIV " + layout.repetitions() + " AS draw, avg(y) AS y"
                + moreTerms(inputs.names().size(), i -> "first(x" + i + ") AS x" + i)
                + " FROM joined WHERE ok AND usable GROUP BY 1, 2 HAVING count(*) = " + layout.repetitions();
        return !method.isGlobal()
                ? means
                : "SELECT grid, draw, if(max(y) OVER g - min(y) OVER g < " + CONSTANT_TOLERANCE
                        + "D * abs(min(y) OVER g), min(y) OVER g, y) AS y"
                        + moreTerms(inputs.names().size(), i -> "x" + i) + " FROM (" + means
                        + ") WINDOW g AS (PARTITION BY grid)";
    }

    /** The SQL terms for the indices below a count, each with a comma before it. */
    private static String moreTerms(int count, IntFunction<String> term) {
        return IntStream.range(0, count).mapToObj(i -> ", " + term.apply(i)).collect(Collectors.joining());
    }

    /** Refuses an analysis whose report would have too many rows. */
    private void requireWithinLimit(double strata) {
        if (strata * inputs.names().size() > Report.MAX_ROWS) {
            throw Location.of("sensitivity")
                    .error("the grid's " + Words.number(inputs.gridPoints())
                            + " points would give more than the limit of " + Words.count(Report.MAX_ROWS)
                            + " rows; cross the sample with a smaller grid"
                            + (isDetail ? ", or give it fewer times, the same for every draw" : ""));
        }
    }

    private List<String> header() {
        List<String> header = new ArrayList<>(inputs.gridColumns());
        keys.forEach(key -> header.add(key.name()));
        header.add("parameter");
        header.addAll(method.columns());
        header.addAll(method.isGlobal() ? List.of("draws", "note") : List.of("note"));
        return header;
    }

    /** The notes on the method, on the rows that were left out, and on any bias. {@code used} counts the rows that were used. */
    private List<String> notes(ResultViews views, List<Stratum> strata, long used) {
        Report.RowCounts counts = Report.RowCounts.of(views);
        long unusable = strata.stream().mapToLong(Stratum::unusableRows).sum();
        long inIncompleteDraws = !method.isGlobal()
                ? 0
                : strata.stream().mapToLong(Stratum::usableRows).sum() - used;
        List<String> notes = new ArrayList<>();
        notes.add(method.description() + " of " + output.text()
                + (!method.isGlobal() ? "" : ", with " + Words.number(100 * confidence, 6) + "% confidence intervals")
                + (layout.repetitions() > 1 ? ", from its mean over the repetitions." : "."));
        notes.add(counts.leftOut()
                + (unusable == 0
                        ? "."
                        : ", and " + Words.count(unusable) + " more where " + output.text() + " has no usable value."));
        if (inIncompleteDraws > 0) {
            notes.add("Left out " + Words.count(inIncompleteDraws, "more row") + " whose draw lacks another of its rows"
                    + (counts.stored() < layout.points() ? ", as when where drops one." : "."));
        }
        if (method.isGlobal() && (counts.notOk() + unusable > 0 || counts.stored() < layout.points())) {
            notes.add(
                    "A draw counts only if all its rows do, so the results describe a part of the parameter space and may be biased.");
        }
        if (method instanceof SobolIndices) {
            DependentDraws.describe(manifest.sweep())
                    .forEach(link -> notes.add(link + ", and Sobol indices assume independent draws: each index"
                            + " measures only the part of a parameter's variation that"
                            + " is its own. Draw independent quantities, such as a ratio."));
        }
        return notes;
    }
}
