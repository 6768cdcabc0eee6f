package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.List;

/** Splits SQL at the semicolons that are outside quotes and comments. */
public final class Statements {
    private final StringBuilder pending = new StringBuilder();
    /** The text that will end the quote or comment that is open, or "" if none is. */
    private String closer = "";
    /** Whether the pending text holds more than comments and white space. */
    private boolean hasCode;

    /** Takes a line, and returns the statements that it completes. */
    public List<String> add(String line) {
        List<String> complete = new ArrayList<>();
        String text = line + "\n";
        for (int i = 0; i < text.length(); ) {
            char c = text.charAt(i);
            int length = 1;
            if (!closer.isEmpty()) {
                if (c == '\\' && (closer.equals("'") || closer.equals("\""))) {
                    length = 2;
                } else if (text.startsWith(closer, i)) {
                    length = closer.length();
                    closer = "";
                }
            } else if (text.startsWith("--", i) || text.startsWith("/*", i)) {
                closer = c == '-' ? "\n" : "*/";
                length = 2;
            } else if (c == ';') {
                complete.addAll(finish());
                length = 0;
            } else {
                closer = c == '\'' || c == '"' || c == '`' ? String.valueOf(c) : "";
                hasCode |= !Character.isWhitespace(c);
            }
            pending.append(text, i, i + length);
            i += Math.max(1, length);
        }
        return complete;
    }

    /** Whether a statement has been begun and not ended. */
    public boolean isPending() {
        return hasCode;
    }

    /** Ends the pending statement without a semicolon. The list holds that statement, or is empty if there is none. */
    public List<String> finish() {
        List<String> last = hasCode ? List.of(pending.toString().strip()) : List.of();
        pending.setLength(0);
        hasCode = false;
        closer = "";
        return last;
    }
}
