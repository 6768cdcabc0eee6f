package org.episweep.solvers.inference.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.episweep.schemas.Column;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.formula.Formula;

/** Reads a solver's predictions for some rows of data, from the rows of its detail table that have the same keys. */
public final class TablePredictions {
    /** An outcome is suspiciously absent if this many units should have had it. */
    private static final double MIN_EXPECTED_UNITS = 3;

    /** Among this many units, an outcome of 0 is suspiciously absent whatever the point's values are. */
    private static final double MANY_UNITS = 30;

    private final ObservationModel observed;
    private final List<DataRow> rows;
    private final Map<List<Object>, Integer> rowByKeys = new HashMap<>();

    private final String advice;

    /**
     * Prepares to match some rows of data.
     *
     * @param advice what to change if the table lacks one of the rows
     */
    public TablePredictions(ObservationModel observed, List<DataRow> rows, Optional<String> advice) {
        this.advice = advice.map(text -> "; " + text).orElse("");
        this.observed = observed;
        this.rows = rows;
        for (int row = 0; row < rows.size(); row++) {
            rowByKeys.put(
                    rows.get(row).keys().stream()
                            .map(key ->
                                    key instanceof Double number ? (Object) DataRow.roundedForMatching(number) : key)
                            .toList(),
                    row);
        }
    }

    /**
     * Sets {@code predictions[row][readout]} for every row of the data.
     *
     * @param tableName what messages call the table
     * @throws InvalidPointException unless exactly one of the table's rows matches each row that has an observation
     */
    public void read(DetailRows table, String tableName, double[][] predictions) {
        List<Column> columns = table.table().columns();
        List<String> names = columns.stream().map(Column::name).toList();
        int[] keyColumns = observed.keys().stream().mapToInt(names::indexOf).toArray();
        int[] readoutColumns = observed.readouts().stream()
                .mapToInt(readout -> names.indexOf(((Formula.Name) readout.formula()).name()))
                .toArray();
        BitSet found = new BitSet();

        for (int at = 0, size = table.size(); at < size; at++) {
            Integer row = rowByKeys.get(keysOf(table, at, keyColumns));
            if (row != null) {
                if (found.get(row)) {
                    throw new InvalidPointException("the " + tableName + " table has several rows for "
                            + observed.describe(rows.get(row)) + "; the data need its keys, "
                            + Words.list(PredictionSource.keysOf(table.table()).stream()
                                    .map(Column::name)
                                    .toList()));
                }
                found.set(row);
                for (int readout = 0; readout < readoutColumns.length; readout++) {
                    predictions[row][readout] = table.number(at, readoutColumns[readout]);
                }
            }
        }
        for (int row = found.nextClearBit(0); row < rows.size(); row = found.nextClearBit(row + 1)) {
            if (observed.observesAny(rows.get(row))) {
                throw new InvalidPointException("the data have " + observed.describe(rows.get(row)) + ", and the "
                        + tableName + " table has no such row" + advice);
            }
            Arrays.fill(predictions[row], Double.NaN);
        }
    }

    /**
     * Warns if frequencies have no row at all for the smallest possible outcome, such as households without a case. Such
     * units were most likely never recorded, and a fit that takes them for rare is far off.
     */
    public Optional<String> warnOfAscertainment(DetailRows table) {
        List<String> names = table.table().columns().stream().map(Column::name).toList();
        int[] keyColumns = observed.keys().stream().mapToInt(names::indexOf).toArray();
        int last = keyColumns.length - 1;
        Measure measure = observed.measures().get(0);
        if (measure.family() != ObservationFamily.FREQUENCY
                || !(measure.arguments().get(0) instanceof Formula.Name)
                || measure.readouts().count() != 1
                || table.table().columns().get(keyColumns[last]).type() != ValueType.COUNT) {
            return Optional.empty();
        }
        int probability = names.indexOf(observed.readouts()
                .get(measure.readouts().findFirst().orElseThrow())
                .formula()
                .toString());
        Map<List<Object>, Double> units = new HashMap<>();
        rows.stream()
                .filter(row -> row.has(0))
                .forEach(row -> units.merge(row.keys().subList(0, last), row.cells()[0], Double::sum));
        double total = units.values().stream().mapToDouble(count -> count).sum();
        double expected = 0;
        Object smallest = "";
        // A table lists the outcomes of each stratum in ascending order.
        for (int at = 0; at < table.size(); at++) {
            List<Object> keys = keysOf(table, at, keyColumns);
            Double count = table.number(at, probability) > 0 ? units.remove(keys.subList(0, last)) : null;
            if (count != null && rowByKeys.containsKey(keys)) {
                return Optional.empty();
            }
            if (count != null) {
                expected += count * table.number(at, probability);
                smallest = keys.get(last);
            }
        }
        String outcome = DataRow.describe(observed.keys().subList(last, last + 1), List.of(smallest));
        return expected >= MIN_EXPECTED_UNITS || (smallest.equals(0.0) && total >= MANY_UNITS && expected > 0)
                ? Optional.of(
                        measure.location() + ": no row of the data has " + outcome
                                + "; if such units could not be found, the likelihood must allow for that, by index cases or by dividing the probability by the chance of being found, and if there were none, add a row with a count of 0")
                : Optional.empty();
    }

    /** The keys of one of the table's rows, in the form in which the data's are matched. */
    private static List<Object> keysOf(DetailRows table, int row, int[] keyColumns) {
        List<Object> keys = new ArrayList<>(keyColumns.length);
        for (int column : keyColumns) {
            keys.add(
                    table.table().columns().get(column).type() == ValueType.TEXT
                            ? Objects.requireNonNullElse(table.text(row, column), "")
                            : DataRow.roundedForMatching(table.number(row, column)));
        }
        return keys;
    }
}
