package org.episweep.jobs.rows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.jobs.rows.CsvRecords.Cell;
import org.episweep.jobs.rows.CsvRecords.Line;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Reads rows from delimited text, as Excel, R and people write it. */
final class CsvRows {
    private static final String ROW_NAME = "row_name";

    private final Place place;
    private final RowsBuilder builder;
    private final Consumer<String> warnings;
    private final List<@Nullable ColumnBuilder> columns = new ArrayList<>();
    private final Map<ColumnBuilder, BitSet> bareNas = new HashMap<>();
    private boolean quotesItsText;
    private boolean rowNamesAreNumbers = true;

    CsvRows(Place place, RowsBuilder builder, Consumer<String> warnings) {
        this.place = place;
        this.builder = builder;
        this.warnings = warnings;
    }

    void read() {
        TextFile file = TextFile.of(place, Limits.ROWS_FILE_BYTES, warnings);
        try {
            CsvDialect dialect = CsvDialect.find(file, place.name(), builder::isWanted);
            if (dialect.hasTitle()) {
                warnings.accept(new Location(place.name(), dialect.headerLine())
                        + ": this line is the header, and the text above it is skipped");
            }
            try (CsvRecords records = new CsvRecords(file, place.name(), dialect.delimiter(), dialect.headerLine())) {
                read(records, new CsvNumbers(dialect.delimiter(), action -> forEachNumber(file, dialect, action)));
            }
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    private void forEachNumber(TextFile file, CsvDialect dialect, Consumer<String> action) {
        try (CsvRecords records = new CsvRecords(file, place.name(), dialect.delimiter(), dialect.headerLine())) {
            records.next();
            for (Line line = records.next(); line != null; line = records.next()) {
                for (int i = 0; i < Math.min(columns.size(), line.cells().size()); i++) {
                    ColumnBuilder column = columns.get(i);
                    if (column != null && column.isNumeric()) {
                        action.accept(line.cells().get(i).text());
                    }
                }
            }
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    private void read(CsvRecords records, CsvNumbers numbers) {
        Line header = records.next();
        Line first = header == null ? null : records.next();
        if (header == null || first == null) {
            return;
        }
        List<Cell> names = new ArrayList<>(header.cells().subList(0, header.width()));
        quotesItsText =
                names.stream().allMatch(name -> name.quoted() || name.text().isEmpty());
        // R's write.table leaves the row names out of the header altogether.
        if (quotesItsText
                && first.width() == names.size() + 1
                && first.cells().get(0).quoted()) {
            names.add(0, new Cell("", true));
        }
        boolean hasRowNames = names.get(0).text().isEmpty();
        for (Cell name : names) {
            String text = columns.isEmpty() && hasRowNames ? ROW_NAME : name.text();
            columns.add(text.isEmpty() ? null : builder.addColumn(text, header.location()));
        }
        Line last = first;
        for (Line line = first; line != null; line = records.next()) {
            rowNamesAreNumbers = hasRowNames
                    && rowNamesAreNumbers
                    && line.cells().get(0).text().matches("[0-9]*");
            addRow(line, numbers);
            last = line;
        }
        if (last.looksLikeTotal()) {
            warnings.accept(
                    last.location()
                            + ": this row looks like a spreadsheet's total, and is solved like the others; delete it if it is one");
        }
        numbers.requireUnambiguous();
        if (rowNamesAreNumbers) {
            builder.dropColumn(ROW_NAME);
        }
        // R quotes its text, so there a bare NA is missing. Elsewhere it may be Namibia.
        if (quotesItsText) {
            bareNas.forEach(ColumnBuilder::erase);
        }
        if (numbers.usesComma()) {
            columns.stream().filter(Objects::nonNull).forEach(ColumnBuilder::allowDecimalComma);
        }
    }

    private void addRow(Line line, CsvNumbers numbers) {
        Location at = line.location();
        if (line.cells().size() < columns.size() || line.width() > columns.size()) {
            throw at.error("this row has "
                    + Words.count(Math.max(line.width(), Math.min(line.cells().size(), columns.size())), "cell")
                    + " and the header has " + columns.size()
                    + "; give each column a cell, and quote any that holds the delimiter");
        }
        for (int i = 0; i < columns.size(); i++) {
            ColumnBuilder column = columns.get(i);
            Cell cell = line.cells().get(i);
            if (cell.text().isEmpty()) {
                continue;
            }
            if (column == null) {
                throw at.error(
                        "column " + (i + 1) + " holds " + Words.quote(cell.text()) + " but has no name in the header");
            }
            if (column.isLabel()) {
                if (cell.text().equals("NA") && !cell.quoted()) {
                    bareNas.computeIfAbsent(column, none -> new BitSet()).set(column.size());
                }
                column.addPlain(cell.text(), at);
            } else if (Cells.isMissing(cell.text())) {
                column.padTo(column.size() + 1);
            } else if (column.isNumeric()) {
                column.addNumber(numbers.parse(cell.text(), column.name(), at));
            } else {
                column.addPlain(cell.text(), at);
            }
        }
        builder.endRow(at);
    }
}
