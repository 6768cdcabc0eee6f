package org.episweep.jobs.files;

import java.io.IOException;
import java.io.Reader;

/** Turns every line ending into a line feed, and drops byte-order marks and DOS's end-of-file mark. */
final class UnixLines extends Reader {
    private final Reader source;
    private boolean afterReturn;

    UnixLines(Reader source) {
        this.source = source;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        int kept = 0;
        while (kept == 0 && length > 0) {
            int read = source.read(buffer, offset, length);
            if (read < 0) {
                return -1;
            }
            for (int i = offset; i < offset + read; i++) {
                char c = buffer[i];
                if (!(c == '\n' && afterReturn) && c != '\ufeff' && c != '\u001a') {
                    buffer[offset + kept++] = c == '\r' ? '\n' : c;
                }
                afterReturn = c == '\r';
            }
        }
        return kept;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
