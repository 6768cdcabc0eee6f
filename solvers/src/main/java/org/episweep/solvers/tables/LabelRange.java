package org.episweep.solvers.tables;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.episweep.schemas.Words;

/**
 * The range of numbers that a label such as "5-9", "65+", "&lt;1" or "A05-A14" stands for.
 *
 * @param high infinite for a label without an upper end
 */
public record LabelRange(double low, double high) {
    private static final String NUMBER = "([0-9]+(?:\\.[0-9]+)?)";
    private static final Pattern BELOW = Pattern.compile("(?i)(?:<|\u2264|under|less than|y_lt).*");
    private static final Pattern ABOVE = Pattern.compile("(?i).*(?:\\+|>|\u2265|over|older|plus|inf|y_ge).*");

    /** Up to two numbers, after any word such as "age" and before any word such as "years". */
    private static final Pattern NUMBERS =
            Pattern.compile("\\D*" + NUMBER + "(?: ?(?:\\p{Pd}|to|bis|,) ?\\p{L}?" + NUMBER + ")?\\D*");

    /** The range of a label, or nothing if the label has no number or more than two. */
    public static Optional<LabelRange> of(String label) {
        Matcher numbers = NUMBERS.matcher(label.replaceFirst("(?i)^((?:age_?|[ax])?[0-9]+)_(?=[0-9])", "$1-"));
        if (!numbers.matches()) {
            return Optional.empty();
        }
        double first = Double.parseDouble(numbers.group(1));
        if (numbers.group(2) != null) {
            return Optional.of(new LabelRange(first, Double.parseDouble(numbers.group(2))));
        }
        return Optional.of(
                BELOW.matcher(label).matches()
                        ? new LabelRange(0, first)
                        : new LabelRange(first, ABOVE.matcher(label).matches() ? Double.POSITIVE_INFINITY : first));
    }

    /**
     * Describes the first label that comes after one with higher numbers, as in "5-9 comes after 15-64". Labels
     * without numbers are passed over, and so are labels in different units, such as months and then years.
     */
    public static Optional<String> firstOutOfOrder(List<String> labels) {
        List<String> numbered =
                labels.stream().filter(label -> of(label).isPresent()).toList();
        boolean sortedAsText = numbered.equals(numbered.stream().sorted().toList());
        for (int i = 1; i < numbered.size(); i++) {
            String before = numbered.get(i - 1);
            String label = numbered.get(i);
            if (of(label).orElseThrow().low() < of(before).orElseThrow().low()
                    && (unit(label).equals(unit(before)) || sortedAsText)) {
                return Optional.of(Words.quote(label) + " comes after " + Words.quote(before));
            }
        }
        return Optional.empty();
    }

    /** Maps each label whose range holds another label's, in the same unit, to that other label. So "60+" maps to "80+". */
    static Map<String, String> overlaps(List<String> labels) {
        List<Map.Entry<String, LabelRange>> ranges = labels.stream()
                .flatMap(label -> of(label).map(range -> Map.entry(label, range)).stream())
                .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(LabelRange::low)
                        .thenComparing(LabelRange::high, Comparator.reverseOrder())))
                .toList();
        Map<String, String> overlaps = new HashMap<>();
        for (int i = 1; i < ranges.size(); i++) {
            Map.Entry<String, LabelRange> outer = ranges.get(i - 1);
            Map.Entry<String, LabelRange> inner = ranges.get(i);
            if (inner.getValue().low() < outer.getValue().high()
                    && inner.getValue().high() <= outer.getValue().high()
                    && !inner.getValue().equals(outer.getValue())
                    && (unit(inner.getKey()).equals(unit(outer.getKey()))
                            || outer.getValue().high() == Double.POSITIVE_INFINITY)) {
                overlaps.put(outer.getKey(), inner.getKey());
            }
        }
        return overlaps;
    }

    private static String unit(String label) {
        return label.replaceAll("\\P{L}", "");
    }
}
