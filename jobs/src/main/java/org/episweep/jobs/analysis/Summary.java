package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of some outputs over the draws and the repetitions, at each point of the grid, and for a detail table at each
 * time and group. Spark sorts the values and {@link SortedValues} reads them once, so no process holds them all.
 */
public final class Summary {
    public static final String OUTPUT = "output";
    public static final String MEDIAN = "median";

    /** The keys that number a point's random runs or a posterior's draws, over which a summary pools. */
    private static final Set<String> POOLED_KEYS = Set.of("replicate", PosteriorRequest.DRAW.name());

    private final Manifest manifest;
    private final Table table;
    private final boolean isDetail;
    private final DrawLayout layout;
    private final List<StoredFormula> outputs;
    private final List<Column> keys;
    private final double confidence;

    /** Checks the question against the manifest, so that a mistake is refused before Spark starts. */
    public Summary(Manifest manifest, String tableName, List<String> outputTexts, double confidence) {
        this.manifest = manifest;
        this.confidence = confidence;
        table = ResultViews.table(manifest, tableName);
        isDetail = !tableName.equals(PointsTable.NAME);
        layout = DrawLayout.of(manifest.layout(), "summarize");
        outputs = StoredFormula.listOf(outputTexts, "--output", StoredFormula.sourcesOf(manifest, table));
        List<Column> all = isDetail ? PredictionSource.keysOf(table) : List.of();
        // After the number of a run or a draw, only a time or a group begins further keys. Otherwise the counts there
        // are results.
        keys = !poolsRuns()
                ? all
                : all.stream()
                        .dropWhile(key -> !key.name().equals(PredictionSource.TIME) && key.type() != ValueType.TEXT)
                        .toList();
    }

    /** The columns of the report that say which grid point a row is for. */
    public List<String> gridColumns() {
        return layout.columns();
    }

    /** The columns that follow those, and say which time and group it is for. */
    public List<Column> keys() {
        return keys;
    }

    public Report compute(ResultViews views) {
        views.query(valuesQuery(views)).createOrReplaceTempView("summarised");
        List<SortedValues.Statistics> found = views.query(sortedQuery())
                .javaRDD()
                .mapPartitions(new SortedValues(2 + keys.size(), confidence, isDetail))
                .take(Report.MAX_ROWS + 1);
        if (found.size() > Report.MAX_ROWS) {
            throw Location.of("summarize")
                    .error("the summary would have more than the limit of " + Words.count(Report.MAX_ROWS)
                            + " rows; ask for fewer outputs"
                            + (isDetail ? ", or give the sweep fewer times, the same for every draw" : ""));
        }
        Map<Long, List<@Nullable Object>> labels = new HashMap<>();
        layout.points(views).forEach(point -> labels.put(point.id(), point.cells()));
        List<List<@Nullable Object>> rows = found.stream()
                .sorted(order(views))
                .map(each -> row(each, labels))
                .toList();
        List<String> header = new ArrayList<>(layout.columns());
        keys.forEach(key -> header.add(key.name()));
        header.addAll(List.of(OUTPUT, "draws", "mean", "mean_se", "sd", MEDIAN, "low", "high"));
        return new Report(header, rows, notes(views, found));
    }

    private boolean poolsRuns() {
        return isDetail
                && POOLED_KEYS.contains(PredictionSource.keysOf(table).get(0).name());
    }

    /** SQL for a row for each value of each output. The columns get fixed names, since the user's may clash. */
    private String valuesQuery(ResultViews views) {
        String values = outputs.stream().map(output -> output.sql(views)).collect(Collectors.joining(", "));
        return "SELECT " + layout.gridId() + " AS grid, "
                + IntStream.range(0, keys.size())
                        .mapToObj(i -> "d." + SparkTypes.quoted(keys.get(i).name()) + " AS key" + i + ", ")
                        .collect(Collectors.joining())
                + layout.drawId() + " AS draw, p.status = 'ok' AS ok, posexplode(array(" + values
                + ")) AS (output, y) FROM points p"
                + (isDetail ? " JOIN " + SparkTypes.quoted(table.name()) + " d ON d.point_id = p.point_id" : "");
    }

    /** SQL for the rows that {@link SortedValues} reads: for each stratum its counts, and then its values in ascending order. */
    private String sortedQuery() {
        String stratum = "grid"
                + IntStream.range(0, keys.size()).mapToObj(i -> ", key" + i).collect(Collectors.joining()) + ", output";
        // Values that share a draw are not independent, so the error of their mean comes from the spread between the
        // draws.
        boolean clustered = layout.draws().size() > 1 && (manifest.layout().repetitions() > 1 || poolsRuns());
        String counts = clustered
                ? "sum(n), sum(nulls), stddev(mean) / sqrt(nullif(count(mean), 0)) FROM (SELECT " + stratum
                        + ", count_if(ok AND y IS NOT NULL) AS n, count_if(ok AND y IS NULL) AS nulls, avg(if(ok, y, NULL)) AS mean FROM summarised GROUP BY "
                        + stratum + ", draw)"
                : "count_if(ok AND y IS NOT NULL), count_if(ok AND y IS NULL), NULL FROM summarised";
        return "SELECT * FROM (SELECT " + stratum
                + ", y, CAST(NULL AS BIGINT) AS n, CAST(NULL AS BIGINT) AS nulls, CAST(NULL AS DOUBLE) AS error FROM summarised WHERE ok AND y IS NOT NULL"
                + " UNION ALL SELECT " + stratum + ", NULL, " + counts + " GROUP BY " + stratum + ") DISTRIBUTE BY "
                + stratum + " SORT BY " + stratum + ", y NULLS FIRST";
    }

    /** Orders strata by the grid, then by each key, with labels in the sweep's order, and then by the output. */
    private Comparator<SortedValues.Statistics> order(ResultViews views) {
        Comparator<SortedValues.Statistics> order = Comparator.comparing(
                each -> (Long) Objects.requireNonNull(each.stratum().get(0)));
        for (int i = 1; i < keys.size() + 2; i++) {
            int place = i;
            Map<@Nullable Object, Integer> ranks = new HashMap<>();
            if (i <= keys.size() && keys.get(i - 1).type() == ValueType.TEXT) {
                views.inSweepOrder(table.name(), keys.get(i - 1).name(), Report.MAX_ROWS)
                        .forEach(label -> ranks.put(label, ranks.size()));
            }
            order = order.thenComparingDouble(each -> each.stratum().get(place) instanceof Number number
                    ? number.doubleValue()
                    : ranks.getOrDefault(each.stratum().get(place), -1));
        }
        return order;
    }

    private List<@Nullable Object> row(SortedValues.Statistics found, Map<Long, List<@Nullable Object>> labels) {
        List<@Nullable Object> row = new ArrayList<>(
                Objects.requireNonNull(labels.get(found.stratum().get(0))));
        row.addAll(found.stratum().subList(1, 1 + keys.size()));
        row.add(outputOf(found).text());
        row.add(found.count());
        DoubleStream.of(found.mean(), found.meanError(), found.sd(), found.median(), found.low(), found.high())
                .forEach(value -> row.add(Report.cell(value)));
        return row;
    }

    private StoredFormula outputOf(SortedValues.Statistics found) {
        return outputs.get(((Number) Objects.requireNonNull(found.stratum().get(1 + keys.size()))).intValue());
    }

    private List<String> notes(ResultViews views, List<SortedValues.Statistics> found) {
        List<String> notes = new ArrayList<>();
        notes.add("low and high are the central " + Words.number(100 * confidence, 6) + "% of the draws.");
        notes.add(Report.RowCounts.of(views).leftOut() + ".");
        for (StoredFormula output : outputs) {
            List<SortedValues.Statistics> own =
                    found.stream().filter(each -> outputOf(each).equals(output)).toList();
            long nulls = own.stream().mapToLong(SortedValues.Statistics::nulls).sum();
            long infinite =
                    own.stream().mapToLong(SortedValues.Statistics::infinite).sum();
            if (nulls > 0) {
                notes.add("Left out " + Words.count(nulls) + " more where " + output.text()
                        + " is null, so its summary is of the other draws only.");
            }
            if (infinite > 0) {
                notes.add(output.text() + " is infinite in " + Words.count(infinite, "row")
                        + ", where it has quantiles but no finite mean.");
            }
        }
        if (found.stream().allMatch(each -> each.count() <= 1)) {
            notes.add("Each row summarises at most one value, so it has no interval; "
                    + (manifest.tables().stream().anyMatch(each -> each.name().equals(PosteriorRequest.DRAWS))
                            ? "add --table draws to summarise the posterior."
                            : "give the sweep a sample or repeat."));
        }
        if (table.name().equals("bands") && layout.draws().size() > 1) {
            notes.add(
                    "A summary of bands leaves out the chance within each draw, so its intervals are too narrow; summarise paths instead.");
        }
        return notes;
    }
}
