package org.episweep.jobs.data;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.Dates;
import org.jspecify.annotations.Nullable;

/** Reads the columns that the {@code conditions} key of the data names. */
public final class ConditionColumns {
    /**
     * One of the columns.
     *
     * @param isVariable false for a column of labels, which tells units apart and sets nothing
     * @param values a Double or a String for each row
     */
    public record Named(String name, int column, boolean isVariable, List<Object> values, Location location) {
        /** The column that shows this condition in the {@code fit} table. */
        Column inFit() {
            ValueType type = values.get(0) instanceof String
                    ? ValueType.TEXT
                    : values.stream().allMatch(value -> (Double) value % 1 == 0 && Math.abs((Double) value) < 0x1p53)
                            ? ValueType.COUNT
                            : ValueType.NUMBER;
            return new Column(name, type, "", MEANING);
        }
    }

    private static final String MEANING = "A condition of the data.";

    private final DataColumns columns;
    private final List<Named> all = new ArrayList<>();

    /**
     * Reads the columns with these names.
     *
     * @param parameters the solvers' parameters, which decide the type of a column of the same name
     */
    ConditionColumns(List<Node> names, DataColumns columns, List<Parameter> parameters, @Nullable LocalDate startDate) {
        this.columns = columns;
        for (Node node : names) {
            String name = node.asText("a condition");
            int column = columns.find(name);
            if (column < 0) {
                throw node.error("in the data, " + Words.unknown("column", name, columns.header()));
            }
            if (has(column)) {
                throw node.error(Words.cut(name) + " is listed twice; keep one");
            }
            Parameter parameter = parameters.stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElse(null);
            if (parameter != null && !parameter.type().isNumeric() && parameter.type() != ValueType.TEXT) {
                throw node.error(name + " is a list, and a condition is one value; give each item a column, and write "
                        + name + ": [first, second] under parameters");
            }
            List<Object> values = read(column, parameter, startDate);
            all.add(new Named(
                    name, column, parameter != null || values.get(0) instanceof Double, values, node.location()));
            columns.use(column, "conditions");
        }
    }

    /** Whether a column of a {@code fit} table is one of the data's conditions. */
    public static boolean isCondition(Column column) {
        return column.meaning().equals(MEANING);
    }

    public List<Named> all() {
        return all;
    }

    boolean has(int column) {
        return all.stream().anyMatch(each -> each.column() == column);
    }

    /** Whether the column with this index sets a variable. */
    boolean sets(int column) {
        return all.stream().anyMatch(each -> each.column() == column && each.isVariable());
    }

    /** One row's value of each condition. */
    List<Object> of(int row) {
        return all.stream().map(each -> each.values().get(row)).toList();
    }

    /** Refuses a column of labels that a formula reads, at its first cell that is not a number. */
    public void requireNumbers(Named condition) {
        IntStream.range(0, columns.size()).forEach(row -> columns.key(row, condition.column()));
    }

    private List<Object> read(int column, @Nullable Parameter parameter, @Nullable LocalDate startDate) {
        List<String> texts = columns.texts(column);
        for (int row = 0; row < texts.size(); row++) {
            if (texts.get(row).isEmpty()) {
                throw columns.emptyCellError(row, column);
            }
        }
        if (parameter != null && parameter.type() == ValueType.TEXT) {
            return List.copyOf(texts);
        }
        if (startDate != null && texts.stream().allMatch(Dates::looksLikeOne)) {
            return Arrays.stream(Dates.days(texts, columns::line, startDate))
                    .<Object>mapToObj(day -> day)
                    .toList();
        }
        if (texts.stream().allMatch(text -> text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))) {
            return texts.stream()
                    .<Object>map(text -> Boolean.parseBoolean(text) ? 1.0 : 0.0)
                    .toList();
        }
        return parameter == null && !columns.holdsNumbers(column)
                ? List.copyOf(texts)
                : IntStream.range(0, texts.size())
                        .<Object>mapToObj(row -> columns.key(row, column))
                        .toList();
    }
}
