package org.episweep.solvers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** One point's rows of a detail table. Add each row's cells in the order of the table's columns. */
public final class DetailRows {
    private final Table table;
    private final Column[] columns;
    private final int mostCells;
    private final List<String> words = new ArrayList<>();
    private final Map<String, Integer> wordCodes = new HashMap<>();
    private double[] cells = new double[64];
    private int filled;
    private int column;

    DetailRows(Table table) {
        this.table = table;
        columns = table.columns().toArray(Column[]::new);
        mostCells = Limits.detailRows(columns.length) * columns.length;
    }

    /** The table that the rows belong to. */
    public Table table() {
        return table;
    }

    /**
     * Refuses a point that would give too many rows. Call it before the work, where the number is known.
     *
     * @throws SolveFailedException if so many rows are past the limit for one point
     */
    public void expect(double rows) {
        int most = Limits.detailRows(columns.length);
        if (rows > most) {
            throw new SolveFailedException("the " + table.name() + " table would pass its limit of " + Words.count(most)
                    + " rows for one point; ask for fewer, or leave it out of details");
        }
    }

    /** Adds a number or a count. */
    public DetailRows add(double value) {
        return append(Results.checked(columns[column], value));
    }

    /** Adds a text. */
    public DetailRows add(String value) {
        if (columns[column].type() != ValueType.TEXT) {
            throw new IllegalStateException(columns[column].name() + " is not declared as text");
        }
        Integer code = wordCodes.get(value);
        if (code == null) {
            code = words.size();
            words.add(value);
            wordCodes.put(value, code);
        }
        return append(code);
    }

    /** Adds a null. */
    public DetailRows addNull() {
        return append(Double.NaN);
    }

    /** Adds a number or a count, or a null for NaN. */
    @Internal
    public DetailRows addOrNull(double value) {
        return Double.isNaN(value) ? addNull() : add(value);
    }

    /** The number of rows. */
    public int size() {
        if (column != 0) {
            throw new IllegalStateException("the last row of " + table.name() + " lacks " + columns[column].name());
        }
        return filled / columns.length;
    }

    /** The number or count in a cell, with NaN for null. */
    public double number(int row, int columnIndex) {
        return cells[Objects.checkIndex(row * columns.length + columnIndex, filled)];
    }

    /** The text in a cell. */
    public @Nullable String text(int row, int columnIndex) {
        double code = number(row, columnIndex);
        return Double.isNaN(code) ? null : words.get((int) code);
    }

    void clear() {
        filled = 0;
        column = 0;
        words.clear();
        wordCodes.clear();
    }

    private DetailRows append(double cell) {
        if (filled == mostCells) {
            expect(size() + 1.0);
        }
        if (filled == cells.length) {
            cells = Arrays.copyOf(cells, Math.min(2 * filled, Limits.DETAIL_CELLS));
        }
        cells[filled++] = cell;
        column = column + 1 == columns.length ? 0 : column + 1;
        return this;
    }
}
