package org.episweep.solvers.formula;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/**
 * Parses a single number in the forms that people and programs write, such as {@code 1e-3}, {@code .5} and {@code Inf}.
 */
public final class Numerals {
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+]?[0-9]++)?");
    private static final Pattern INFINITY =
            Pattern.compile("[-+]?(?:\\.?inf|infinity|\u221e)", Pattern.CASE_INSENSITIVE);

    private Numerals() {}

    /**
     * Parses a decimal number or an infinity. The result is empty for any other text, and for a number that overflows a
     * double.
     */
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

    /** Replaces the Unicode minus signs and dashes of typeset text with the ASCII hyphen. */
    static String plainMinus(String text) {
        return text.replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2010', '-')
                .replace('\u2011', '-');
    }
}
