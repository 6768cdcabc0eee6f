package org.episweep.solvers.tables;

import java.util.List;
import java.util.regex.Pattern;
import org.episweep.schemas.Words;

/** Reads the labels of a group from a file, as in {@code age: {file: people.csv}}. */
public final class LabelFile {
    private LabelFile() {}

    /** The distinct labels in the column that has the group's name, or else in the first column after any row numbers. A label for the total of the others is left out. */
    public static List<String> labels(Grid grid, String group) {
        List<String> top = grid.rows().get(0);
        int named = top.stream().map(GroupLabels::headerKey).toList().indexOf(GroupLabels.headerKey(group));
        int column = named >= 0 ? named : startsWithRowNumbers(grid) ? 1 : 0;
        int firstRow = named >= 0 || grid.hasNamedColumns() || hasHeader(grid, group) ? 1 : 0;
        List<String> labels = grid.column(column, firstRow);
        if (labels.contains("")) {
            throw grid.line(firstRow + labels.indexOf("")).error("this row has no label for " + group);
        }
        Grid parts = Totals.withoutInferredRows(grid, column, firstRow);
        grid.report().countRows(parts, firstRow);
        grid.report().use(grid, firstRow, column, "labels of " + group);
        return parts.column(column, firstRow).stream().distinct().toList();
    }

    /** Whether an unnamed column of row numbers stands before a column of text. */
    private static boolean startsWithRowNumbers(Grid grid) {
        List<String> top = grid.rows().get(0);
        return top.size() > 1
                && top.get(0).isEmpty()
                && CellTexts.areSerialNumbers(grid.column(0, 1))
                && !grid.column(1, 1).stream().allMatch(CellTexts::isNumber);
    }

    /** Whether the first row is a header, though it lacks the group's name. A lone word that could be a label is refused. */
    private static boolean hasHeader(Grid grid, String group) {
        List<String> top = grid.rows().get(0);
        if (top.size() > 1) {
            return !CellTexts.isNumber(top.get(top.size() - 1)) || top.get(0).isEmpty();
        }
        if (top.get(0).matches(".*[0-9].*")) {
            return false;
        }
        if (!top.get(0).matches("(?i)x|label|name|group|.*" + Pattern.quote(group) + ".*")) {
            throw grid.line(0)
                    .error(Words.quote(top.get(0))
                            + " could be a header or the first label; start the file with a line that says " + group);
        }
        return true;
    }
}
