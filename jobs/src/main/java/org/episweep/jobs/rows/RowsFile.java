package org.episweep.jobs.rows;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.CellTexts;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.FileReport;
import org.jspecify.annotations.Nullable;

/** Streams a sweep's rows from a table file into columns, so that the file is never held in memory. */
final class RowsFile {
    /** The name that is given to a first column without a header, which is how R writes row names. */
    private static final String ROW_NAME = "row_name";

    private final TableReader table;
    private final RowsBuilder builder;
    private final NumberParser numbers;
    private final FileReport report;

    /** The builder for each of the file's columns, or null where the header is empty. */
    private final List<@Nullable ColumnBuilder> columns = new ArrayList<>();

    /** For each label column, the rows that say NA without quotes. */
    private final Map<ColumnBuilder, BitSet> unquotedNas = new HashMap<>();

    /** Whether every column name is in quotes, as R writes them. */
    private boolean headerIsQuoted;

    /** Whether the first column has no header and has held only digits so far. */
    private boolean firstColumnIsRowNumbers;

    private @Nullable Row lastRow;

    private RowsFile(TableReader table, RowsBuilder builder, FileReport report) {
        this.report = report;
        this.table = table;
        this.builder = builder;
        numbers = table.numberParser(this::forEachNumericCell, report);
    }

    /** Adds all the columns and rows of a file to the builder. */
    static void read(Place file, RowsBuilder builder, FileLog log) {
        RowsFile rows = new RowsFile(
                TableReader.open(file, TableKind.ROWS, builder::isWanted, log::warn), builder, log.reportOn(file));
        rows.table.forEachRow(rows::add, rows.report);
        rows.finish();
    }

    /** Adds the header if this is the first row, and otherwise a row of values. */
    private void add(Row row) {
        if (columns.isEmpty()) {
            addColumns(row);
            return;
        }
        firstColumnIsRowNumbers =
                firstColumnIsRowNumbers && row.firstCell().text().matches("[0-9]*");
        for (int i = 0; i < columns.size(); i++) {
            ColumnBuilder column = columns.get(i);
            Cell cell = row.cells().get(i);
            if (column != null) {
                addCell(column, cell, row.line());
            } else if (!cell.text().isEmpty()) {
                throw row.line()
                        .error("column " + (i + 1) + " holds " + Words.quote(cell.text())
                                + " but has no name in the header");
            }
        }
        builder.endRow(row.line());
        lastRow = row;
    }

    private void addColumns(Row header) {
        headerIsQuoted = header.cells().stream()
                .allMatch(name -> name.quoted() || name.text().isEmpty());
        firstColumnIsRowNumbers = header.firstCell().text().isEmpty();
        for (Cell cell : header.cells()) {
            String name = columns.isEmpty() && cell.text().isEmpty() ? ROW_NAME : cell.asName();
            columns.add(name.isEmpty() ? null : builder.addColumn(name, header.line()));
        }
    }

    /** Adds one cell to its column. A missing value adds nothing, and is filled in when the row ends. */
    private void addCell(ColumnBuilder column, Cell cell, Location at) {
        // A number that Parquet stores as text is read as it would be in CSV.
        if (cell instanceof Cell.Typed typed && !(typed.value() instanceof String && column.isNumeric())) {
            column.addParquet(typed.value(), at);
            return;
        }
        String text = cell.text().strip();
        if (column.isLabel() ? text.isEmpty() : CellTexts.isMissing(text)) {
            return;
        }
        if (column.isNumeric()) {
            if (!column.addIfDate(text, at)) {
                column.addNumber(numbers.parse(text, column.name(), at));
            }
            return;
        }
        if (text.equals("NA") && !cell.quoted()) {
            unquotedNas.computeIfAbsent(column, none -> new BitSet()).set(column.size());
        }
        column.addCsvText(text, at);
    }

    /** Applies the conventions that are known only when the whole file has been seen. */
    private void finish() {
        numbers.requireUnambiguous();
        if (lastRow != null && lastRow.firstCell().text().matches("(?i)(grand )?(totals?|sum|mean|average):?")) {
            report.warn(
                    lastRow.line(),
                    "this row looks like a spreadsheet's total, and is solved like the others; delete it if it is one");
        }
        if (firstColumnIsRowNumbers) {
            builder.dropColumn(ROW_NAME);
        }
        // R quotes its text, so in R's files a bare NA is a missing label. In other files it may be Namibia.
        if (headerIsQuoted) {
            unquotedNas.forEach(ColumnBuilder::erase);
        }
        if (numbers.usesDecimalComma()) {
            columns.stream().filter(Objects::nonNull).forEach(ColumnBuilder::allowDecimalComma);
        }
    }

    /** Reads the file again, and gives the action the text of each cell, except for the labels that look like numbers. */
    private void forEachNumericCell(ObjIntConsumer<String> action) {
        table.forEachRow(
                row -> {
                    for (int i = 0; i < columns.size(); i++) {
                        ColumnBuilder column = columns.get(i);
                        String text = row.cells().get(i).text();
                        if (column != null
                                && (column.isNumeric() || !CellTexts.isNumber(text) || Dates.looksLikeOne(text))) {
                            action.accept(text, i);
                        }
                    }
                },
                new FileReport("", warning -> {}));
    }
}
