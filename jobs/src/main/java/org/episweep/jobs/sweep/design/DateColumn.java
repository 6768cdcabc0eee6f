package org.episweep.jobs.sweep.design;

import java.time.LocalDate;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.schemas.Column;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.inference.likelihood.PredictionSource;

/** The column {@code date}, which a detail table with a {@code time} gains as its last if the model has a start date. */
public record DateColumn(LocalDate start) {
    public static final Column COLUMN =
            Column.date("date", "The time as a date; null unless it is a whole number of days.");

    /** Spark refuses to read an earlier date, unless it is told which calendar is meant. */
    private static final long FIRST_DAY = LocalDate.of(1583, 1, 1).toEpochDay();

    private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();

    /** Whether a detail table gains the column. It does not if that would clash with a name of its own, or of {@code points} in a join. */
    static boolean suits(Table detail, Table points) {
        return detail.columns().stream()
                        .anyMatch(column ->
                                column.name().equals(PredictionSource.TIME) && column.type() == ValueType.NUMBER)
                && detail.column(COLUMN.name()).isEmpty()
                && points.column(COLUMN.name()).isEmpty();
    }

    /** The days from 1970-01-01 to a time on the model's clock, or NaN if the time has no date. */
    public double epochDay(double time) {
        double day = (double) start.toEpochDay() + ScalarReader.snapToWhole(time);
        return ScalarReader.snapToWhole(time) == Math.rint(time)
                        && day >= (double) FIRST_DAY
                        && day <= (double) LAST_DAY
                ? day
                : Double.NaN;
    }
}
