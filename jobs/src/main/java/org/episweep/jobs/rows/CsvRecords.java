package org.episweep.jobs.rows;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Splits delimited text into rows with FastCSV, and trims each cell. The rows may differ in width. */
final class CsvRecords implements AutoCloseable {

    /**
     * White space at either end of a cell, including the no-break and zero-width spaces of spreadsheets and web pages.
     */
    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\p{Z}\\u200b]+|(?<![\\s\\p{Z}\\u200b])[\\s\\p{Z}\\u200b]++$");

    private final CsvReader<Row> reader;
    private final Iterator<Row> rows;
    private final RowCollector collector;
    private int emptyRows;

    /** Opens the file at {@code firstLine}, counted from 1. {@code source} is the file's name in messages. */
    CsvRecords(TextFile file, String source, char delimiter, int firstLine) throws IOException {
        collector = new RowCollector(source, delimiter);
        reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .trimWhitespacesAroundQuotes(delimiter != ' ')
                .allowUnclosedQuote(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .maxBufferSize(Limits.CELL_LENGTH)
                .build(collector, file.open());
        reader.skipLines(firstLine - 1);
        rows = reader.iterator();
    }

    /** The next row that has a cell with text, or null at the end of the file. */
    @Nullable
    Row next() {
        try {
            while (rows.hasNext()) {
                Row row = rows.next();
                if (row.filledWidth() > 0) {
                    return row;
                }
                emptyRows++;
            }
            return null;
        } catch (CsvParseException e) {
            throw collector
                    .location()
                    .error(
                            String.valueOf(e.getCause()).contains("Unclosed")
                                    ? "a quote opens in this row and is never closed"
                                    : "this row has a stray or unclosed quote, or is past the limit of "
                                            + Words.count(Limits.ROWS_COLUMNS) + " columns or "
                                            + Words.count(Limits.CELL_LENGTH)
                                            + " characters in a cell; double each quote inside quotes");
        }
    }

    /** The number of rows so far that had delimiters but no text. */
    int emptyRows() {
        return emptyRows;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** Receives FastCSV's fields, and keeps what its standard handlers drop: whether each field was quoted. */
    private static final class RowCollector extends AbstractBaseCsvCallbackHandler<Row> {
        /** The most cells in a row. It exceeds the limit on columns, since a spreadsheet may pad each row to 16,384. */
        private static final int MAX_CELLS = 20_000;

        private final String source;
        private final char delimiter;
        private final List<Cell> cells = new ArrayList<>();

        RowCollector(String source, char delimiter) {
            this.delimiter = delimiter;
            this.source = source;
        }

        Location location() {
            return new Location(source, (int) getStartingLineNumber());
        }

        @Override
        protected void handleBegin(long line) {
            cells.clear();
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            Objects.checkIndex(index, MAX_CELLS);
            String text = trimmed(new String(buffer, offset, length));
            // Where spaces separate the cells, a run of spaces is one delimiter.
            if (delimiter != ' ' || quoted || !text.isEmpty()) {
                cells.add(new Cell.Text(text, quoted));
            }
        }

        @Override
        protected Row buildRecord() {
            return new Row(List.copyOf(cells), location());
        }
    }

    /** The text without padding. Most cells have none, and skip the slow regular expression. */
    private static String trimmed(String text) {
        boolean plain =
                text.isEmpty() || (isVisibleAscii(text.charAt(0)) && isVisibleAscii(text.charAt(text.length() - 1)));
        return plain ? text : PADDING.matcher(text).replaceAll("");
    }

    private static boolean isVisibleAscii(char c) {
        return c > ' ' && c < 127;
    }
}
