package org.episweep.jobs.rows;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.formula.Spellings;
import org.jspecify.annotations.Nullable;

/** Reads one file's numbers, with a decimal point or a decimal comma, and refuses those that could be either. */
final class CsvNumbers {
    private static final String LEAD = "[-+\u2212]?[1-9][0-9]{0,2}";
    private static final Pattern LIKE_THOUSANDS = Pattern.compile(LEAD + "[.,][0-9]{3}");
    private static final Pattern SPACED = Pattern.compile(LEAD + "([\\p{Z}'\u2019][0-9]{3}){1,9}([.,][0-9]+)?");

    /** In threes, or in India's twos and a three. */
    private static final Pattern GROUPED =
            Pattern.compile(LEAD + "([.,])(?:(?:[0-9]{3}\\1){0,9}|(?:[0-9]{2}\\1){0,9})[0-9]{3}((?!\\1)[.,][0-9]+)?");

    private static final Pattern FRACTION = Pattern.compile("([0-9]+) ?/ ?([1-9][0-9]*)");

    /** Shows an action the text of every cell that is to be a number. */
    @FunctionalInterface
    interface LookAhead {
        void forEach(Consumer<String> action);
    }

    private record Sighting(String column, String text, Location location) {
        InputException error(String problem) {
            return location.error(column + " is " + Words.quote(text) + problem);
        }
    }

    private final char delimiter;
    private final LookAhead cells;
    private @Nullable Sighting firstMark;
    private boolean decimalComma;
    private boolean markIsDecimal;

    /** A number that shows the mark to part thousands, by that mark; null until the whole file has been searched. */
    private @Nullable Map<Character, String> thousands;

    CsvNumbers(char delimiter, LookAhead cells) {
        this.delimiter = delimiter;
        this.cells = cells;
        decimalComma = delimiter == ';';
    }

    double parse(String written, String column, Location at) {
        String text = withoutThousands(written);
        boolean comma = text.indexOf(',') >= 0;
        OptionalDouble number = Numerals.parse(comma ? text.replace(',', '.') : text);
        if (number.isEmpty()) {
            Matcher fraction = FRACTION.matcher(text);
            if (fraction.matches() && text.length() < 30) {
                return Double.parseDouble(fraction.group(1)) / Double.parseDouble(fraction.group(2));
            }
            return Spellings.truth(text)
                    .orElseThrow(() -> new Sighting(column, written, at)
                            .error("; it must be a plain number, without units or a percent sign"));
        }
        if (comma || text.indexOf('.') >= 0) {
            noteDecimalMark(new Sighting(column, written, at), comma);
        }
        return number.getAsDouble();
    }

    /** Whether the numbers so far have decimal commas, or failing any, whether the delimiter suggests it. */
    boolean usesComma() {
        return decimalComma;
    }

    /** Refuses a file in which nothing settled what its mark means. */
    void requireUnambiguous() {
        if (firstMark != null && !markIsDecimal) {
            throw firstMark.error(
                    ", where the mark could be decimal or part thousands; write thousands without it, or add a 0 after decimals");
        }
    }

    private void noteDecimalMark(Sighting number, boolean comma) {
        String grouped = thousands == null ? null : thousands.get(comma ? ',' : '.');
        if (grouped != null) {
            throw number.error(", but the file also has " + Words.quote(grouped)
                    + "; use one mark for decimals, and another or none for thousands");
        }
        if (firstMark == null) {
            firstMark = number;
            decimalComma = comma;
        } else if (comma != decimalComma) {
            throw number.error(", but line " + firstMark.location().line() + " has " + Words.quote(firstMark.text())
                    + "; use one decimal mark, and no marks between thousands");
        }
        markIsDecimal = markIsDecimal
                || delimiter == (comma ? ';' : ',')
                || (delimiter != ';' && !comma)
                || !LIKE_THOUSANDS.matcher(number.text()).matches();
    }

    private String withoutThousands(String text) {
        if (text.length() < 5) {
            return text;
        }
        Matcher grouped = GROUPED.matcher(text);
        if (!grouped.matches()) {
            return SPACED.matcher(text).matches() ? text.replaceAll("[\\p{Z}'\u2019]", "") : text;
        }
        if (thousands == null) {
            thousands = findThousands();
            if (firstMark != null) {
                noteDecimalMark(firstMark, decimalComma);
            }
        }
        return thousands.containsKey(grouped.group(1).charAt(0)) ? text.replace(grouped.group(1), "") : text;
    }

    private Map<Character, String> findThousands() {
        Map<Character, String> found = new HashMap<>();
        cells.forEach(text -> {
            Matcher grouped = GROUPED.matcher(text);
            if (grouped.matches()) {
                if (!LIKE_THOUSANDS.matcher(text).matches()) {
                    found.putIfAbsent(grouped.group(1).charAt(0), text);
                }
            } else if (delimiter == ','
                    && text.indexOf('.') >= 0
                    && Numerals.parse(text).isPresent()) {
                // Whoever parts cells with commas and writes decimal points has no decimal commas.
                found.putIfAbsent(',', text);
            }
        });
        return found;
    }
}
