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

/** Splits delimited text into records that know their line, and cells that know whether they were quoted. */
final class CsvRecords implements AutoCloseable {

    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\p{Z}\\u200b]+|(?<![\\s\\p{Z}\\u200b])[\\s\\p{Z}\\u200b]++$");

    record Cell(String text, boolean quoted) {}

    record Line(List<Cell> cells, Location location) {
        boolean looksLikeTotal() {
            return cells.get(0).text().matches("(?i)(grand )?(totals?|sum|mean|average):?");
        }

        /** The number of cells up to the last that holds something. */
        int width() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).text().isEmpty()) {
                width--;
            }
            return width;
        }
    }

    private final CsvReader<Line> reader;
    private final Iterator<Line> lines;
    private final Splitter splitter;

    CsvRecords(TextFile file, String source, char delimiter, int firstLine) throws IOException {
        splitter = new Splitter(source);
        reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .trimWhitespacesAroundQuotes(delimiter != ' ')
                .allowUnclosedQuote(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .maxBufferSize(Limits.CELL_LENGTH)
                .build(splitter, file.open());
        reader.skipLines(firstLine - 1);
        lines = reader.iterator();
    }

    /** The next record that is not empty, or null after the last. */
    @Nullable
    Line next() {
        try {
            while (lines.hasNext()) {
                Line line = lines.next();
                if (line.width() > 0) {
                    return line;
                }
            }
            return null;
        } catch (CsvParseException e) {
            throw splitter.location()
                    .error(
                            String.valueOf(e.getCause()).contains("Unclosed")
                                    ? "a quote opens in this row and is never closed"
                                    : "this row has a stray or unclosed quote, or is past the limit of "
                                            + Words.count(Limits.ROWS_COLUMNS) + " columns or "
                                            + Words.count(Limits.CELL_LENGTH)
                                            + " characters in a cell; double each quote inside quotes");
        }
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private static final class Splitter extends AbstractBaseCsvCallbackHandler<Line> {
        /** A spreadsheet may pad each row to its 16,384 columns. */
        private static final int MAX_CELLS = 20_000;

        private final String source;
        private final List<Cell> cells = new ArrayList<>();

        Splitter(String source) {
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
            cells.add(new Cell(trimmed(new String(buffer, offset, length)), quoted));
        }

        @Override
        protected Line buildRecord() {
            return new Line(List.copyOf(cells), location());
        }
    }

    private static String trimmed(String text) {
        boolean plain =
                text.isEmpty() || (isVisibleAscii(text.charAt(0)) && isVisibleAscii(text.charAt(text.length() - 1)));
        return plain ? text : PADDING.matcher(text).replaceAll("");
    }

    private static boolean isVisibleAscii(char c) {
        return c > ' ' && c < 127;
    }
}
