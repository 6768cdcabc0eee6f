package org.episweep.solvers.tables;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;

/**
 * The times of a table's rows, and where they came from.
 *
 * @param columns one column, or three for a year, a month and a day
 * @param isGuess whether the column was taken only for being the leftmost
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record TimeColumn(List<Integer> columns, double[] times, boolean isDated, boolean isGuess) {
    private static final Pattern END = Pattern.compile(
            "(.*_)?(end|ends|ending|ended|stop|until|to|through|finish|bis|ende|fin|last_day|duration|length|lasts|days)(_.*)?|(end|stop|to)(date|day|time)");

    /**
     * Warns of the unused columns of a curve's file that suggest it was misread: an end for each value, which a curve
     * does not have, or other numbers that could as well be the times.
     */
    void warnOfUnused(Grid grid, String curve, List<Integer> unused) {
        List<String> header = grid.rows().get(0);
        int firstRow = grid.rows().size() - times.length;
        for (int column : firstRow == 1 ? unused : List.<Integer>of()) {
            List<String> texts = grid.column(column, firstRow);
            String name = Words.quote(header.get(column));
            if (END.matcher(GroupLabels.headerKey(header.get(column))).matches()
                    || (isDated
                            && texts.stream().distinct().count() > 1
                            && texts.stream().allMatch(Dates::isDate))) {
                grid.report()
                        .warn(
                                grid.line(0),
                                "the column " + name + " is not read, and each value of " + curve
                                        + " holds until the next time, and the last value for ever;"
                                        + " to end a value, add a row with a value of 0 at its end");
            } else if (isGuess && column > columns.get(0) && rises(texts)) {
                grid.report()
                        .warn(
                                grid.line(0),
                                Words.quote(header.get(columns.get(0))) + " is taken for the time of " + curve
                                        + " because it comes first, and " + name
                                        + " is not read; rename the right column to time");
            }
        }
    }

    private static boolean rises(List<String> texts) {
        double[] numbers = texts.stream()
                .distinct()
                .mapToDouble(text -> Numerals.parse(text).orElse(Double.NaN))
                .toArray();
        return numbers.length > 1 && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
    }
}
