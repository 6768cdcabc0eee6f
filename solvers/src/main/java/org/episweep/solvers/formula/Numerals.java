package org.episweep.solvers.formula;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Reads a single number as people and programs write it. */
public final class Numerals {
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+]?[0-9]++)?");
    private static final Pattern INFINITY =
            Pattern.compile("[-+]?(?:\\.?inf|infinity|\u221e)", Pattern.CASE_INSENSITIVE);

    private Numerals() {}

    /** The value of a decimal number or an infinity. Nothing for other text, or for a number too large to hold. */
    public static OptionalDouble parse(String text) {
        String plain = plainMinus(text);
        if (DECIMAL.matcher(plain).matches()) {
            double value = Double.parseDouble(plain);
            return Double.isInfinite(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
        }
        return INFINITY.matcher(plain).matches()
                ? OptionalDouble.of(plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY)
                : OptionalDouble.empty();
    }

    /** The text with hyphens for the minus signs and dashes that typesetting puts in their place. */
    static String plainMinus(String text) {
        return text.replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2010', '-')
                .replace('\u2011', '-');
    }
}
