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

/** Reads times, which may be dates. Whether the day or the month comes first is settled by all of a file's together. */
public final class Dates {
    private static final Pattern CALL = Pattern.compile(
            "(?<![\\p{L}\\p{Nd}_])date\\s*\\(\\s*(?:\"([^\"]*)\"|'([^']*)'|([0-9]{4}-[0-9]+-[0-9]+))\\s*\\)");
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]0?0:00(:00(\\.0+)?)? ?(Z|UTC|\\+00(:?00)?)?$");
    private static final Pattern WEEKDAY = Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
    private static final Pattern FIELD = Pattern.compile("(?i)([0-9]+)(?:st|nd|rd|th)?|(\\p{L}+)|[^-/.,\\s\\p{Z}]");

    /** Which field comes first. */
    private enum Order {
        DAY,
        MONTH
    }

    private Dates() {}

    /** One date on its own, which must leave no doubt. */
    public static LocalDate one(String text, Location line) {
        return all(List.of(text), index -> line, null).get(0);
    }

    /** Whether it is laid out as a date, whether or not there is such a day. */
    public static boolean looksLikeOne(String text) {
        return fields(text).size() == 3;
    }

    /** Whether a number's digits are a year, a month and a day. */
    public static boolean isCompact(String text) {
        return text.matches("(19|20)[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9]");
    }

    /** The days from the start to each date. */
    public static double[] days(List<String> texts, IntFunction<Location> lines, @Nullable LocalDate start) {
        if (start == null) {
            throw lines.apply(0)
                    .error(
                            Words.quote(texts.get(0))
                                    + " is a date, so the model needs a line such as \"start_date: 2020-03-01\" to count days from");
        }
        return all(texts, lines, start).stream()
                .mapToDouble(date -> (double) ChronoUnit.DAYS.between(start, date))
                .toArray();
    }

    /** A document in which each {@code date("...")} has become its number of days. */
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
                        CALL.matcher(scalar.text()).replaceAll(call -> {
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

    private static List<LocalDate> all(List<String> texts, IntFunction<Location> lines, @Nullable LocalDate near) {
        Map<Order, Integer> ruledOutBy = new EnumMap<>(Order.class);
        for (int i = 0; i < texts.size(); i++) {
            String text = texts.get(i);
            List<Order> impossible = Stream.of(Order.values())
                    .filter(order -> read(text, order, near).isEmpty())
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
            if (!read(texts.get(i), Order.DAY, near).equals(read(texts.get(i), Order.MONTH, near))) {
                throw lines.apply(i)
                        .error(
                                Words.quote(texts.get(i))
                                        + " is ambiguous: the day or the month could come first, and no other date shows which; write dates as 2020-03-23");
            }
        }
        return texts.stream().map(text -> read(text, order, near).orElseThrow()).toList();
    }

    private static Optional<LocalDate> read(String text, Order order, @Nullable LocalDate near) {
        List<String> fields =
                isCompact(text) ? List.of(text.substring(0, 4), text.substring(4, 6), text.substring(6)) : fields(text);
        if (fields.size() != 3) {
            return Optional.empty();
        }
        boolean yearFirst = fields.get(0).matches("[0-9]{4}");
        int month = month(fields.get(0)) > 0 ? 0 : yearFirst || order == Order.DAY || month(fields.get(1)) > 0 ? 1 : 0;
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
                            month(fields.get(month)) > 0
                                    ? month(fields.get(month))
                                    : Integer.parseInt(fields.get(month)),
                            Integer.parseInt(fields.get(yearFirst ? 2 : 1 - month))));
        } catch (NumberFormatException | DateTimeException e) {
            return Optional.empty();
        }
    }

    private static List<String> fields(String text) {
        String bare =
                WEEKDAY.matcher(MIDNIGHT.matcher(text.strip()).replaceFirst("")).replaceFirst("");
        return FIELD.matcher(bare)
                .results()
                .map(field -> field.group(1) != null ? field.group(1) : field.group())
                .toList();
    }

    /** The number of a month's English name or its start, or 0. */
    private static int month(String word) {
        return Stream.of(java.time.Month.values())
                .filter(month -> word.length() >= 3 && month.name().startsWith(word.toUpperCase(Locale.ROOT)))
                .mapToInt(java.time.Month::getValue)
                .findFirst()
                .orElse(0);
    }
}
