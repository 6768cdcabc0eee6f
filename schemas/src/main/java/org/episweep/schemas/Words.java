package org.episweep.schemas;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** How values are worded in messages. Messages are stored in rows, so nothing here varies with the JVM or locale. */
@Internal
public final class Words {
    private static final int MAX_QUOTE_LENGTH = 80;
    private static final int MAX_LISTED = 12;

    private Words() {}

    /** The text in quotes, on one line and cut to 80 characters. */
    public static String quote(String text) {
        return '"' + cut(text) + '"';
    }

    /** The text on one line and cut to 80 characters. */
    public static String cut(String text) {
        boolean fits = text.codePointCount(0, text.length()) <= MAX_QUOTE_LENGTH;
        return oneLine(fits ? text : text.substring(0, text.offsetByCodePoints(0, MAX_QUOTE_LENGTH - 3)) + "...");
    }

    /** The text with spaces for its line breaks and other control characters. */
    public static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
    }

    /** The shortest text that reads back as this number, with whole numbers written in full. */
    public static String number(double value) {
        return Json.number(value);
    }

    /** The number, rounded to this many significant digits. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return number(value);
        }
        double rounded = decimal(value).round(new MathContext(digits)).doubleValue();
        return number(Double.isFinite(rounded) ? rounded : value);
    }

    /**
     * The shortest decimal that reads back as this finite number. Jackson finds it, since {@code Double.toString}
     * differs between Java 17 and 19.
     */
    public static BigDecimal decimal(double value) {
        return new BigDecimal(NumberOutput.toString(value, true));
    }

    /** The double that has the same shortest decimal as a float, so that the float 0.1 gives 0.1 and not 0.10000000149. */
    public static double widened(float value) {
        return Double.parseDouble(NumberOutput.toString(value, true));
    }

    /** The count with commas between thousands. */
    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** The count and the noun, as in "1 point" and "1,000 points". */
    public static String count(long value, String noun) {
        return count(value) + " " + noun + (value == 1 ? "" : "s");
    }

    /** The names with commas between them. A list of more than twelve is cut short with "...". */
    public static String list(Collection<String> names) {
        String shown = names.stream().limit(MAX_LISTED).map(Words::cut).collect(Collectors.joining(", "));
        return names.size() > MAX_LISTED ? shown + ", ..." : shown;
    }

    /** Says that a name is unknown, and suggests the nearest known one or lists them. */
    public static String unknown(String kind, String name, Collection<String> known) {
        String hint = nearest(name, known, Math.max(1, Math.min(3, name.length() / 3)))
                .map(match -> "; did you mean " + quote(match) + "?")
                .orElseGet(() -> known.isEmpty() ? "" : "; choose from " + list(known));
        return "unknown " + kind + " " + quote(name) + hint;
    }

    /**
     * The known name that is fewest edits from this one, ignoring case, or nothing if all need more than
     * {@code maxEdits} edits.
     */
    public static Optional<String> nearest(String name, Collection<String> known, int maxEdits) {
        String typed = name.toLowerCase(Locale.ROOT);
        String best = null;
        int fewest = maxEdits + 1;
        for (String candidate : known) {
            if (Math.abs(candidate.length() - typed.length()) < fewest && typed.length() <= 4 * MAX_QUOTE_LENGTH) {
                int edits = editDistance(typed, candidate.toLowerCase(Locale.ROOT));
                if (edits < fewest) {
                    fewest = edits;
                    best = candidate;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /**
     * The fewest insertions, deletions, substitutions and swaps of neighbours that turn one text into the other. This
     * is the optimal string alignment distance, after Damerau (1964).
     */
    private static int editDistance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
