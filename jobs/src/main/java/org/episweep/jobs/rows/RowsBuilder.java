package org.episweep.jobs.rows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.GroupLabels;

/** Collects rows from any source: it matches headers to names, and keeps the table within its limits. */
final class RowsBuilder {
    private final Map<String, ValueType> wanted;
    private final Map<String, List<String>> wantedByKey;
    private final TableFiles.Reader files;
    private final Consumer<String> warnings;
    private final Map<String, ColumnBuilder> columns = new LinkedHashMap<>();
    private int size;

    RowsBuilder(Map<String, ValueType> wanted, TableFiles.Reader files, Consumer<String> warnings) {
        this.files = files;
        this.wanted = wanted;
        this.warnings = warnings;
        wantedByKey = wanted.keySet().stream().collect(Collectors.groupingBy(GroupLabels::headerKey));
    }

    /** Whether this header names something that the solver or a formula reads. */
    boolean isWanted(String header) {
        return wantedByKey.containsKey(GroupLabels.headerKey(header));
    }

    ColumnBuilder addColumn(String header, Location at) {
        String name = wanted.containsKey(header)
                ? header
                : wantedByKey
                        .getOrDefault(GroupLabels.headerKey(header), List.of(header))
                        .get(0);
        if (name.isBlank() || name.length() > 200 || !name.equals(Words.oneLine(name))) {
            throw at.error(Words.quote(header) + " cannot name a column; use one line of up to 200 characters");
        }
        if (columns.size() == Limits.ROWS_COLUMNS) {
            throw at.error("the rows have more than the limit of " + Words.count(Limits.ROWS_COLUMNS) + " columns");
        }
        ColumnBuilder column = new ColumnBuilder(name, wanted.get(name), at, size, files);
        if (columns.putIfAbsent(name, column) != null) {
            throw at.error("two columns are named " + Words.quote(name) + "; keep one, spelt one way");
        }
        return column;
    }

    void dropColumn(String name) {
        columns.remove(name);
    }

    /** Ends a row, leaving empty each cell that was not added. */
    void endRow(Location at) {
        size++;
        long cells = 0;
        for (ColumnBuilder column : columns.values()) {
            column.padTo(size);
            cells += column.weight();
        }
        requireRoom(size, cells, at);
    }

    static void requireRoom(long rows, long cells, Location at) {
        // The rows may take a quarter of the heap, since broadcasting them makes a copy.
        long mostCells = Math.max(Limits.ROWS_CELLS, Runtime.getRuntime().maxMemory() / (4 * Double.BYTES));
        if (rows > Limits.ROWS || cells > mostCells) {
            throw at.error("the rows are past the limit of " + Words.count(Limits.ROWS) + " rows or "
                    + Words.count(mostCells) + " cells, where a list or a distinct label counts as several;"
                    + " drop unused columns, split the file, or for more cells give Java a larger heap");
        }
    }

    Rows build(Location at) {
        if (size == 0) {
            throw at.error("there are no rows");
        }
        List<String> unused = wanted.keySet().stream()
                .filter(name -> !columns.containsKey(name))
                .toList();
        List<RowsColumn> built =
                columns.values().stream().map(ColumnBuilder::build).toList();
        for (RowsColumn column : built) {
            if (!wanted.containsKey(column.name())) {
                warnOfSlip(column, unused);
            }
        }
        return new Rows(built, size);
    }

    private void warnOfSlip(RowsColumn label, List<String> unused) {
        String withoutUnit = GroupLabels.headerKey(label.name().replaceFirst("\\s*[(\\[].*", ""));
        Words.nearest(withoutUnit, unused, withoutUnit.length() > 12 ? 2 : 1)
                .ifPresent(name ->
                        warnings.accept(label.location() + ": nothing reads the column " + Words.quote(label.name())
                                + ", so it is only a label; did you mean " + Words.quote(name) + "?"));
    }
}
