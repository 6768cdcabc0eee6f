package org.episweep.jobs.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.tables.CellTexts;
import org.jspecify.annotations.Nullable;

/**
 * Converts a sweep's values between the doubles and arrays that solvers use, and the boxed values that JSON and Spark
 * use.
 */
public final class Cells {
    private Cells() {}

    /** Whether the text is one of the usual ways in which a file writes a missing number, such as "" or "NA". */
    public static boolean isMissing(String text) {
        return CellTexts.isMissing(text);
    }

    /** Whether a column of labels can be stored as numbers without losing anything, as the label "007" would. */
    public static boolean areNumbers(List<String> labels) {
        return NumericLabels.asNumbers(labels.toArray(), false).isPresent();
    }

    /** The number in a boxed cell, or NaN if it holds anything else. */
    public static double unboxed(@Nullable Object cell) {
        return cell instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** The value with each array turned into a list. A value that is not an array is returned as it is. */
    public static @Nullable Object boxed(@Nullable Object value) {
        if (value instanceof double[][] rows) {
            return Arrays.stream(rows).map(Cells::boxed).toList();
        }
        return value instanceof double[] items ? Arrays.stream(items).boxed().toList() : value;
    }

    /**
     * Boxes one cell as null, a Long, a Double, a String or a List.
     *
     * @param number the cell's value if the type is numeric
     * @param object the cell's value for any other type
     */
    public static @Nullable Object boxed(ValueType type, double number, @Nullable Object object) {
        if (!type.isNumeric()) {
            return boxed(object);
        }
        if (!isStorable(type, number)) {
            return null;
        }
        return type == ValueType.COUNT ? (Object) (long) number : (Object) number;
    }

    /** Whether a numeric column of this type can hold the number. NaN, and a count such as 2.5, are stored as null. */
    public static boolean isStorable(ValueType type, double number) {
        return type == ValueType.COUNT
                ? number == Math.rint(number) && Math.abs(number) < 0x1p63
                : !Double.isNaN(number);
    }

    /**
     * Turns the items into a list's {@code double[]} or a matrix's {@code double[][]}, or nothing if they do not fit
     * the type.
     */
    public static Optional<Object> unboxed(ValueType type, List<?> items) {
        if (type == ValueType.LIST && items.stream().allMatch(Number.class::isInstance)) {
            return Optional.of(items.stream()
                    .mapToDouble(item -> ((Number) item).doubleValue())
                    .toArray());
        }
        if (type != ValueType.MATRIX) {
            return Optional.empty();
        }
        double[][] rows = items.stream()
                .flatMap(row -> row instanceof List<?> list ? unboxed(ValueType.LIST, list).stream() : Stream.empty())
                .toArray(double[][]::new);
        return rows.length == items.size() ? Optional.of(rows) : Optional.empty();
    }
}
