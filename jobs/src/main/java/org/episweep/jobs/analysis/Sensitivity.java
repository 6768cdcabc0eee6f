package org.episweep.jobs.analysis;

import static org.episweep.jobs.analysis.SparkTypes.quoted;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.episweep.schemas.Column;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.random.Distribution;
import org.jspecify.annotations.Nullable;

/** How much each varied parameter matters to one column, separately for each point of the grid that a sample crosses. */
public final class Sensitivity {
    private static final int MAX_RESULTS = 200_000;

    /** The table, with notes on the method, on what was left out, and on why a value is missing. */
    public record Report(List<String> header, List<List<@Nullable Object>> rows, List<String> notes) {}

    /** @param values an estimate, its lower bound and its upper bound for each measure; empty if there is a note instead */
    record Estimate(
            List<Double> values, long draws, @Nullable String note) {
        static Estimate none(long draws, String note) {
            return new Estimate(List.of(), draws, note);
        }
    }

    /** A way to measure. It reads the view {@code draws}: {@code grid}, {@code draw}, {@code y} and {@code x0}, {@code x1}... */
    interface Method {
        String description();

        List<String> measures();

        /** For each grid point that has usable draws, an estimate for each input. */
        Map<Long, List<Estimate>> estimate(ResultViews views, String draws, int inputs, double normalQuantile);
    }

    private final Layout layout;
    private final Column output;
    private final double confidence;
    private final List<String> inputs = new ArrayList<>();
    private final List<String> gridColumns = new ArrayList<>();
    private final List<String> gridTerms = new ArrayList<>(List.of("CAST(0 AS BIGINT)"));
    private final Method method;

    /** Checks the question against the manifest, so that a mistake is refused before Spark starts. */
    public Sensitivity(Manifest manifest, String outputName, double confidence) {
        layout = manifest.layout();
        this.confidence = confidence;
        Table points = manifest.tables().get(0);
        Predicate<String> numeric =
                name -> points.column(name).orElseThrow().type().isNumeric();
        output = points.column(outputName)
                .filter(column -> column.type().isNumeric())
                .orElseThrow(() -> Location.of("--output")
                        .error(Words.unknown(
                                "numeric column",
                                outputName,
                                points.columns().stream()
                                        .map(Column::name)
                                        .filter(numeric)
                                        .toList())));
        method = layout.sampleMethod().equals("saltelli") ? new SobolIndices() : new RankCorrelations();

        // Without a sample the numeric axes are the inputs, and without those the numeric columns of the rows.
        inputs.addAll(layout.sample().columns());
        if (inputs.isEmpty()) {
            layout.axes().stream()
                    .filter(axis -> axis.size() > 1)
                    .map(axis -> axis.columns().get(0))
                    .filter(numeric)
                    .forEach(inputs::add);
        }
        if (inputs.isEmpty() && layout.rows().size() > 1) {
            layout.rows().columns().stream().filter(numeric).forEach(inputs::add);
        }
        if (inputs.isEmpty()) {
            throw Location.of("sensitivity")
                    .error("no numeric parameter varies in this sweep; give some a distribution, and add a sample");
        }
        long stride = layout.points();
        double gridPoints = 1;
        for (Layout.Dimension dimension :
                layout.dimensions().subList(0, 1 + layout.axes().size())) {
            stride /= dimension.size();
            if (dimension.size() > 1 && Collections.disjoint(dimension.columns(), inputs)) {
                gridColumns.addAll(dimension.columns());
                gridTerms.add("(point_id DIV " + stride + ") % " + dimension.size() + " * " + stride + "L");
                gridPoints *= (double) dimension.size();
            }
        }
        if (gridPoints * inputs.size() > MAX_RESULTS) {
            throw Location.of("sensitivity")
                    .error("the grid's " + Words.number(gridPoints) + " points would give more than the limit of "
                            + Words.count(MAX_RESULTS) + " rows; cross the sample with a smaller grid");
        }
    }

    public Report compute(ResultViews views) {
        String grid = String.join(" + ", gridTerms);
        String y = "CAST(" + quoted(output.name()) + " AS DOUBLE)";
        // A rank can be given to infinity, but a variance cannot.
        String usable =
                y + " IS NOT NULL" + (method instanceof SobolIndices ? " AND abs(" + y + ") < double('inf')" : "");
        String xs = IntStream.range(0, inputs.size())
                .mapToObj(i -> "first(" + quoted(inputs.get(i)) + ") AS x" + i)
                .collect(Collectors.joining(", "));
        String draws = "SELECT " + grid + " AS grid, point_id DIV " + layout.repetitions() + " AS draw, avg(" + y
                + ") AS y, " + xs + " FROM points WHERE status = 'ok' AND " + usable
                + " GROUP BY 1, 2 HAVING count(*) = " + layout.repetitions();
        Map<Long, List<Estimate>> estimates =
                method.estimate(views, draws, inputs.size(), Distribution.standardNormal((1 + confidence) / 2));

        List<Row> gridPoints = views.query("SELECT " + grid
                        + ", count(*), count_if(status <> 'ok'), count_if(status = 'ok' AND NOT (" + usable + "))"
                        + gridColumns.stream()
                                .map(name -> ", first(" + quoted(name) + ")")
                                .collect(Collectors.joining())
                        + " FROM points GROUP BY 1 ORDER BY 1")
                .collectAsList();
        List<List<@Nullable Object>> rows = new ArrayList<>();
        Set<String> notes = new LinkedHashSet<>(notes(gridPoints));
        for (Row point : gridPoints) {
            List<Estimate> found = estimates.getOrDefault(
                    point.getLong(0), Collections.nCopies(inputs.size(), Estimate.none(0, "no usable draws")));
            for (int i = 0; i < inputs.size(); i++) {
                Estimate estimate = found.get(i);
                List<@Nullable Object> row =
                        new ArrayList<>(SparkTypes.cells(point).subList(4, point.length()));
                row.add(inputs.get(i));
                row.addAll(
                        estimate.values().isEmpty()
                                ? Collections.nCopies(3 * method.measures().size(), null)
                                : estimate.values());
                row.add(estimate.draws());
                row.add(estimate.note());
                rows.add(row);
                if (estimate.note() != null) {
                    notes.add("Some values are null: " + estimate.note() + ".");
                }
            }
        }
        return new Report(header(), rows, List.copyOf(notes));
    }

    private List<String> header() {
        List<String> header = new ArrayList<>(gridColumns);
        header.add("parameter");
        method.measures().forEach(measure -> header.addAll(List.of(measure, measure + "_low", measure + "_high")));
        header.addAll(List.of("draws", "note"));
        return header;
    }

    private List<String> notes(List<Row> gridPoints) {
        IntFunction<Long> total = column ->
                gridPoints.stream().mapToLong(point -> point.getLong(column)).sum();
        List<String> notes = new ArrayList<>();
        notes.add(method.description() + " of " + output.name() + ", with " + Words.number(100 * confidence, 6)
                + "% confidence intervals"
                + (layout.repetitions() > 1 ? ", from its mean over the repetitions." : "."));
        notes.add("Left out " + Words.count(total.apply(2)) + " of " + Words.count(total.apply(1), "row") + " as not ok"
                + (total.apply(3) == 0
                        ? "."
                        : ", and " + Words.count(total.apply(3)) + " more where " + output.name()
                                + " has no usable value."));
        if (total.apply(2) + total.apply(3) > 0 || total.apply(1) < layout.points()) {
            notes.add(
                    "A draw counts only if all its rows do, so the results describe a part of the parameter space and may be biased.");
        }
        return notes;
    }
}
