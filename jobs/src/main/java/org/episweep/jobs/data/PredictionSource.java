package org.episweep.jobs.data;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.Observable;
import org.episweep.solvers.formula.Formula;

/**
 * What data are compared with: a detail table, or the model behind it where that can be read at any time.
 *
 * @param startDate the day from which dates are counted
 */
public record PredictionSource(Table table, Optional<Observable> model, Optional<LocalDate> startDate) {
    static final String TIME = "time";

    /** The columns that tell a detail table's rows apart: the first, and the texts, counts and time that follow it. */
    public static List<Column> keysOf(Table detail) {
        List<Column> own = detail.columns().stream()
                .filter(column -> !column.name().equals(PointsTable.POINT_ID.name()))
                .toList();
        long more = own.stream()
                .limit(Math.max(1, own.size() - 1))
                .skip(1)
                .takeWhile(column ->
                        column.type() != ValueType.NUMBER || column.name().equals(TIME))
                .count();
        return own.stream().limit(1 + more).toList();
    }

    /** The keys that data may have. */
    List<Column> keys() {
        return model.map(known -> Stream.concat(
                                Stream.of(Column.number(TIME, "time", "The time on the model's clock.")),
                                known.groups().stream().map(group -> Column.text(group.group(), "The label.")))
                        .toList())
                .orElseGet(() -> keysOf(table));
    }

    /** Whether a formula that reads this name reads the solution. */
    boolean provides(String name) {
        return model.map(known -> name.equals(Formula.TIME) || known.knows(name))
                .orElseGet(() -> table.columns().stream()
                        .anyMatch(column ->
                                column.name().equals(name) && column.type().isNumeric()));
    }
}
