package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.numerics.distribution.CentralInterval;
import org.jspecify.annotations.Nullable;

/**
 * The {@code fit} detail table, which shows each observation beside the distribution that a point predicts for it.
 *
 * @param startDate the day that time 0 stands for, or null if the data's times were not dates
 */
public record FitTable(Table table, @Nullable LocalDate startDate) implements Serializable {
    public static final String NAME = "fit";

    /** The last of the table's keys. */
    static final Column MEASURE = Column.text("measure", "The column of the data.");

    private static final List<Column> OWN_COLUMNS = List.of(
            MEASURE,
            Column.number("observed", "", "What was seen."),
            Column.number("expected", "", "The mean of its distribution."),
            Column.number("low", "", "The 2.5% point of that distribution."),
            Column.number("high", "", "The 97.5% point."),
            Column.number("log_density", "", "What the row adds to log_likelihood."));

    private static final List<Column> POSTERIOR_COLUMNS = List.of(
            OWN_COLUMNS.get(0),
            OWN_COLUMNS.get(1),
            Column.number("expected", "", "The posterior median of its distribution's mean."),
            Column.number("low", "", "The 2.5% point of the posterior predictive distribution."),
            Column.number("high", "", "The 97.5% point."),
            Column.number("log_density", "", "The log of its posterior mean density."),
            Column.number("pareto_k", "", "Above 0.7, its part of elpd_loo is unreliable."));

    /** The table for data with these keys, followed by their conditions. A key that has the name of one of the table's own columns gets a suffix. */
    public static FitTable of(List<Column> keys, @Nullable LocalDate startDate, boolean ofPosterior) {
        List<Column> own = ofPosterior ? POSTERIOR_COLUMNS : OWN_COLUMNS;
        ColumnNames names = new ColumnNames(
                Stream.concat(own.stream(), Stream.of(PointsTable.POINT_ID)).map(Column::name),
                keys.stream().map(Column::name),
                note -> {});
        List<Column> columns = new ArrayList<>();
        keys.forEach(
                key -> columns.add(new Column(names.claim(key.name(), "key"), key.type(), key.unit(), key.meaning())));
        if (startDate != null) {
            columns.add(Column.text(names.claim("date", "key"), "The time as a date."));
        }
        columns.addAll(own);
        return new FitTable(
                new Table(NAME, "Each observation beside what the point expects of it.", columns, true), startDate);
    }

    /**
     * Adds a row to the table for each observed cell.
     *
     * @param predictions for each row of the data, the values of the read-outs
     * @param beforeRow is given each row's index before that row is evaluated, so that it can set the likelihood's parameters
     */
    public void write(
            Likelihood likelihood, List<DataRow> rows, double[][] predictions, IntConsumer beforeRow, DetailRows out) {
        for (Observation cell : Observation.allIn(rows, likelihood.model())) {
            if (!cell.isEmpty()) {
                DataRow row = rows.get(cell.row());
                beforeRow.accept(cell.row());
                double[] arguments = likelihood.arguments(row, cell.measure(), predictions[cell.row()]);
                CentralInterval interval = cell.isPredictable()
                        ? CentralInterval.of(cell.family().distribution(arguments, cell.units()))
                        : Observation.NO_INTERVAL;
                addKeys(row, likelihood.model(), out);
                out.add(likelihood.model().measures().get(cell.measure()).name())
                        .add(cell.observed())
                        .addOrNull(cell.isPredictable() ? cell.family().mean(arguments, cell.units()) : Double.NaN)
                        .addOrNull(interval.low())
                        .addOrNull(interval.high())
                        .add(likelihood.logDensity(row, cell.measure(), predictions[cell.row()]));
            }
        }
    }

    /**
     * Adds a row to a posterior's or a filter's table for each cell that has a summary, whether or not it is empty.
     *
     * @param summaries by a cell's index among {@link Observation#allIn}
     * @param withParetoK false if the draws are not from the posterior, so that nothing can be left out of it
     */
    public void write(
            ObservationModel model,
            List<DataRow> rows,
            Map<Integer, Observation.Summary> summaries,
            boolean withParetoK,
            DetailRows out) {
        List<Observation> cells = Observation.allIn(rows, model);
        new TreeMap<>(summaries).forEach((index, summary) -> {
            Observation cell = cells.get(index);
            addKeys(rows.get(cell.row()), model, out);
            out.add(model.measures().get(cell.measure()).name())
                    .addOrNull(cell.observed())
                    .addOrNull(summary.expected())
                    .addOrNull(summary.predictive().low())
                    .addOrNull(summary.predictive().high())
                    .addOrNull(Objects.requireNonNullElse(summary.logDensity(), Double.NaN));
            if (table.columns().containsAll(POSTERIOR_COLUMNS)) {
                out.addOrNull(
                        summary.leftOut() == null || !withParetoK
                                ? Double.NaN
                                : summary.leftOut().paretoK());
            }
        });
    }

    private void addKeys(DataRow row, ObservationModel model, DetailRows out) {
        for (Object key : model.identify(row)) {
            if (key instanceof Double number) {
                out.add(number);
            } else if (key.equals("")) {
                out.addNull();
            } else {
                out.add(key.toString());
            }
        }
        if (startDate != null) {
            Double time = (Double) row.keys().get(model.keys().indexOf(PredictionSource.TIME));
            out.add(startDate.plusDays(time.longValue()).toString());
        }
    }
}
