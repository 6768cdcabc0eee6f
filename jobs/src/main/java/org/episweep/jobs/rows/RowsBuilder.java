package org.episweep.jobs.rows;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Status;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.FileReport;
import org.episweep.solvers.tables.GroupLabels;
import org.jspecify.annotations.Nullable;

/**
 * Collects a sweep's rows from YAML or from a file. It matches headers to the names that the sweep reads, and enforces
 * the limits.
 */
final class RowsBuilder {
    /** The type of each name that the solver or a formula reads. */
    private final Map<String, ValueType> wanted;
    /** The wanted names by {@link GroupLabels#headerKey}, so that "Scale Factor" finds {@code scale_factor}. */
    private final Map<String, List<String>> wantedByKey;

    private final TableFiles.Reader files;
    private final FileReport report;
    private final Map<String, ColumnBuilder> columns = new LinkedHashMap<>();
    private final @Nullable LocalDate startDate;
    private int size;

    RowsBuilder(
            Map<String, ValueType> wanted, TableFiles.Reader files, FileReport report, @Nullable LocalDate startDate) {
        this.startDate = startDate;
        this.files = files;
        this.wanted = wanted;
        this.report = report;
        wantedByKey = wanted.keySet().stream().collect(Collectors.groupingBy(GroupLabels::headerKey));
    }

    /** Whether this header names something that the solver or a formula reads. */
    boolean isWanted(String header) {
        return wantedByKey.containsKey(GroupLabels.headerKey(header));
    }

    /** Starts a column under the wanted name that the header spells, or else as a label under the header itself. */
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
        ColumnBuilder column = new ColumnBuilder(name, wanted.get(name), at, size, files, startDate);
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
            cells += column.memoryInCells();
        }
        TableKind.ROWS.requireWithinLimits(size, cells, at);
    }

    /** The finished rows. {@code at} is the place to name if there are none. */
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
                warnIfMisspelt(column, unused);
            }
            report.use(column.name(), wanted.containsKey(column.name()) ? "parameters" : "labels");
            long empty = wanted.containsKey(column.name())
                    ? IntStream.range(0, size).filter(column::isEmpty).count()
                    : 0;
            if (empty > 0) {
                report.remark("In " + Words.count(empty, "row") + ", " + column.name()
                        + " is empty and takes its default, if it has one");
            }
        }
        report.countRows(List.of(), size);
        return new Rows(
                built.stream()
                        .filter(RowsBuilder::isStatus)
                        .findFirst()
                        .map(status -> built.stream()
                                .map(column -> column.withStatus(status))
                                .toList())
                        .orElse(built),
                size);
    }

    /** Whether a column is the {@code status} of another run's results, with at least one row that is not ok. */
    private static boolean isStatus(RowsColumn column) {
        return column.name().equals(PointsTable.STATUS.name())
                && column.type() == ValueType.TEXT
                && column.texts().stream()
                        .anyMatch(text -> text.equals(Status.FAILED.label()) || text.equals(Status.INVALID.label()));
    }

    /** Warns if a label's name, less any unit in brackets, is nearly that of a wanted name that has no column. */
    private void warnIfMisspelt(RowsColumn label, List<String> unused) {
        String withoutUnit = GroupLabels.headerKey(label.name().replaceFirst("\\s*[(\\[].*", ""));
        Words.nearest(withoutUnit, unused, withoutUnit.length() > 12 ? 2 : 1)
                .ifPresent(name -> report.warn(
                        label.location(),
                        "nothing reads the column " + Words.quote(label.name())
                                + ", so it is only a label; did you mean " + Words.quote(name) + "?"));
    }
}
