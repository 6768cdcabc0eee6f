package org.episweep.solvers.tables;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One text that may be a date, split into its fields. Their order is decided elsewhere, from all of a file's dates. */
record DateText(String text, List<String> fields) {
    /** Which of the three fields comes first in a date such as 01/02/20. */
    enum Order {
        DAY,
        MONTH,
        YEAR
    }

    /** A time of midnight after a date, such as "T00:00:00Z" or " 12:00:00 AM", in any time zone. */
    private static final Pattern MIDNIGHT = Pattern.compile(
            "(?:[T ] *|(?<=[A-Za-z][0-9]{4}):)(?:0?0:00(?::00(?:\\.0+)?)?(?: ?[Aa][Mm])?|12:00(?::00(?:\\.0+)?)? ?[Aa]\\.?[Mm]\\.?) ?(?:Z|[A-Z]{3,4})?(?:[-+][0-9]{2}(?::?[0-9]{2})?)?$");

    private static final Pattern TIME_OF_DAY = Pattern.compile("[T ] *[0-9]{1,2}:[0-9]{2}.*");
    private static final Pattern WEEKDAY = Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");

    /** An ISO 8601 week, such as 2020-W10, and perhaps its day from 1 for Monday to 7. */
    private static final Pattern WEEK = Pattern.compile("(?i)([0-9]{4})[- ]?W([0-9]{1,2})(?:-([1-7]))?");

    /** One part of a date: digits with any ordinal ending (group 1), a word, or a character that is not a separator. */
    private static final Pattern FIELD = Pattern.compile("(?i)([0-9]+)(?:st|nd|rd|th)?|(\\p{L}+)|[^-/.,\\s\\p{Z}]");

    /** Splits a text into its fields, after dropping a weekday before it and a time of midnight after it. */
    static DateText of(String text) {
        if (Dates.isCompact(text)) {
            return new DateText(text, List.of(text.substring(0, 4), text.substring(4, 6), text.substring(6)));
        }
        String bare = WEEKDAY.matcher(
                        MIDNIGHT.matcher(text.strip().replace('\u202f', ' ')).replaceFirst(""))
                .replaceFirst("");
        return new DateText(
                text,
                FIELD.matcher(bare)
                        .results()
                        .map(field -> field.group(1) != null ? field.group(1) : field.group())
                        .toList());
    }

    /** The same date without its time of day, if it has one. */
    DateText withoutTimeOfDay() {
        return of(TIME_OF_DAY.matcher(text).replaceFirst(""));
    }

    boolean isWeek() {
        return WEEK.matcher(text).matches();
    }

    /**
     * The date that the text means in this order, if any. A year of four digits or a month's name overrides the order,
     * and {@link Order#YEAR} fits only a year of two digits.
     *
     * @param near a two-digit year is put within 50 years of this date; null refuses such years
     */
    Optional<LocalDate> parse(Order order, @Nullable LocalDate near) {
        if (isWeek()) {
            return order == Order.YEAR ? Optional.empty() : dayOfWeek();
        }
        if (fields.size() != 3
                || (order == Order.YEAR
                        && (fields.get(0).length() != 2 || fields.get(2).length() > 2))) {
            return Optional.empty();
        }
        boolean yearFirst = order == Order.YEAR || fields.get(0).matches("[0-9]{4}");
        int month = monthNumber(fields.get(0)) > 0
                ? 0
                : yearFirst || order == Order.DAY || monthNumber(fields.get(1)) > 0 ? 1 : 0;
        String year = fields.get(yearFirst ? 0 : 2);
        if (year.length() != 4 && (year.length() != 2 || near == null)) {
            return Optional.empty();
        }
        try {
            int number = Integer.parseInt(year);
            return Optional.of(LocalDate.of(
                    year.length() == 2 && near != null
                            ? near.getYear() - 50 + Math.floorMod(number - near.getYear() + 50, 100)
                            : number,
                    monthNumber(fields.get(month)) > 0
                            ? monthNumber(fields.get(month))
                            : Integer.parseInt(fields.get(month)),
                    Integer.parseInt(fields.get(yearFirst ? 2 : 1 - month))));
        } catch (NumberFormatException | DateTimeException e) {
            return Optional.empty();
        }
    }

    /** The day of an ISO week, which is its Monday unless the text names another. Week 1 is the one with 4 January. */
    private Optional<LocalDate> dayOfWeek() {
        MatchResult week = WEEK.matcher(text).results().findFirst().orElseThrow();
        int year = Integer.parseInt(week.group(1));
        LocalDate day = LocalDate.of(year, 1, 4)
                .with(DayOfWeek.of(week.group(3) == null ? 1 : Integer.parseInt(week.group(3))))
                .plusWeeks(Integer.parseInt(week.group(2)) - 1);
        return Optional.of(day).filter(found -> found.get(IsoFields.WEEK_BASED_YEAR) == year);
    }

    /** The number of the month whose English name starts with this word of three letters or more, or 0 if there is none. */
    private static int monthNumber(String word) {
        return word.length() < 3 || Character.isDigit(word.charAt(0))
                ? 0
                : Stream.of(Month.values())
                        .filter(month -> month.name().startsWith(word.toUpperCase(Locale.ROOT)))
                        .mapToInt(Month::getValue)
                        .findFirst()
                        .orElse(0);
    }
}
