package org.episweep.jobs.run.progress;

import java.util.List;
import org.episweep.schemas.Words;

/** Formats a time or a size in the unit that suits it, such as "1.5 min" or "24 MB". */
public final class ReadableQuantities {
    private record Unit(double size, String name) {}

    private static final List<Unit> TIMES = List.of(
            new Unit(1e-6, "µs"),
            new Unit(1e-3, "ms"),
            new Unit(1, "s"),
            new Unit(60, "min"),
            new Unit(3600, "h"),
            new Unit(86_400, "days"),
            new Unit(31_557_600, "years"));
    private static final List<Unit> SIZES = List.of(
            new Unit(1e3, "kB"), new Unit(1e6, "MB"), new Unit(1e9, "GB"), new Unit(1e12, "TB"), new Unit(1e15, "PB"));

    private ReadableQuantities() {}

    public static String duration(double seconds) {
        return inLargestUnit(TIMES, seconds);
    }

    public static String bytes(double bytes) {
        return inLargestUnit(SIZES, bytes);
    }

    /** Formats an amount to two significant digits in the largest unit that it reaches, or else in the smallest. */
    private static String inLargestUnit(List<Unit> units, double amount) {
        Unit unit = units.stream()
                .reduce((smaller, larger) -> amount >= larger.size() ? larger : smaller)
                .orElseThrow();
        return Words.number(amount / unit.size(), 2) + " " + unit.name();
    }
}
