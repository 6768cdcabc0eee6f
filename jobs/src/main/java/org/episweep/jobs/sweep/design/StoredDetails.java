package org.episweep.jobs.sweep.design;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.Column;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.jspecify.annotations.Nullable;

/** Reads a point's detail rows as a results table holds them after {@code point_id}: only the chosen columns, and any date. */
public final class StoredDetails {
    private final DetailRows rows;
    private final Column[] columns;
    private final boolean[] areDates;

    /** For each stored column, its index among the columns of {@link #rows}. The date has that of the time. */
    private final int[] sources;

    private final @Nullable DateColumn dates;

    /**
     * Matches up the columns.
     *
     * @param rows the solver's buffer, which it refills at each point
     */
    public StoredDetails(Sweep sweep, Table stored, DetailRows rows) {
        this.rows = rows;
        List<String> names = rows.table().columns().stream().map(Column::name).toList();
        columns = stored.columns().stream().skip(1).toArray(Column[]::new);
        areDates = new boolean[columns.length];
        IntStream.range(0, columns.length).forEach(i -> areDates[i] = columns[i].isDate());
        sources = Arrays.stream(columns)
                .mapToInt(column -> names.indexOf(column.isDate() ? PredictionSource.TIME : column.name()))
                .toArray();
        dates = sweep.solvers().startDate().map(DateColumn::new).orElse(null);
    }

    public int rows() {
        return rows.size();
    }

    public int columns() {
        return columns.length;
    }

    /** Whether a column's cells are read by {@link #text}, and not by {@link #number}. */
    public boolean isText(int column) {
        return columns[column].type() == ValueType.TEXT && !areDates[column];
    }

    /** A number, a count, or a date as its days from 1970-01-01, with NaN for null. */
    public double number(int row, int column) {
        double value = rows.number(row, sources[column]);
        return dates != null && areDates[column] ? dates.epochDay(value) : value;
    }

    public @Nullable String text(int row, int column) {
        return rows.text(row, sources[column]);
    }

    /** A cell as {@link Cells#boxed} gives it, with a date as its text. */
    public @Nullable Object boxed(int row, int column) {
        double number = number(row, column);
        if (areDates[column]) {
            return Double.isNaN(number)
                    ? null
                    : LocalDate.ofEpochDay((long) number).toString();
        }
        return Cells.boxed(columns[column].type(), number, isText(column) ? text(row, column) : null);
    }
}
