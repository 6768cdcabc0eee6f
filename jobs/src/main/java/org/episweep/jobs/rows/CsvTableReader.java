package org.episweep.jobs.rows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.FileReport;

/** Reads a table from delimited text, as spreadsheets, R, pandas and people write it. */
final class CsvTableReader implements TableReader {
    private final Place place;
    private final TableKind kind;
    private final TextFile file;
    private final CsvDialect dialect;

    CsvTableReader(Place place, TextFile file, TableKind kind, Predicate<String> isKnownColumn) {
        this.place = place;
        this.kind = kind;
        this.file = file;
        try {
            dialect = CsvDialect.detect(file, kind, isKnownColumn).orElseThrow(this::noTable);
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    @Override
    public NumberParser numberParser(NumberParser.LookAhead numericCells, FileReport report) {
        return new CsvNumbers(dialect.delimiter(), numericCells, report);
    }

    @Override
    public void forEachRow(Consumer<Row> action, FileReport report) {
        try (CsvRecords records = new CsvRecords(file, place.name(), dialect.delimiter(), dialect.firstLine())) {
            Row first = records.next();
            if (first == null) {
                throw noTable();
            }
            if (dialect.titleLines() > 0) {
                report.warn(
                        first.line(),
                        (kind == TableKind.ROWS ? "this line is the header" : "the table starts here")
                                + ", and the text above it is skipped");
                report.skip(dialect.titleLines(), "above the table");
            }
            readFrom(withoutCommentMark(first), records, action, report);
            report.skip(records.emptyRows(), "with no values");
        } catch (IOException e) {
            throw place.unreadable(e);
        }
    }

    /** A header without the # that NumPy puts before it, where spaces make that a cell of its own. */
    private Row withoutCommentMark(Row header) {
        return dialect.delimiter() == ' '
                        && header.cells().size() > 1
                        && header.firstCell().text().equals("#")
                ? new Row(header.cells().subList(1, header.cells().size()), header.line())
                : header;
    }

    /** Gives the action the first row and each row below it, all of one width. */
    private void readFrom(Row first, CsvRecords records, Consumer<Row> action, FileReport report) {
        Row second = records.next();
        boolean addsCorner = second != null && omitsCornerCell(first, second);
        List<Cell> top = new ArrayList<>(first.cells().subList(0, first.filledWidth()));
        if (addsCorner) {
            top.add(0, new Cell.Text("", true));
        }
        int width = top.size();
        action.accept(new Row(top, first.line()));

        Row last = first;
        // Rows that look like notes are held back, until the end of the file shows that they are notes.
        List<Row> possibleNotes = new ArrayList<>();
        for (Row row = second; row != null; row = records.next()) {
            if (!last.equals(first) && first.filledWidth() > 1 && looksLikeNote(row, width)) {
                possibleNotes.add(row);
                kind.requireWithinLimits(possibleNotes.size(), possibleNotes.size(), row.line());
                continue;
            }
            if (addsCorner && second != null && !row.firstCell().quoted() && row.filledWidth() != width) {
                // The rows do not all have a name, so the second row just has a cell too many.
                throw wrongWidth(second, width - 1);
            }
            for (Row notANote : possibleNotes) {
                action.accept(cutTo(width, notANote));
            }
            possibleNotes.clear();
            action.accept(cutTo(width, row));
            last = row;
        }
        if (!possibleNotes.isEmpty()) {
            report.warn(possibleNotes.get(0).line(), "the text from here on is taken for notes, and skipped");
            report.skip(possibleNotes.size(), "of notes below the table");
        }
    }

    /**
     * Whether the header has no cell above a column of row names, as R's {@code write.table} writes it. A rows file must
     * also have R's quotes, because its extra cell could come from a comma in a label or in a number.
     */
    private boolean omitsCornerCell(Row header, Row below) {
        if (below.filledWidth() != header.filledWidth() + 1) {
            return false;
        }
        return kind == TableKind.ROWS
                ? below.firstCell().quoted()
                        && header.cells().stream()
                                .allMatch(cell -> cell.quoted() || cell.text().isEmpty())
                : header.cells().stream().allMatch(cell -> cell.quoted() || !CsvDialect.isNumeral(cell));
    }

    /**
     * Whether a row holds only a phrase, such as "Source: census". In a rows file, "New York,," is a label with default
     * values, so there a note must also lack its other cells.
     */
    private boolean looksLikeNote(Row row, int width) {
        if (row.filledWidth() > 1 || (kind == TableKind.ROWS && row.cells().size() >= width)) {
            return false;
        }
        String text = row.firstCell().text();
        return text.matches("(?s).*\\p{L}.*[: ].*") && !Dates.looksLikeOne(text.replace(":", " : "));
    }

    /** The row without the empty cells that lie beyond the table's width. A row of any other width is refused. */
    private Row cutTo(int width, Row row) {
        if (row.cells().size() == width) {
            return row;
        }
        if (row.cells().size() < width || row.filledWidth() > width) {
            throw wrongWidth(row, width);
        }
        return new Row(row.cells().subList(0, width), row.line());
    }

    private InputException wrongWidth(Row row, int width) {
        int cells = Math.max(row.filledWidth(), Math.min(row.cells().size(), width));
        return row.line()
                .error("this row has " + Words.count(cells, "cell") + " and the "
                        + (kind == TableKind.ROWS ? "header" : "first") + " has " + width
                        + "; give each column a cell, and quote any that holds the delimiter");
    }

    private InputException noTable() {
        return Location.of(place.name())
                .error(
                        kind == TableKind.ROWS
                                ? "the file has no header; its first line must name the columns"
                                : "the file is empty");
    }
}
