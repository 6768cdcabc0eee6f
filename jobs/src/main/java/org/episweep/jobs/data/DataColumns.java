package org.episweep.jobs.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.GroupLabels;

/**
 * The cells of a data file. A column is found by its header, whatever its letter case or punctuation.
 *
 * @param renamed the index of the column for each name that the data's {@code columns} key gives to one
 */
record DataColumns(Grid grid, Map<String, Integer> renamed) {
    /** The grid's columns, under the names that a mapping from those names to headers gives them. */
    static DataColumns of(Grid grid, Map<String, Node> names) {
        DataColumns asWritten = new DataColumns(grid, Map.of());
        Map<String, Integer> renamed = new HashMap<>();
        names.forEach((name, header) -> {
            int column = asWritten.find(header.asText(name));
            if (column < 0) {
                throw header.error("in the data, " + Words.unknown("column", header.asText(name), asWritten.header()));
            }
            if (renamed.containsValue(column)) {
                throw header.error("the column " + Words.quote(header.asText(name))
                        + " is named twice under columns; give it one name");
            }
            renamed.put(name, column);
        });
        return new DataColumns(grid, renamed);
    }

    /** The number of rows under the header. */
    int size() {
        return grid.rows().size() - 1;
    }

    List<String> header() {
        return grid.rows().get(0);
    }

    Location line(int row) {
        return grid.line(row + 1);
    }

    /** The index of the column with this name, or -1 if there is none. A renamed column has only its new name. */
    int find(String name) {
        if (renamed.containsKey(name)) {
            return renamed.get(name);
        }
        Predicate<String> matches = header().contains(name)
                ? name::equals
                : each -> GroupLabels.headerKey(each).equals(GroupLabels.headerKey(name));
        int[] found = IntStream.range(0, header().size())
                .filter(column -> matches.test(header().get(column)) && !renamed.containsValue(column))
                .toArray();
        if (found.length > 1) {
            throw grid.line(0).error("two columns are named " + Words.quote(name) + "; keep one");
        }
        return found.length == 0 ? -1 : found[0];
    }

    /** Records in the file's report what a column is used as. */
    void use(int column, String role) {
        grid.report().use(grid, 1, column, role);
    }

    String text(int row, int column) {
        return grid.rows().get(row + 1).get(column);
    }

    List<String> texts(int column) {
        return IntStream.range(0, size()).mapToObj(row -> text(row, column)).toList();
    }

    /** Whether a column holds only numbers, with either decimal mark. */
    boolean holdsNumbers(int column) {
        return Cells.areNumbers(
                texts(column).stream().map(text -> text.replace(',', '.')).toList());
    }

    /** The number in a cell, or NaN if the cell is empty. */
    double number(int row, int column) {
        return Cells.isMissing(text(row, column))
                ? Double.NaN
                : grid.number(row + 1, column, header().get(column)) + 0.0;
    }

    /** The number in a cell that identifies its row, and so must not be empty. */
    double key(int row, int column) {
        double value = number(row, column);
        if (Double.isNaN(value)) {
            throw emptyCellError(row, column);
        }
        return value;
    }

    /** The error for a cell that must not be empty and is. */
    InputException emptyCellError(int row, int column) {
        return line(row).error(Words.cut(header().get(column)) + " is empty; fill it in, or remove the row");
    }
}
