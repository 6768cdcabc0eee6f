package org.episweep.jobs.rows;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.episweep.solvers.formula.Numerals;
import org.jspecify.annotations.Nullable;

/** Decides whether a label column can be stored as numbers, which it can only if nothing that was written is lost. */
final class NumericLabels {
    /**
     * Digits that a number would not preserve: a plus sign, a leading zero, or a whole number too long for a double.
     */
    private static final Pattern IDENTIFIER = Pattern.compile("\\+.*|-?0[0-9].*|-?[0-9]{16,}");

    private static final Pattern WHOLE = Pattern.compile("-?[0-9]+");

    private NumericLabels() {}

    /** The cells as numbers, with NaN for an empty cell or NA, or nothing if the column must stay text. */
    static Optional<double[]> asNumbers(@Nullable Object[] cells, boolean decimalComma) {
        double[] numbers = new double[cells.length];
        Map<Double, String> paddedSpellings = new HashMap<>();
        boolean any = false;
        for (int row = 0; row < cells.length; row++) {
            String text = (String) cells[row];
            if (text == null || text.equals("NA")) {
                numbers[row] = Double.NaN;
                continue;
            }
            boolean otherMark = decimalComma && text.contains(".");
            OptionalDouble number = Numerals.parse(decimalComma ? text.replace(',', '.') : text);
            if (number.isEmpty() || otherMark || IDENTIFIER.matcher(text).matches()) {
                return Optional.empty();
            }
            numbers[row] = number.getAsDouble();
            any = true;
            if (text.endsWith("0") && !WHOLE.matcher(text).matches()) {
                paddedSpellings.putIfAbsent(numbers[row], text);
            }
        }
        // Versions such as 1.1 and 1.10 are different labels.
        for (int row = 0; row < cells.length && !paddedSpellings.isEmpty(); row++) {
            String padded = paddedSpellings.get(numbers[row]);
            if (padded != null && !padded.equals(cells[row])) {
                return Optional.empty();
            }
        }
        return any ? Optional.of(numbers) : Optional.empty();
    }

    /** Whether every cell that is not missing is written as a whole number. */
    static boolean areWhole(@Nullable Object[] cells) {
        return Arrays.stream(cells)
                .allMatch(cell -> cell == null
                        || cell.equals("NA")
                        || WHOLE.matcher((String) cell).matches());
    }
}
