package org.episweep.solvers.tables;

import java.util.regex.Pattern;
import org.episweep.schemas.Words;

/**
 * Reads which way round a matrix is from the names of its columns of labels. A row of a contact matrix is the person at
 * risk, who in a survey is the participant, and a row of a travel matrix is where people come from.
 */
final class MatrixHeaders {
    private static final Pattern AT_RISK =
            word("part|participants?|respondents?|ego|susceptibles?|infectees?|recipients?|contactors?|rows?");
    private static final Pattern CONTACT =
            word("cnt|cont|contacts?|contactees?|contacted|alters?|infectors?|infectious|cols?|columns?");
    private static final Pattern ORIGIN = word("from|origin|orig|source|home|residence|i");
    private static final Pattern DESTINATION = word("to|destination|dest|target|work|workplace|j");

    private MatrixHeaders() {}

    /** Whether a long table's second column of labels is the matrix's rows. It warns of any sign that they are. */
    static boolean isReversed(Grid grid, String table, String first, String second) {
        if (names(CONTACT, first) ? !names(CONTACT, second) : names(AT_RISK, second) && !names(AT_RISK, first)) {
            grid.report()
                    .warn(
                            grid.line(0),
                            "the rows of " + table + " are the people at risk, so they are taken from "
                                    + Words.quote(second) + " and not from " + Words.quote(first)
                                    + "; put that column first");
            return true;
        }
        if (names(DESTINATION, first) && names(ORIGIN, second)) {
            grid.report()
                    .warn(
                            grid.line(0),
                            "the rows of " + table + " are taken from " + Words.quote(first) + " and its columns from "
                                    + Words.quote(second)
                                    + "; if people move from row to column, as in into, swap the two");
        }
        return false;
    }

    /** Warns if the header above a wide table's row labels says that they are the matrix's columns. */
    static void checkWide(Grid grid, String table, String corner) {
        String rows = corner.split("[\\\\/]", -1)[0];
        if ((names(CONTACT, rows) && !names(AT_RISK, rows) && !rows.matches("(?i).*(contacts|matrix).*"))
                || (names(DESTINATION, rows) && !names(ORIGIN, rows))) {
            grid.report()
                    .warn(
                            grid.line(0),
                            "the rows of " + table + " are labelled " + Words.quote(corner)
                                    + ", but a row must be the participant, who is at risk, or the place that people leave; if it is not, transpose the table");
        }
    }

    private static boolean names(Pattern role, String header) {
        return role.matcher(header.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")).find();
    }

    private static Pattern word(String alternatives) {
        return Pattern.compile("(?i)(?<!\\p{L})(" + alternatives + ")(?!\\p{L})");
    }
}
