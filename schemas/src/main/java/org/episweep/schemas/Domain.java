package org.episweep.schemas;

import java.io.Serializable;
import java.util.List;

/**
 * The values that a parameter, or each item of a list, may take: an interval of numbers or a set of words.
 *
 * @param choices the words allowed; empty for numbers and for free text
 */
public record Domain(double min, boolean minIncluded, double max, boolean maxIncluded, List<String> choices)
        implements Serializable {

    /** Any finite number. */
    public static final Domain FINITE = above(Double.NEGATIVE_INFINITY);

    /** Finite numbers above zero. */
    public static final Domain POSITIVE = above(0);

    /** Zero and finite numbers above it. */
    public static final Domain NON_NEGATIVE = atLeast(0);

    /** Makes a domain with its own copy of the choices. */
    public Domain {
        choices = List.copyOf(choices);
    }

    /** Finite numbers from {@code min} up. */
    public static Domain atLeast(double min) {
        return new Domain(min, true, Double.POSITIVE_INFINITY, false, List.of());
    }

    /** Finite numbers above {@code min}. */
    public static Domain above(double min) {
        return new Domain(min, false, Double.POSITIVE_INFINITY, false, List.of());
    }

    /** Numbers from {@code min} to {@code max}, both included. */
    public static Domain between(double min, double max) {
        return atLeast(min).upTo(max);
    }

    /** A domain of words, which allows any text if the list is empty. */
    public static Domain oneOf(List<String> choices) {
        return new Domain(0, false, 0, false, choices);
    }

    /** This domain, ending at {@code limit} and including it. */
    public Domain upTo(double limit) {
        return new Domain(min, minIncluded, limit, true, choices);
    }

    /** This domain, reaching up to {@code inf} and including it. */
    public Domain orInfinite() {
        return upTo(Double.POSITIVE_INFINITY);
    }

    /** Whether the number lies in the interval. NaN never does. */
    public boolean contains(double value) {
        return (minIncluded ? value >= min : value > min) && (maxIncluded ? value <= max : value < max);
    }

    /** The interval in words, such as "above 0 and at most 1"; empty if any finite number will do. */
    String bounds() {
        String lower = Double.isInfinite(min) ? "" : (minIncluded ? "at least " : "above ") + Words.number(min);
        if (Double.isInfinite(max)) {
            return maxIncluded ? (lower + " (inf is allowed)").strip() : lower;
        }
        String upper = (maxIncluded ? "at most " : "below ") + Words.number(max);
        return lower.isEmpty() ? upper : lower + " and " + upper;
    }
}
