package org.episweep.jobs.rows;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Splits delimited text into records that know their line, and cells that know whether they were quoted. */
final class CsvRecords implements AutoCloseable {
    /** Follows the text, so that a quote that is never closed shows: the parser itself lets it swallow the rest. */
    private static final String END = "\uffff";

    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\p{Z}\\u200b]+|(?<![\\s\\p{Z}\\u200b])[\\s\\p{Z}\\u200b]++$");

    record Cell(String text, boolean quoted) {}

    record Line(List<Cell> cells, Location location) {
        /** The number of cells up to the last that holds something. */
        int width() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).text().isEmpty()) {
                width--;
            }
            return width;
        }
    }

    private final CsvParser parser;
    private final String source;
    private int nextLine;

    CsvRecords(TextFile file, String source, char delimiter, int firstLine) throws IOException {
        CsvParserSettings settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(delimiter);
        settings.getFormat().setLineSeparator("\n");
        settings.setCommentProcessingEnabled(false);
        settings.setSkipEmptyLines(false);
        settings.setSkipBitsAsWhitespace(false);
        settings.setKeepQuotes(true);
        settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.RAISE_ERROR);
        settings.setMaxCharsPerColumn(Limits.CELL_LENGTH);
        settings.setMaxColumns(20_000); // a spreadsheet may pad each row to its 16,384 columns
        settings.setInputBufferSize(1 << 16);
        settings.setReadInputOnSeparateThread(false);
        this.source = source;
        nextLine = firstLine;
        Reader text = new BufferedReader(file.open());
        for (int line = 1; line < firstLine; ) {
            int c = text.read();
            line += c == '\n' || c < 0 ? 1 : 0;
        }
        parser = new CsvParser(settings);
        parser.beginParsing(withEnd(text));
    }

    /** The next record that is not empty, or null after the last. */
    @Nullable
    Line next() {
        while (true) {
            Location at = new Location(source, nextLine++);
            String[] raw = parse(at);
            if (raw == null || (raw.length == 1 && END.equals(raw[0]))) {
                return null;
            }
            Line line = new Line(Arrays.stream(raw).map(text -> cell(text, at)).toList(), at);
            if (line.width() > 0) {
                return line;
            }
        }
    }

    @Override
    public void close() {
        parser.stopParsing();
    }

    private String @Nullable [] parse(Location at) {
        try {
            return parser.parseNext();
        } catch (TextParsingException e) {
            throw at.error("this row has a stray or unclosed quote, or is past the limit of "
                    + Words.count(Limits.ROWS_COLUMNS) + " columns or " + Words.count(Limits.CELL_LENGTH)
                    + " characters in a cell; double each quote inside quotes");
        }
    }

    private Cell cell(@Nullable String raw, Location at) {
        String text = raw == null ? "" : raw;
        if (text.contains(END)) {
            throw at.error("a quote opens in this row and is never closed");
        }
        for (int i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) {
            nextLine++;
        }
        boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
        return new Cell(trimmed(quoted ? text.substring(1, text.length() - 1) : text), quoted);
    }

    private static String trimmed(String text) {
        boolean plain =
                text.isEmpty() || (isVisibleAscii(text.charAt(0)) && isVisibleAscii(text.charAt(text.length() - 1)));
        return plain ? text : PADDING.matcher(text).replaceAll("");
    }

    private static boolean isVisibleAscii(char c) {
        return c > ' ' && c < 127;
    }

    private static Reader withEnd(Reader text) {
        Reader end = new StringReader("\n" + END + "\n");
        return new Reader() {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int read = text.read(buffer, offset, length);
                return read >= 0 ? read : end.read(buffer, offset, length);
            }

            @Override
            public void close() throws IOException {
                text.close();
            }
        };
    }
}
