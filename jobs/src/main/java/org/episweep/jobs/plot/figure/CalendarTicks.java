package org.episweep.jobs.plot.figure;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The ticks of a calendar axis, whose coordinates are days from 1970-01-01: whole days, Mondays, or the starts of months or years. */
final class CalendarTicks {
    /** One way to space ticks, at every so many of a unit. */
    private record Spacing(ChronoUnit unit, int count) {
        double days() {
            return count * (double) unit.getDuration().toHours() / 24;
        }

        boolean hasTickOn(LocalDate day) {
            return switch (unit) {
                case YEARS -> day.getDayOfYear() == 1 && day.getYear() % count == 0;
                case MONTHS -> day.getDayOfMonth() == 1 && (day.getMonthValue() - 1) % count == 0;
                // 1970-01-05 was a Monday.
                default -> Math.floorMod(day.toEpochDay() - 4, (int) days()) == 0;
            };
        }
    }

    private static final List<Spacing> SPACINGS = Stream.of(
                    Stream.of(1, 2, 7, 14).map(count -> new Spacing(ChronoUnit.DAYS, count)),
                    Stream.of(1, 2, 3, 6).map(count -> new Spacing(ChronoUnit.MONTHS, count)),
                    Stream.of(1, 2, 5, 10, 20, 50, 100, 500, 2000).map(count -> new Spacing(ChronoUnit.YEARS, count)))
            .flatMap(spacings -> spacings)
            .toList();

    /** No tick is further from 1970 than this many days, which bounds the search for them. */
    private static final double MAX_DAYS = 3e6;

    private CalendarTicks() {}

    /** At most about {@code tickCount} ticks between two coordinates, each with its label. The year is given where it changes. */
    static Map<Long, String> between(double low, double high, double tickCount) {
        Spacing spacing = SPACINGS.stream()
                .filter(each -> (high - low) / each.days() <= tickCount)
                .findFirst()
                .orElse(SPACINGS.get(SPACINGS.size() - 1));
        String withinYear = spacing.unit() == ChronoUnit.DAYS ? "d MMM" : "MMM";
        Map<Long, String> ticks = new LinkedHashMap<>();
        int labelledYear = Integer.MIN_VALUE;
        for (long day = (long) Math.ceil(Math.max(low, -MAX_DAYS)); (double) day <= Math.min(high, MAX_DAYS); day++) {
            LocalDate date = LocalDate.ofEpochDay(day);
            if (spacing.hasTickOn(date)) {
                String pattern = spacing.unit() == ChronoUnit.YEARS
                        ? "u"
                        : date.getYear() == labelledYear ? withinYear : withinYear + " u";
                ticks.put(day, date.format(DateTimeFormatter.ofPattern(pattern, Locale.US)));
                labelledYear = date.getYear();
            }
        }
        return ticks;
    }
}
