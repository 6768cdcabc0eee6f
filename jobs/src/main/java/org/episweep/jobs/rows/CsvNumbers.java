package org.episweep.jobs.rows;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.formula.Spellings;
import org.jspecify.annotations.Nullable;

/**
 * Parses the numbers of one CSV file, which may have a decimal point or a decimal comma, and marks between thousands.
 * The file is refused if it mixes decimal marks, or if nothing in it shows what a number such as {@code 1,500} means.
 */
final class CsvNumbers implements NumberParser {
    /** A sign and the one to three digits that come before the first mark between thousands. */
    private static final String LEADING_DIGITS = "[-+\u2212]?[1-9][0-9]{0,2}";
    /** A number such as 1,500 or 1.500, whose one mark could be decimal or could separate thousands. */
    private static final Pattern AMBIGUOUS_MARK = Pattern.compile(LEADING_DIGITS + "[.,][0-9]{3}");
    /** A number whose thousands are separated by spaces or apostrophes, such as 1 500 000. */
    private static final Pattern SPACED =
            Pattern.compile(LEADING_DIGITS + "([\\p{Z}'\u2019][0-9]{3}){1,9}([.,][0-9]+)?");

    /** A number grouped by points or commas, as in 1,234,567.8 or India's 12,34,567. Group 1 is the separating mark. */
    private static final Pattern GROUPED = Pattern.compile(
            LEADING_DIGITS + "([.,])(?:(?:[0-9]{3}\\1){0,9}|(?:[0-9]{2}\\1){0,9})[0-9]{3}((?!\\1)[.,][0-9]+)?");

    private static final Pattern FRACTION = Pattern.compile("([0-9]+) ?/ ?([1-9][0-9]*)");

    /** A cell's text with its column and line, kept for messages. */
    private record WrittenNumber(String column, String text, Location location) {
        InputException error(String problem) {
            return location.error(column + " is " + Words.quote(text) + problem);
        }
    }

    private final char delimiter;
    private final LookAhead cells;
    /** The first number that was read as having a decimal mark. */
    private @Nullable WrittenNumber firstWithDecimalMark;

    private boolean decimalComma;
    /**
     * Whether the delimiter or some number has shown that the file's mark is decimal, and does not separate thousands.
     */
    private boolean markIsDecimal;

    /**
     * For each mark that separates thousands in this file, a number that shows it does. The map is null until the file
     * has been searched, which happens only when a number could have such a mark.
     */
    private @Nullable Map<Character, String> thousandsExamples;

    CsvNumbers(char delimiter, LookAhead cells) {
        this.delimiter = delimiter;
        this.cells = cells;
        decimalComma = delimiter == ';';
    }

    @Override
    public double parse(String written, String column, Location at) {
        String text = withoutThousands(written);
        boolean comma = text.indexOf(',') >= 0;
        OptionalDouble number = Numerals.parse(comma ? text.replace(',', '.') : text);
        if (number.isEmpty()) {
            Matcher fraction = FRACTION.matcher(text);
            if (fraction.matches() && text.length() < 30) {
                return Double.parseDouble(fraction.group(1)) / Double.parseDouble(fraction.group(2));
            }
            return Spellings.truth(text)
                    .orElseThrow(() -> new WrittenNumber(column, written, at)
                            .error("; it must be a plain number, without units or a percent sign"));
        }
        if (comma || text.indexOf('.') >= 0) {
            noteDecimalMark(new WrittenNumber(column, written, at), comma);
        }
        return number.getAsDouble();
    }

    /**
     * Whether the numbers so far have decimal commas. If none has had a mark, a semicolon as delimiter implies that
     * they do.
     */
    @Override
    public boolean usesDecimalComma() {
        return decimalComma;
    }

    @Override
    public void requireUnambiguous() {
        if (firstWithDecimalMark != null && !markIsDecimal) {
            throw firstWithDecimalMark.error(
                    ", where the mark could be decimal or part thousands; write thousands without it, or add a 0 after decimals");
        }
    }

    /**
     * Records that a number has a decimal mark, and refuses it if the file uses that mark for thousands or another for
     * decimals.
     */
    private void noteDecimalMark(WrittenNumber number, boolean comma) {
        String grouped = thousandsExamples == null ? null : thousandsExamples.get(comma ? ',' : '.');
        if (grouped != null) {
            throw number.error(", but the file also has " + Words.quote(grouped)
                    + "; use one mark for decimals, and another or none for thousands");
        }
        if (firstWithDecimalMark == null) {
            firstWithDecimalMark = number;
            decimalComma = comma;
        } else if (comma != decimalComma) {
            throw number.error(", but line " + firstWithDecimalMark.location().line() + " has "
                    + Words.quote(firstWithDecimalMark.text())
                    + "; use one decimal mark, and no marks between thousands");
        }
        markIsDecimal = markIsDecimal
                || delimiter == (comma ? ';' : ',')
                || (delimiter != ';' && !comma)
                || !AMBIGUOUS_MARK.matcher(number.text()).matches();
    }

    /**
     * The text without its marks between thousands. A point or a comma is removed only if the file shows it to be one.
     */
    private String withoutThousands(String text) {
        if (text.length() < 5) {
            return text;
        }
        Matcher grouped = GROUPED.matcher(text);
        if (!grouped.matches()) {
            return SPACED.matcher(text).matches() ? text.replaceAll("[\\p{Z}'\u2019]", "") : text;
        }
        if (thousandsExamples == null) {
            thousandsExamples = findThousandsExamples();
            if (firstWithDecimalMark != null) {
                noteDecimalMark(firstWithDecimalMark, decimalComma);
            }
        }
        return thousandsExamples.containsKey(grouped.group(1).charAt(0)) ? text.replace(grouped.group(1), "") : text;
    }

    /** Searches the whole file for numbers that show a point or a comma to separate thousands, such as 1,234,567. */
    private Map<Character, String> findThousandsExamples() {
        Map<Character, String> found = new HashMap<>();
        cells.forEach(text -> {
            Matcher grouped = GROUPED.matcher(text);
            if (grouped.matches()) {
                if (!AMBIGUOUS_MARK.matcher(text).matches()) {
                    found.putIfAbsent(grouped.group(1).charAt(0), text);
                }
            } else if (delimiter == ','
                    && text.indexOf('.') >= 0
                    && Numerals.parse(text).isPresent()) {
                // A file with commas between its cells and a decimal point somewhere has no decimal commas.
                found.putIfAbsent(',', text);
            }
        });
        return found;
    }
}
