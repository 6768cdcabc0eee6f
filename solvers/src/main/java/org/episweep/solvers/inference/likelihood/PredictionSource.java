package org.episweep.solvers.inference.likelihood;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.capability.ReadoutModel;
import org.episweep.solvers.formula.Formula;

/**
 * Where the predictions for data come from: a solver's detail table, or the model behind that table.
 *
 * @param model present if the model can be read at any time, in which case the table's own rows are not used
 * @param startDate the day from which dates are counted
 */
public record PredictionSource(Table table, Optional<ReadoutModel> model, Optional<LocalDate> startDate) {
    public static final String TIME = "time";

    /** The source for data that have only the solvers' outputs to be compared with. */
    public static final PredictionSource OUTPUTS =
            new PredictionSource(Table.of(PointsTable.NAME, ""), Optional.empty(), Optional.empty());

    /** The columns that tell a detail table's rows apart: the first, and the texts, counts and time that follow it. */
    public static List<Column> keysOf(Table detail) {
        List<Column> own = detail.columns().stream()
                .filter(column -> !column.name().equals(PointsTable.POINT_ID.name()) && !column.isDate())
                .toList();
        if (detail.name().equals(FitTable.NAME) && own.contains(FitTable.MEASURE)) {
            return own.subList(0, own.indexOf(FitTable.MEASURE) + 1);
        }
        long more = own.stream()
                .limit(Math.max(1, own.size() - 1))
                .skip(1)
                .takeWhile(column ->
                        column.type() != ValueType.NUMBER || column.name().equals(TIME))
                .count();
        return own.stream().limit(1 + more).toList();
    }

    /** The keys that the data may have: the time and the model's groups, or else the table's own keys. */
    public List<Column> keys() {
        return model.map(known -> Stream.concat(
                                Stream.of(Column.number(TIME, "time", "The time on the model's clock.")),
                                known.groups().stream().map(group -> Column.text(group.group(), "The label.")))
                        .toList())
                .orElseGet(() -> keysOf(table));
    }

    /** Whether the solver provides the value of this name, so that a formula that reads it is a read-out. */
    boolean provides(String name) {
        return model.map(known -> name.equals(Formula.TIME) || known.knows(name))
                .orElseGet(() -> table.columns().stream()
                        .anyMatch(column ->
                                column.name().equals(name) && column.type().isNumeric()));
    }
}
