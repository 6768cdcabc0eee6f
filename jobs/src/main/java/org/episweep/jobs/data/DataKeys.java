package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.Column;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.GroupLabels;

/** The columns of the data that pick a row of the solver's table: a time or a date, groups, or the table's own keys. */
final class DataKeys {
    private static final String DATE = "date";

    private final DataColumns columns;
    private final Observed observed;
    private final List<Column> keys = new ArrayList<>();
    private final List<Integer> places = new ArrayList<>();
    private final double[] days;

    DataKeys(DataColumns columns, Observed observed, Set<Integer> measures) {
        this.columns = columns;
        this.observed = observed;
        for (Column key : observed.keys()) {
            int place = columns.find(key.name()) < 0 && key.name().equals(Observed.TIME)
                    ? columns.find(DATE)
                    : columns.find(key.name());
            if (place >= 0 && !measures.contains(place)) {
                keys.add(key);
                places.add(place);
            }
        }
        int time = names().indexOf(Observed.TIME);
        if (keys.isEmpty() || (time < 0 && observed.model().isPresent())) {
            String first = observed.keys().get(0).name();
            throw columns.grid()
                    .line(0)
                    .error("the data need a column " + first + (first.equals(Observed.TIME) ? " or date" : "")
                            + " to say which row of " + observed.table().name() + " each is of; they have "
                            + Words.list(columns.header()));
        }
        days = time < 0 ? new double[0] : days(places.get(time));
    }

    List<Column> keys() {
        return List.copyOf(keys);
    }

    List<String> names() {
        return keys.stream().map(Column::name).toList();
    }

    boolean holds(int column) {
        return places.contains(column);
    }

    boolean isDated() {
        return days.length > 0;
    }

    /** A Double or a String for each key. A missing label is empty. */
    List<Object> of(int row) {
        return IntStream.range(0, keys.size())
                .mapToObj(key -> cell(row, keys.get(key), places.get(key)))
                .toList();
    }

    private double[] days(int column) {
        List<String> texts = columns.texts(column);
        for (int row = 0; row < texts.size(); row++) {
            if (Cells.isMissing(texts.get(row))) {
                throw columns.empty(row, column);
            }
        }
        boolean dates = Dates.looksLikeOne(texts.get(0)) || column == columns.find(DATE);
        return dates ? Dates.days(texts, columns::line, observed.startDate().orElse(null)) : new double[0];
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
        double value = isDated() && key.name().equals(Observed.TIME) ? days[row] : columns.key(row, column);
        if (!Double.isFinite(value) || (key.type() == ValueType.COUNT && value != Math.rint(value))) {
            throw columns.line(row)
                    .error(key.name() + " is " + Words.quote(text) + "; it must be a "
                            + (key.type() == ValueType.COUNT ? "whole" : "finite") + " number");
        }
        return value;
    }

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
