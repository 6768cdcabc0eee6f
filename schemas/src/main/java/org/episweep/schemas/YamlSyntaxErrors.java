package org.episweep.schemas;

import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/** Turns the YAML parser's complaints into one line that says what to change. */
final class YamlSyntaxErrors {
    /** A call with a comma inside braces or square brackets, such as {@code {rate: min(a, b)}}. */
    private static final Pattern UNQUOTED_CALL = Pattern.compile("[{\\[].*[a-z]\\([^)]*[,\\[]");

    private YamlSyntaxErrors() {}

    /** An input error that quotes the line at fault, with advice for the likeliest cause. */
    static InputException explain(MarkedYamlEngineException error, String text, String source) {
        String context = String.valueOf(error.getContext());
        // An unclosed bracket or quote is noticed far below the line that has it.
        boolean unclosed = context.contains("flow") || context.contains("quoted") || context.contains("simple key");
        int line = (unclosed ? error.getContextMark().or(error::getProblemMark) : error.getProblemMark())
                .map(Mark::getLine)
                .orElse(0);
        String written = text.lines().skip(line).findFirst().orElse("").strip();
        String advice;
        if (written.matches("[^#]*[^\\s{,]\\s*\\?[^:]+:.*")) {
            advice = "write if(test, a, b) for test ? a : b, and inside { } put it in quotes";
        } else if (context.contains("flow")) {
            advice = UNQUOTED_CALL.matcher(Words.cut(written)).find()
                    ? "inside { } or [ ], put a formula with commas in quotes"
                    : "check that each { and [ is closed, with commas between the items";
        } else if (context.contains("quoted")) {
            advice = "close the quote, and use single quotes around text with backslashes";
        } else {
            advice = "check the indentation, and that each name is followed by a colon and a space";
        }
        return new Location(source, line + 1)
                .error("not valid YAML at " + Words.quote(written) + " (" + Words.cut(error.getProblem()) + "); "
                        + advice);
    }
}
