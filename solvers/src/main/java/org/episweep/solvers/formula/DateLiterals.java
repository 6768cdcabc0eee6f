package org.episweep.solvers.formula;

import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises a date in the text of a formula, where 2020-03-23 would otherwise be read as a subtraction. */
final class DateLiterals {
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"|'[^']*+'");

    /** Two or three whole numbers joined by one kind of sign, which are not part of a longer product or number. */
    private static final Pattern JOINED =
            Pattern.compile("(?<![\\w./^])([0-9]{1,4})([-/])([0-9]{1,2})(?:\\2([0-9]{1,4}))?(?![\\w./^])");

    private DateLiterals() {}

    /** The first part of the text, outside quotes, that is written as a date is. */
    static Optional<String> firstIn(String text) {
        return text.length() < 6
                ? Optional.empty()
                : JOINED.matcher(QUOTED.matcher(Numerals.plainMinus(text)).replaceAll(" "))
                        .results()
                        .filter(DateLiterals::isDate)
                        .map(MatchResult::group)
                        .findFirst();
    }

    /** Whether joined numbers are a date. A rate such as 1/14/2000, in which 2000 is a population, is not one. */
    private static boolean isDate(MatchResult joined) {
        String first = joined.group(1);
        String last = joined.group(4);
        boolean dashes = joined.group(2).equals("-");
        boolean padded =
                Stream.of(first, joined.group(3), last).anyMatch(part -> part != null && part.matches("0[1-9]"));
        if (last == null) {
            return padded && isYear(first);
        }
        String year = isYear(first) ? first : last;
        int one = Integer.parseInt(joined.group(3));
        int other = Integer.parseInt(isYear(first) ? last : first);
        boolean dayAndMonth = Math.min(one, other) >= 1 && Math.min(one, other) <= 12 && Math.max(one, other) <= 31;
        return dayAndMonth
                && (padded ? year.length() != 3 : isYear(year) && (dashes || Integer.parseInt(year) % 50 != 0));
    }

    private static boolean isYear(String digits) {
        return digits.matches("(1[89]|20)[0-9]{2}");
    }
}
