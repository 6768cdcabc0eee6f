package org.episweep.jobs.files;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** Empties each line that starts with #. The lines keep their numbers, for messages. */
final class UncommentedLines extends Reader {
    /** A row whose first cell is a spreadsheet's error is not a comment, and skipping it would lose a row unseen. */
    private static final List<String> SPREADSHEET_ERRORS =
            List.of("#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!");

    private static final int LONGEST_ERROR = 7;

    private final BufferedReader source;
    private boolean atLineStart = true;

    /** Wraps text whose lines end in a line feed. */
    UncommentedLines(Reader source) {
        this.source = new BufferedReader(source);
    }

    /** Reads no further than the start of the next line that may be a comment. */
    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (atLineStart && isAtComment()) {
            int skipped = source.read();
            while (skipped >= 0 && skipped != '\n') {
                skipped = source.read();
            }
            buffer[offset] = '\n';
            return 1;
        }
        source.mark(length);
        int count = source.read(buffer, offset, length);
        for (int i = 1; i < count; i++) {
            if (buffer[offset + i] == '#' && buffer[offset + i - 1] == '\n') {
                source.reset();
                count = (int) source.skip(i);
            }
        }
        atLineStart = count > 0 && buffer[offset + count - 1] == '\n';
        return count;
    }

    private boolean isAtComment() throws IOException {
        source.mark(LONGEST_ERROR + 1);
        StringBuilder start = new StringBuilder();
        for (int c = source.read(); c >= 0 && start.length() < LONGEST_ERROR; c = source.read()) {
            start.append((char) c);
        }
        source.reset();
        String text = start.toString();
        return text.startsWith("#") && SPREADSHEET_ERRORS.stream().noneMatch(text::startsWith);
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
