package org.episweep.solvers.tables;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates in the usual spellings. Whether the day or the month comes first is settled by all of a file's dates
 * together.
 */
public final class Dates {
    /** A call such as {@code date("2020-03-23")} in a formula. One of the three groups holds the date. */
    private static final Pattern DATE_CALL = Pattern.compile(
            "(?<![\\p{L}\\p{Nd}_])date\\s*\\(\\s*(?:\"([^\"]*)\"|'([^']*)'|([0-9]{4}-[0-9]+-[0-9]+))\\s*\\)");
    /** A time of midnight after a date, such as "T00:00:00Z". */
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]0?0:00(:00(\\.0+)?)? ?(Z|UTC|\\+00(:?00)?)?$");

    private static final Pattern WEEKDAY = Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
    /** One part of a date: digits with any ordinal ending (group 1), a word, or a character that is not a separator. */
    private static final Pattern FIELD = Pattern.compile("(?i)([0-9]+)(?:st|nd|rd|th)?|(\\p{L}+)|[^-/.,\\s\\p{Z}]");

    /** Which comes first in a date such as 01/02/2020. */
    private enum Order {
        DAY,
        MONTH
    }

    private Dates() {}

    /** Reads a date that stands alone. One such as 01/02/2020 is refused, since no other date shows its order. */
    public static LocalDate one(String text, Location line) {
        return parseAll(List.of(text), index -> line, null).get(0);
    }

    /** Whether the text has three parts, as a date has. It need not be a real day. */
    public static boolean looksLikeOne(String text) {
        return fields(text).size() == 3;
    }

    /** Whether the text is a date without separators, such as 20200323. */
    public static boolean isCompact(String text) {
        return text.matches("(19|20)[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9]");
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
        return parseAll(texts, lines, start).stream()
                .mapToDouble(date -> (double) ChronoUnit.DAYS.between(start, date))
                .toArray();
    }

    /** A copy of a document in which each {@code date("...")} is replaced by its number of days from the start date. */
    public static Node inFormulas(Node node, @Nullable LocalDate start) {
        if (node instanceof Node.Mapping mapping) {
            Map<String, Node> entries = new LinkedHashMap<>(mapping.entries());
            entries.replaceAll((key, value) -> inFormulas(value, start));
            return new Node.Mapping(entries, mapping.keyLines(), node.location());
        }
        if (node instanceof Node.Sequence list) {
            return new Node.Sequence(
                    list.items().stream().map(item -> inFormulas(item, start)).toList(), node.location());
        }
        Node.Scalar scalar = (Node.Scalar) node;
        return !scalar.text().contains("date")
                ? node
                : new Node.Scalar(
                        DATE_CALL.matcher(scalar.text()).replaceAll(call -> {
                            String date = Stream.of(1, 2, 3)
                                    .map(call::group)
                                    .filter(Objects::nonNull)
                                    .findFirst()
                                    .orElseThrow();
                            return "(" + Words.number(days(List.of(date), index -> node.location(), start)[0]) + ")";
                        }),
                        scalar.quoted(),
                        node.location());
    }

    /**
     * Reads dates that share one order of day and month. They are refused if no order fits them all, or if both fit and
     * give different days.
     *
     * @param near a date that settles the century of a two-digit year, or null to refuse such years
     */
    private static List<LocalDate> parseAll(List<String> texts, IntFunction<Location> lines, @Nullable LocalDate near) {
        Map<Order, Integer> ruledOutBy = new EnumMap<>(Order.class);
        for (int i = 0; i < texts.size(); i++) {
            String text = texts.get(i);
            List<Order> impossible = Stream.of(Order.values())
                    .filter(order -> parseInOrder(text, order, near).isEmpty())
                    .toList();
            if (impossible.size() == 2) {
                throw lines.apply(i).error(Words.quote(text) + " is not a date; write one as 2020-03-23");
            }
            for (Order order : impossible) {
                ruledOutBy.putIfAbsent(order, i);
            }
            if (ruledOutBy.size() == 2) {
                int other = Collections.min(ruledOutBy.values());
                throw lines.apply(i)
                        .error(Words.quote(text) + " and " + Words.quote(texts.get(other)) + " on line "
                                + lines.apply(other).line()
                                + " put the day and the month in different orders; write dates as 2020-03-23");
            }
        }
        Order order = ruledOutBy.containsKey(Order.DAY) ? Order.MONTH : Order.DAY;
        for (int i = 0; i < texts.size() && ruledOutBy.isEmpty(); i++) {
            if (!parseInOrder(texts.get(i), Order.DAY, near).equals(parseInOrder(texts.get(i), Order.MONTH, near))) {
                throw lines.apply(i)
                        .error(
                                Words.quote(texts.get(i))
                                        + " is ambiguous: the day or the month could come first, and no other date shows which; write dates as 2020-03-23");
            }
        }
        return texts.stream()
                .map(text -> parseInOrder(text, order, near).orElseThrow())
                .toList();
    }

    /** The date that the text means in this order, if any. A two-digit year is put within 50 years of {@code near}. */
    private static Optional<LocalDate> parseInOrder(String text, Order order, @Nullable LocalDate near) {
        List<String> fields =
                isCompact(text) ? List.of(text.substring(0, 4), text.substring(4, 6), text.substring(6)) : fields(text);
        if (fields.size() != 3) {
            return Optional.empty();
        }
        boolean yearFirst = fields.get(0).matches("[0-9]{4}");
        int month = monthNumber(fields.get(0)) > 0
                ? 0
                : yearFirst || order == Order.DAY || monthNumber(fields.get(1)) > 0 ? 1 : 0;
        String year = fields.get(yearFirst ? 0 : 2);
        // With dashes and three short numbers, the year could as well be first.
        boolean shortYear = year.length() == 2 && near != null && !text.matches("[0-9]+-[0-9]+-[0-9]+");
        try {
            int number = Integer.parseInt(year);
            return year.length() != 4 && !shortYear
                    ? Optional.empty()
                    : Optional.of(LocalDate.of(
                            shortYear && near != null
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

    /** Splits a date into its parts, after dropping a weekday before it and a time of midnight after it. */
    private static List<String> fields(String text) {
        String bare =
                WEEKDAY.matcher(MIDNIGHT.matcher(text.strip()).replaceFirst("")).replaceFirst("");
        return FIELD.matcher(bare)
                .results()
                .map(field -> field.group(1) != null ? field.group(1) : field.group())
                .toList();
    }

    /**
     * The number of the month whose English name starts with this word of three letters or more, or 0 if there is none.
     */
    private static int monthNumber(String word) {
        return Stream.of(java.time.Month.values())
                .filter(month -> word.length() >= 3 && month.name().startsWith(word.toUpperCase(Locale.ROOT)))
                .mapToInt(java.time.Month::getValue)
                .findFirst()
                .orElse(0);
    }
}
