package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.Arrays;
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

/** Finds, in a solver's detail table, the row of each of one point's observations. */
final class TableRows {
    private final SweepData data;
    private final List<DataRow> rows;
    private final Map<List<Object>, Integer> byKeys = new HashMap<>();

    TableRows(SweepData data, List<DataRow> rows) {
        this.data = data;
        this.rows = rows;
        for (int row = 0; row < rows.size(); row++) {
            byKeys.put(
                    rows.get(row).keys().stream()
                            .map(key ->
                                    key instanceof Double number ? (Object) DataRow.roundedForMatching(number) : key)
                            .toList(),
                    row);
        }
    }

    /** Sets each observation's values of the columns that formulas read. */
    void read(DetailRows table, double[][] values) {
        List<Column> columns = table.table().columns();
        List<String> names = columns.stream().map(Column::name).toList();
        int[] keys = data.columns().keys().stream().mapToInt(names::indexOf).toArray();
        int[] read = data.parts().stream().mapToInt(names::indexOf).toArray();
        BitSet found = new BitSet();
        List<Object> key = new ArrayList<>();
        for (int at = 0, size = table.size(); at < size; at++) {
            key.clear();
            for (int column : keys) {
                key.add(
                        columns.get(column).type() == ValueType.TEXT
                                ? Objects.requireNonNullElse(table.text(at, column), "")
                                : DataRow.roundedForMatching(table.number(at, column)));
            }
            Integer row = byKeys.get(key);
            if (row != null) {
                if (found.get(row)) {
                    throw new InvalidPointException("the " + data.table() + " table has several rows for "
                            + describe(row) + "; the data need its keys, "
                            + Words.list(PredictionSource.keysOf(table.table()).stream()
                                    .map(Column::name)
                                    .toList()));
                }
                found.set(row);
                for (int part = 0; part < read.length; part++) {
                    values[row][part] = table.number(at, read[part]);
                }
            }
        }
        for (int row = found.nextClearBit(0); row < rows.size(); row = found.nextClearBit(row + 1)) {
            if (Arrays.stream(rows.get(row).cells())
                    .limit(data.measures().size())
                    .anyMatch(cell -> !Double.isNaN(cell))) {
                throw new InvalidPointException(
                        "the data have " + describe(row) + ", and the " + data.table() + " table has no such row");
            }
        }
    }

    private String describe(int row) {
        return DataRow.describe(data.columns().keys(), rows.get(row).keys());
    }
}
