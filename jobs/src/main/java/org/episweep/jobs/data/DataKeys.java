package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.Column;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.GroupLabels;
import org.episweep.solvers.tables.TimeColumn;
import org.episweep.solvers.tables.TimeColumnFinder;
import org.jspecify.annotations.Nullable;

/** The columns of the data that say what each row is an observation of: a time or a date, groups, or the keys of the solver's table. */
final class DataKeys {
    private final DataColumns columns;
    private final PredictionSource observed;
    private final List<Column> keys = new ArrayList<>();

    /** The index in the data of each key's column. For the time, that is the first of its columns. */
    private final List<Integer> columnOfKey = new ArrayList<>();

    private final @Nullable TimeColumn time;

    /** What the key {@code time_shift} adds to every time. It is empty without that key. */
    private final OptionalDouble shift;

    /** Finds the keys among the columns that are not measures. Data that are compared with outputs alone have none. */
    DataKeys(
            DataColumns columns,
            PredictionSource observed,
            Set<Integer> measures,
            ConditionColumns conditions,
            @Nullable Node timeShift) {
        this.columns = columns;
        this.observed = observed;
        List<Integer> free = IntStream.range(0, columns.header().size())
                .filter(column -> !measures.contains(column)
                        && !conditions.has(column)
                        && !columns.renamed().containsValue(column))
                .filter(column ->
                        observed.keys().stream().noneMatch(key -> !isTime(key) && columns.find(key.name()) == column))
                .boxed()
                .toList();
        time = observed.keys().stream().noneMatch(DataKeys::isTime) ? null : findTime(free);
        shift = timeShift == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(Formula.parse(timeShift, "time_shift").constant());
        if (timeShift != null && !Double.isFinite(shift.getAsDouble())) {
            throw timeShift.mismatch("time_shift", "a finite number, such as 7");
        }
        for (Column key : observed.keys()) {
            int place = !isTime(key)
                    ? columns.find(key.name())
                    : time == null ? -1 : time.columns().get(0);
            if (place >= 0 && !measures.contains(place)) {
                keys.add(key);
                columnOfKey.add(place);
                if (!isTime(key)) {
                    columns.use(place, "keys");
                }
            }
        }
        if ((keys.isEmpty() && !observed.equals(PredictionSource.OUTPUTS))
                || (time == null && observed.model().isPresent())) {
            Column first = observed.keys().get(0);
            throw columns.grid()
                    .line(0)
                    .error("the data need a column " + first.name() + (isTime(first) ? " or date" : "")
                            + " to say which row of " + observed.table().name()
                            + " each observation belongs to; they have "
                            + Words.list(columns.header()) + "; name the right one, as in columns: {" + first.name()
                            + ": NAME}");
        }
        if (timeShift != null && time == null) {
            throw timeShift.error("these data have no times to shift; remove time_shift");
        }
    }

    private @Nullable TimeColumn findTime(List<Integer> candidates) {
        TimeColumnFinder finder =
                new TimeColumnFinder(columns.grid(), 1, observed.startDate().orElse(null));
        return Stream.of(PredictionSource.TIME, "date")
                .filter(columns.renamed()::containsKey)
                .findFirst()
                .map(name -> finder.in(columns.find(name)))
                .or(() -> finder.forData(candidates))
                .orElse(null);
    }

    List<Column> keys() {
        return List.copyOf(keys);
    }

    List<String> names() {
        return keys.stream().map(Column::name).toList();
    }

    /** Whether the data's column with this index is one of the keys. */
    boolean isKeyColumn(int column) {
        return columnOfKey.contains(column) || (time != null && time.columns().contains(column));
    }

    boolean isDated() {
        return time != null && time.isDated();
    }

    /** A row's value of each key, as a Double or a String. A missing label is the empty text. */
    List<Object> of(int row) {
        return IntStream.range(0, keys.size())
                .mapToObj(key -> cell(row, keys.get(key), columnOfKey.get(key)))
                .toList();
    }

    /** Warns if the dates are the starts of intervals. A count is always compared with the interval that ends at its time. */
    void warnIfIntervalsStart() {
        int column = columnOfKey.get(0);
        boolean weeks = isDated() && Dates.isWholeWeek(columns.text(0, column));
        boolean starts = GroupLabels.headerKey(columns.header().get(column)).matches(".*(start|begin|commenc).*|from");
        if (shift.isEmpty() && (weeks || starts)) {
            columns.grid()
                    .report()
                    .warn(
                            columns.line(0),
                            (weeks
                                            ? "a week such as " + columns.text(0, column) + " is read as its Monday"
                                            : Words.quote(columns.header().get(column)) + " is read as the time")
                                    + ", and a count is compared with the interval that ends then;"
                                    + " if each count is for the week that starts then, add \"time_shift: 7\" to the data");
        }
    }

    private static boolean isTime(Column key) {
        return key.name().equals(PredictionSource.TIME);
    }

    private Object cell(int row, Column key, int column) {
        String text = columns.text(row, column);
        if (key.type() == ValueType.TEXT) {
            return observed.model()
                    .flatMap(model -> model.groups().stream()
                            .filter(group -> group.group().equals(key.name()))
                            .findFirst())
                    .map(group -> label(group, text, row))
                    .orElse(text);
        }
        double value = time != null && isTime(key) ? time.times()[row] + shift.orElse(0) : columns.key(row, column);
        if (!Double.isFinite(value) || (key.type() == ValueType.COUNT && value != Math.rint(value))) {
            throw columns.line(row)
                    .error(key.name() + " is " + Words.quote(text) + "; it must be a "
                            + (key.type() == ValueType.COUNT ? "whole" : "finite") + " number");
        }
        return value;
    }

    /** The group's own spelling of a label in the data, or the empty text for a missing label. */
    private String label(GroupLabels group, String text, int row) {
        if (group.find(text) >= 0) {
            return group.all().get(group.find(text));
        }
        if (!Cells.isMissing(text)) {
            throw columns.line(row).error(group.unknown(text));
        }
        return "";
    }
}
