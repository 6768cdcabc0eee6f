package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.jspecify.annotations.Nullable;

/**
 * The {@code fit} detail table, which shows each observation beside the distribution that a point predicts for it.
 *
 * @param startDate the day that time 0 stands for, or null if the data's times were not dates
 */
public record FitTable(Table table, @Nullable LocalDate startDate) implements Serializable {
    public static final String NAME = "fit";

    /** The probability in each tail outside {@code low} and {@code high}. */
    private static final double TAIL = 0.025;

    private static final List<Column> OWN_COLUMNS = List.of(
            Column.text("measure", "The column of the data."),
            Column.number("observed", "", "What was seen."),
            Column.number("expected", "", "The mean of its distribution."),
            Column.number("low", "", "The 2.5% point of that distribution."),
            Column.number("high", "", "The 97.5% point."),
            Column.number("log_density", "", "What the row adds to log_likelihood."));

    /** The table for data with these keys. A key that has the name of one of the table's own columns gets a suffix. */
    public static FitTable of(List<Column> keys, @Nullable LocalDate startDate) {
        ColumnNames names = new ColumnNames(
                Stream.concat(OWN_COLUMNS.stream(), Stream.of(PointsTable.POINT_ID))
                        .map(Column::name),
                keys.stream().map(Column::name),
                note -> {});
        List<Column> columns = new ArrayList<>();
        keys.forEach(
                key -> columns.add(new Column(names.claim(key.name(), "key"), key.type(), key.unit(), key.meaning())));
        if (startDate != null) {
            columns.add(Column.text(names.claim("date", "key"), "The time as a date."));
        }
        columns.addAll(OWN_COLUMNS);
        return new FitTable(
                new Table(NAME, "Each observation beside what the point expects of it.", columns, true), startDate);
    }

    /**
     * Adds a row to the table for each observed cell.
     *
     * @param predictions for each row of the data, the values of the read-outs
     */
    public void write(Likelihood likelihood, List<DataRow> rows, double[][] predictions, DetailRows out) {
        List<Measure> measures = likelihood.model().measures();
        Map<List<Object>, double[]> units = unitsByStratum(rows, measures.size());
        for (int index = 0; index < rows.size(); index++) {
            DataRow row = rows.get(index);
            for (int measure = 0; measure < measures.size(); measure++) {
                if (!row.has(measure)) {
                    continue;
                }
                ObservationFamily family = measures.get(measure).family();
                double[] arguments = likelihood.arguments(row, measure, predictions[index]);
                double unitsInStratum = Objects.requireNonNull(units.get(stratum(row)))[measure];
                Distribution predicted = family.distribution(arguments, unitsInStratum);
                addKeys(row, likelihood.model(), out);
                out.add(measures.get(measure).name())
                        .add(row.cells()[measure])
                        .add(family.mean(arguments, unitsInStratum))
                        .add(predicted.quantile(TAIL))
                        .add(predicted.quantile(1 - TAIL))
                        .add(likelihood.logDensity(row, measure, predictions[index]));
            }
        }
    }

    private void addKeys(DataRow row, ObservationModel model, DetailRows out) {
        for (Object key : row.keys()) {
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

    /** The total of each measure in each stratum, which for a frequency is the number of units that were observed. */
    private static Map<List<Object>, double[]> unitsByStratum(List<DataRow> rows, int measures) {
        Map<List<Object>, double[]> totals = new HashMap<>();
        for (DataRow row : rows) {
            double[] total = totals.computeIfAbsent(stratum(row), none -> new double[measures]);
            Arrays.setAll(total, measure -> total[measure] + (row.has(measure) ? row.cells()[measure] : 0));
        }
        return totals;
    }

    /** All of a row's keys but the last. For example, the households of one size are a stratum of (size, cases). */
    private static List<Object> stratum(DataRow row) {
        return row.keys().subList(0, row.keys().size() - 1);
    }
}
