package org.episweep.jobs.rows;

import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads one file's numbers, with a decimal point or a decimal comma, and refuses those that could be either. */
final class CsvNumbers {
    private static final Pattern LIKE_THOUSANDS = Pattern.compile("[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern FRACTION = Pattern.compile("([0-9]+) ?/ ?([1-9][0-9]*)");

    private record Sighting(String column, String text, Location location) {
        InputException error(String problem) {
            return location.error(column + " is " + Words.quote(text) + problem);
        }
    }

    private final char delimiter;
    private @Nullable Sighting firstMark;
    private boolean markIsDecimal;

    CsvNumbers(char delimiter) {
        this.delimiter = delimiter;
    }

    double parse(String text, String column, Location at) {
        boolean comma = text.indexOf(',') >= 0;
        OptionalDouble number = Numerals.parse(comma ? text.replace(',', '.') : text);
        if (number.isEmpty()) {
            Matcher fraction = FRACTION.matcher(text);
            if (fraction.matches() && text.length() < 30) {
                return Double.parseDouble(fraction.group(1)) / Double.parseDouble(fraction.group(2));
            }
            throw new Sighting(column, text, at)
                    .error("; it must be a plain number, without units, a percent sign or marks between thousands");
        }
        if (comma || text.indexOf('.') >= 0) {
            if (firstMark == null) {
                firstMark = new Sighting(column, text, at);
            } else if (comma != usesComma()) {
                throw new Sighting(column, text, at)
                        .error(", but line " + firstMark.location().line() + " has " + Words.quote(firstMark.text())
                                + "; use one decimal mark, and no marks between thousands");
            }
            markIsDecimal = markIsDecimal
                    || delimiter == (comma ? ';' : ',')
                    || (delimiter != ';' && !comma)
                    || !LIKE_THOUSANDS.matcher(text).matches();
        }
        return number.getAsDouble();
    }

    /** Whether the numbers so far have decimal commas, or failing any, whether the delimiter suggests it. */
    boolean usesComma() {
        return firstMark == null ? delimiter == ';' : firstMark.text().indexOf(',') >= 0;
    }

    /** Refuses a file in which nothing settled what its mark means. */
    void requireUnambiguous() {
        if (firstMark != null && !markIsDecimal) {
            throw firstMark.error(
                    ", where the mark could be decimal or part thousands; write thousands without it, or add a 0 after decimals");
        }
    }
}
