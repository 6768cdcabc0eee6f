package org.episweep.solvers.inference.likelihood;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.episweep.schemas.Column;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.formula.Formula;

/** Reads a solver's predictions for some rows of data, from the rows of its detail table that have the same keys. */
public final class TablePredictions {
    private final ObservationModel observed;
    private final List<DataRow> rows;
    private final Map<List<Object>, Integer> rowByKeys = new HashMap<>();

    public TablePredictions(ObservationModel observed, List<DataRow> rows) {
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
        List<Object> keys = new ArrayList<>();
        for (int at = 0, size = table.size(); at < size; at++) {
            keys.clear();
            for (int column : keyColumns) {
                keys.add(
                        columns.get(column).type() == ValueType.TEXT
                                ? Objects.requireNonNullElse(table.text(at, column), "")
                                : DataRow.roundedForMatching(table.number(at, column)));
            }
            Integer row = rowByKeys.get(keys);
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
                        + tableName + " table has no such row");
            }
        }
    }
}
