package org.episweep.solvers.tables;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.tables.DateText.Order;
import org.jspecify.annotations.Nullable;

/** Reads dates in the usual spellings. The order of day, month and year is settled by all of a file's dates together. */
public final class Dates {
    /** Stands in for a start date where only the form of a date, or the days between dates, matter. */
    static final LocalDate ANY_START = LocalDate.of(2020, 1, 1);

    private static final String ADVICE = "; write dates as 2020-03-23";

    private Dates() {}

    /** Reads a date that stands alone. One such as 01/02/2020 is refused, since no other date shows its order. */
    public static LocalDate one(String text, Location line) {
        return parseAll(List.of(DateText.of(text)), date -> line, null).get(0);
    }

    /** Whether the text is a week, or has three parts as a date has and is not a number. It need not be a real day. */
    public static boolean looksLikeOne(String text) {
        if (Numerals.parse(text).isPresent() || text.matches("[-+]?[0-9]{1,3}([.,'\\p{Z}][0-9]{3})+([.,][0-9]+)?")) {
            return false;
        }
        DateText date = DateText.of(text);
        return date.isWeek() || date.fields().size() == 3;
    }

    /** Whether the text is a real day in some order of its parts, with or without a time of day. */
    public static boolean isDate(String text) {
        return text.length() >= 6
                && text.length() <= 60
                && Numerals.parse(text).isEmpty()
                && isPossible(DateText.of(text).withoutTimeOfDay(), ANY_START);
    }

    /** Whether the text is an ISO week that names no day, such as 2020-W10, and so stands for its Monday. */
    public static boolean isWholeWeek(String text) {
        return DateText.of(text).isWeek() && !text.matches(".*[0-9]-[1-7]");
    }

    /** Whether the text is a date without separators, such as 20200323. */
    public static boolean isCompact(String text) {
        return text.length() == 8 && text.matches("(19|20)[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9]");
    }

    /**
     * The number of days from the model's start date to each date.
     *
     * @param lines gives the place of the text at each index, for messages
     * @param start null if the model has no start date, which is an input error
     */
    public static double[] days(List<String> texts, IntFunction<Location> lines, @Nullable LocalDate start) {
        if (start == null) {
            throw lines.apply(0)
                    .error(
                            Words.quote(texts.get(0))
                                    + " is a date, so the model needs a line such as \"start_date: 2020-03-01\" to count days from");
        }
        List<DateText> distinct = texts.stream().distinct().map(DateText::of).toList();
        List<LocalDate> dates = parseAll(distinct, date -> lines.apply(texts.indexOf(date.text())), start);
        Map<String, Long> days = new HashMap<>();
        for (int i = 0; i < dates.size(); i++) {
            days.put(distinct.get(i).text(), ChronoUnit.DAYS.between(start, dates.get(i)));
        }
        return texts.stream()
                .mapToDouble(text -> Objects.requireNonNull(days.get(text)).doubleValue())
                .toArray();
    }

    /**
     * Reads dates that share one order. They are refused if no order fits them all, or if several fit and give
     * different days.
     *
     * @param near the model's start date, or null to refuse two-digit years
     */
    private static List<LocalDate> parseAll(
            List<DateText> texts, Function<DateText, Location> lines, @Nullable LocalDate near) {
        Map<Order, List<LocalDate>> readings = new EnumMap<>(Order.class);
        for (Order order : Order.values()) {
            List<LocalDate> dates = texts.stream()
                    .map(text -> text.parse(order, near))
                    .takeWhile(Optional::isPresent)
                    .map(Optional::orElseThrow)
                    .toList();
            if (dates.size() == texts.size()) {
                readings.put(order, dates);
            }
        }
        if (readings.isEmpty()) {
            throw noOrderFits(texts, lines, near);
        }
        List<LocalDate> yearFirst = readings.get(Order.YEAR);
        if (yearFirst != null && near != null) {
            if (readings.values().stream()
                    .anyMatch(other -> reach(yearFirst, near) > 3 * reach(other, near) + 180
                            || (isSorted(other)
                                    && !isSorted(yearFirst)
                                    && reach(other, near) < 3 * reach(yearFirst, near)))) {
                readings.remove(Order.YEAR);
            } else {
                // The year seldom comes first, so that order must be the nearer to the start date by a wider margin.
                readings.values().removeIf(other -> reach(other, near) > 3 * reach(yearFirst, near) + 730);
            }
        }
        List<LocalDate> first = readings.values().iterator().next();
        for (int i = 0; i < texts.size(); i++) {
            for (List<LocalDate> other : readings.values()) {
                if (!other.get(i).equals(first.get(i))) {
                    throw lines.apply(texts.get(i))
                            .error(Words.quote(texts.get(i).text()) + " is ambiguous: "
                                    + (readings.containsKey(Order.YEAR)
                                            ? "the year could come first or last"
                                            : "the day or the month could come first")
                                    + ", and no other date shows which" + ADVICE);
                }
            }
        }
        return first;
    }

    /** The error for the first text that is no date, or else for two dates that need different orders. */
    private static InputException noOrderFits(
            List<DateText> texts, Function<DateText, Location> lines, @Nullable LocalDate near) {
        for (DateText text : texts) {
            if (!isPossible(text, near)) {
                return lines.apply(text)
                        .error(Words.quote(text.text())
                                + (isPossible(text.withoutTimeOfDay(), near)
                                        ? " has a time of day, which could put it in another day or time zone" + ADVICE
                                        : " is not a date; write one as 2020-03-23"));
            }
        }
        List<DateText> clash = Stream.of(Order.DAY, Order.MONTH)
                .map(order -> texts.stream()
                        .filter(text -> text.parse(order, near).isEmpty())
                        .findFirst()
                        .orElseThrow())
                .sorted(Comparator.comparingInt(texts::indexOf))
                .toList();
        return lines.apply(clash.get(1))
                .error(Words.quote(clash.get(1).text()) + " and "
                        + Words.quote(clash.get(0).text()) + " on line "
                        + lines.apply(clash.get(0)).line() + " put the day and the month in different orders" + ADVICE);
    }

    private static boolean isPossible(DateText text, @Nullable LocalDate near) {
        return Stream.of(Order.values())
                .anyMatch(order -> text.parse(order, near).isPresent());
    }

    /** The most days between any of the dates and the start date. */
    private static long reach(List<LocalDate> dates, LocalDate start) {
        return dates.stream()
                .mapToLong(date -> Math.abs(ChronoUnit.DAYS.between(start, date)))
                .max()
                .orElseThrow();
    }

    /** Whether the dates run forwards or backwards throughout. */
    private static boolean isSorted(List<LocalDate> dates) {
        return IntStream.range(1, dates.size())
                        .mapToObj(i -> dates.get(i).isAfter(dates.get(i - 1)))
                        .distinct()
                        .count()
                < 2;
    }
}
