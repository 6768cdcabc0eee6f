package org.episweep.jobs.rows;

import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.formula.Spellings;
import org.episweep.solvers.tables.FileReport;
import org.jspecify.annotations.Nullable;

/**
 * Parses the numbers of one CSV file, which may have a decimal point or a decimal comma, and marks between thousands.
 * The file is refused if it mixes decimal marks, or if nothing in it shows what a number such as {@code 1,500} means.
 */
final class CsvNumbers implements NumberParser {
    /** A sign and the one to three digits that come before the first mark between thousands. */
    private static final String LEADING_DIGITS = "[-+\u2212]?[1-9][0-9]{0,2}";
    /** A number such as 1,500 or 1.500, whose one mark could be decimal or could separate thousands. */
    static final Pattern AMBIGUOUS_MARK = Pattern.compile(LEADING_DIGITS + "[.,][0-9]{3}");
    /** A number whose thousands are separated by spaces or apostrophes, such as 1 500 000. */
    private static final Pattern SPACED =
            Pattern.compile(LEADING_DIGITS + "([\\p{Z}'\u2019][0-9]{3}){1,9}([.,][0-9]+)?");

    /** A number grouped by points or commas, as in 1,234,567.8 or India's 12,34,567. Group 1 is the separating mark. */
    static final Pattern GROUPED = Pattern.compile(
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

    /** Whether some number is written as R and pandas would not write a decimal: with a final 0, or in a file without commas. */
    private boolean hasPaddedDecimals;

    /** What the whole file shows. It is null until the file has been searched, which happens only when a number needs that. */
    private @Nullable MarkEvidence evidence;

    private final FileReport report;

    CsvNumbers(char delimiter, LookAhead cells, FileReport report) {
        this.report = report;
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
                            .error(
                                    text.matches("[<>≤≥].*")
                                            ? "; a censored count cannot be used, so replace it with a number, or with NA to leave it out"
                                            : "; it must be a plain number, without units or a percent sign"));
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
        WrittenNumber doubtful = firstWithDecimalMark;
        if (doubtful == null || markIsDecimal || evidence == null) {
            return;
        }
        String advice =
                "write thousands without the mark," + " or if it is a decimal mark, add a 0 after the last digit";
        // A point is usually decimal outside a file with semicolons, but not where dates are written as 15.01.2024.
        if (decimalComma || delimiter == ';' || (evidence.dottedDate() != null && delimiter != ',')) {
            throw doubtful.error(", where the mark could be a decimal mark or a thousands separator; " + advice);
        }
        if (evidence.besideWholeNumbers().contains('.') && (hasPaddedDecimals || evidence.dottedDate() != null)) {
            report.warn(
                    doubtful.location(),
                    doubtful.column() + " is " + Words.quote(doubtful.text())
                            + ", and the point is read as a decimal point, though it could be a thousands separator; "
                            + advice);
        }
    }

    /**
     * Records that a number has a decimal mark, and refuses it if the file uses that mark for thousands or another for
     * decimals.
     */
    private void noteDecimalMark(WrittenNumber number, boolean comma) {
        String grouped = evidence == null ? null : evidence.thousandsExamples().get(comma ? ',' : '.');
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
        hasPaddedDecimals |= number.text().endsWith("0") || delimiter != ',';
        markIsDecimal = markIsDecimal
                || (comma && delimiter == ';')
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
        if (evidence == null) {
            evidence = MarkEvidence.in(cells, delimiter);
            if (firstWithDecimalMark != null) {
                noteDecimalMark(firstWithDecimalMark, decimalComma);
            }
        }
        return evidence.thousandsExamples().containsKey(grouped.group(1).charAt(0))
                ? text.replace(grouped.group(1), "")
                : text;
    }
}
