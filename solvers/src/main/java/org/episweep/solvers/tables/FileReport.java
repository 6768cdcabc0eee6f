package org.episweep.solvers.tables;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;

/** Records how one table file was read, for the line that {@code plan} and {@code run} print, and passes on warnings. */
public final class FileReport {
    private final String file;
    private final Consumer<String> warnings;
    private final Set<String> allColumns = new LinkedHashSet<>();
    private final Map<String, Set<String>> columnsByRole = new LinkedHashMap<>();

    /** The number of rows left out for each reason. A file may be read twice, so a count replaces an earlier one. */
    private final Map<String, Integer> leftOut = new LinkedHashMap<>();

    private final Set<String> remarks = new LinkedHashSet<>();
    private int rowsUsed;

    public FileReport(String file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    public void warn(Location line, String problem) {
        warnings.accept(line + ": " + problem);
    }

    /** Records the file's columns, and how many of its rows hold values that are used. */
    public void countRows(Collection<String> columns, int rows) {
        allColumns.addAll(columns);
        rowsUsed = rows;
    }

    /** Records a grid's columns and its rows from {@code firstRow} on, which is 1 under a header and otherwise 0. */
    public void countRows(Grid grid, int firstRow) {
        countRows(
                IntStream.range(0, grid.rows().get(0).size())
                        .mapToObj(column -> nameOf(grid, firstRow, column))
                        .toList(),
                grid.rows().size() - firstRow);
    }

    /** Records what a column was used as, such as "the time". */
    public void use(String column, String role) {
        columnsByRole.computeIfAbsent(role, first -> new LinkedHashSet<>()).add(column);
    }

    /** Records what one of a grid's columns was used as. {@code firstRow} is 1 under a header, and otherwise 0. */
    public void use(Grid grid, int firstRow, int column, String role) {
        use(nameOf(grid, firstRow, column), role);
    }

    /** Records rows that were never counted among the values. The reason follows the word "rows", as in "of totals". */
    public void skip(int rows, String reason) {
        if (rows > 0) {
            leftOut.put(reason, rows);
        }
    }

    /** Records that some of the counted rows are not used after all. */
    public void leaveOut(int rows, String reason) {
        rowsUsed -= rows - leftOut.getOrDefault(reason, 0);
        skip(rows, reason);
    }

    /** Records anything else that was decided about the file. */
    public void remark(String clause) {
        remarks.add(clause);
    }

    /** The whole report, as in "cases.csv: 8 rows, with date as the time; cases as observations. No row is left out." */
    public String line() {
        Set<String> unused = new LinkedHashSet<>(allColumns);
        columnsByRole.values().forEach(unused::removeAll);
        String uses = columnsByRole.entrySet().stream()
                .map(role -> Words.list(role.getValue()) + " as " + role.getKey())
                .collect(Collectors.joining("; "));
        String omissions = leftOut.entrySet().stream()
                .map(reason -> Words.count(reason.getValue(), "row") + " " + reason.getKey())
                .collect(Collectors.joining("; "));
        return file + ": " + Words.count(rowsUsed, "row") + ", with " + uses + "."
                + (unused.isEmpty() ? "" : " Not used: " + Words.list(unused) + ".")
                + (leftOut.isEmpty() ? " No row is left out." : " Left out: " + omissions + ".")
                + remarks.stream().map(remark -> " " + remark + ".").collect(Collectors.joining());
    }

    private static String nameOf(Grid grid, int firstRow, int column) {
        String header = firstRow == 0 ? "" : grid.rows().get(0).get(column);
        return header.isEmpty() ? "column " + (column + 1) : header;
    }
}
