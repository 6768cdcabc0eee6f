package org.episweep.jobs.data;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.GroupLabels;

/** The cells of a data file. A column is found by its header, whatever its letter case or punctuation. */
record DataColumns(Grid grid) {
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

    /** The index of the column with this name, or -1 if there is none. */
    int find(String name) {
        Predicate<String> matches = header().contains(name)
                ? name::equals
                : each -> GroupLabels.headerKey(each).equals(GroupLabels.headerKey(name));
        int[] found = IntStream.range(0, header().size())
                .filter(column -> matches.test(header().get(column)))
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
