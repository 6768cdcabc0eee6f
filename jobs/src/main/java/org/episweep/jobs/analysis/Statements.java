package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.List;

/** Splits SQL at the semicolons that are outside quotes and comments, by the rules of Spark's own lexer. */
public final class Statements {
    private final StringBuilder pending = new StringBuilder();
    /** The text that will end the quote or comment that is open, or "" if none is. */
    private String closer = "";
    /** How many bracketed comments are open, since one may hold another. */
    private int commentDepth;

    /** Whether the open quote is a raw string, such as {@code r'C:\'}, in which a backslash escapes nothing. */
    private boolean raw;

    /** Whether the pending text holds more than comments and white space. */
    private boolean hasCode;

    /** Takes a line, and returns the statements that it completes. */
    public List<String> add(String line) {
        List<String> complete = new ArrayList<>();
        String text = line + "\n";
        for (int i = 0; i < text.length(); ) {
            char c = text.charAt(i);
            int length = 1;
            if (commentDepth > 0) {
                // A hint, which opens with /*+, does not begin another level.
                boolean opens = text.startsWith("/*", i) && !text.startsWith("/*+", i);
                if (opens || text.startsWith("*/", i)) {
                    commentDepth += opens ? 1 : -1;
                    length = 2;
                }
            } else if (!closer.isEmpty()) {
                // A backslash at the end of a line carries a -- comment on to the next.
                boolean escapes =
                        closer.equals("\n") ? text.startsWith("\\\n", i) : c == '\\' && !raw && !closer.equals("`");
                if (escapes) {
                    length = 2;
                } else if (text.startsWith(closer, i)) {
                    closer = "";
                }
            } else if (text.startsWith("--", i)) {
                closer = "\n";
                length = 2;
            } else if (text.startsWith("/*", i)) {
                commentDepth = 1;
                length = 2;
            } else if (c == ';') {
                complete.addAll(finish());
                length = 0;
            } else {
                closer = c == '\'' || c == '"' || c == '`' ? String.valueOf(c) : "";
                raw = i > 0
                        && Character.toLowerCase(text.charAt(i - 1)) == 'r'
                        && (i == 1 || !Character.isJavaIdentifierPart(text.charAt(i - 2)));
                hasCode |= !Character.isWhitespace(c);
            }
            pending.append(text, i, i + length);
            i += Math.max(1, length);
        }
        return complete;
    }

    /** Whether a statement or a bracketed comment has been begun and not ended. */
    public boolean isPending() {
        return hasCode || commentDepth > 0;
    }

    /** Ends the pending statement without a semicolon. The list holds that statement, or is empty if there is none. */
    public List<String> finish() {
        // A comment that is never closed may have swallowed statements, so it goes to Spark, which reports it.
        List<String> last = isPending() ? List.of(pending.toString().strip()) : List.of();
        pending.setLength(0);
        hasCode = false;
        commentDepth = 0;
        closer = "";
        return last;
    }
}
