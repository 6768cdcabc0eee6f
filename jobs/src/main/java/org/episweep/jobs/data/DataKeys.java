package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.Column;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.GroupLabels;

/**
 * The columns of the data that say what each row is an observation of: a time or a date, groups, or the keys of the
 * solver's table.
 */
final class DataKeys {
    private static final String DATE = "date";

    private final DataColumns columns;
    private final PredictionSource observed;
    private final List<Column> keys = new ArrayList<>();
    /** The index in the data of each key's column. */
    private final List<Integer> columnOfKey = new ArrayList<>();
    /** Each row's time in days since the start date, or none if the times are not dates. */
    private final double[] days;

    DataKeys(DataColumns columns, PredictionSource observed, Set<Integer> measures) {
        this.columns = columns;
        this.observed = observed;
        for (Column key : observed.keys()) {
            int place = columns.find(key.name()) < 0 && key.name().equals(PredictionSource.TIME)
                    ? columns.find(DATE)
                    : columns.find(key.name());
            if (place >= 0 && !measures.contains(place)) {
                keys.add(key);
                columnOfKey.add(place);
            }
        }
        int time = names().indexOf(PredictionSource.TIME);
        if (keys.isEmpty() || (time < 0 && observed.model().isPresent())) {
            String first = observed.keys().get(0).name();
            throw columns.grid()
                    .line(0)
                    .error("the data need a column " + first + (first.equals(PredictionSource.TIME) ? " or date" : "")
                            + " to say which row of " + observed.table().name() + " each is of; they have "
                            + Words.list(columns.header()));
        }
        days = time < 0 ? new double[0] : days(columnOfKey.get(time));
    }

    List<Column> keys() {
        return List.copyOf(keys);
    }

    List<String> names() {
        return keys.stream().map(Column::name).toList();
    }

    /** Whether the data's column with this index is one of the keys. */
    boolean isKeyColumn(int column) {
        return columnOfKey.contains(column);
    }

    boolean isDated() {
        return days.length > 0;
    }

    /** A row's value of each key, as a Double or a String. A missing label is the empty text. */
    List<Object> of(int row) {
        return IntStream.range(0, keys.size())
                .mapToObj(key -> cell(row, keys.get(key), columnOfKey.get(key)))
                .toList();
    }

    /** Converts the time column to days since the start date, or returns none if it holds numbers. */
    private double[] days(int column) {
        List<String> texts = columns.texts(column);
        for (int row = 0; row < texts.size(); row++) {
            if (Cells.isMissing(texts.get(row))) {
                throw columns.emptyCellError(row, column);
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
        double value = isDated() && key.name().equals(PredictionSource.TIME) ? days[row] : columns.key(row, column);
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
