package org.episweep.jobs.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.schemas.ValueType;
import org.jspecify.annotations.Nullable;

/** Converts between the arrays that hold lists in a sweep and the collections that hold them everywhere else. */
public final class Cells {
    private static final Set<String> MISSING = Set.of("", "NA", "NaN", "nan", "N/A", "n/a", "#N/A", "NULL", "null");

    private Cells() {}

    /** Whether this is how a file says that a number is not there. */
    public static boolean isMissing(String text) {
        return MISSING.contains(text);
    }

    /** Whether a column of labels holds numbers, of which nothing that was written would be lost. */
    public static boolean areNumbers(List<String> labels) {
        return Labels.asNumbers(labels.toArray(), false).isPresent();
    }

    /** The value, with lists for arrays. */
    public static @Nullable Object boxed(@Nullable Object value) {
        if (value instanceof double[][] rows) {
            return Arrays.stream(rows).map(Cells::boxed).toList();
        }
        return value instanceof double[] items ? Arrays.stream(items).boxed().toList() : value;
    }

    /** A cell of this type, from its slot's number and object: null, a Long, a Double, a String or a List. */
    public static @Nullable Object boxed(ValueType type, double number, @Nullable Object object) {
        if (!type.isNumeric()) {
            return boxed(object);
        }
        if (!isStorable(type, number)) {
            return null;
        }
        return type == ValueType.COUNT ? (Object) (long) number : (Object) number;
    }

    /** Whether a column of this type can hold the number. An invalid count such as 2.5 is stored as null. */
    public static boolean isStorable(ValueType type, double number) {
        return type == ValueType.COUNT
                ? number == Math.rint(number) && Math.abs(number) < 0x1p63
                : !Double.isNaN(number);
    }

    /** The double[] of a list or double[][] of a matrix, or nothing if the items are not of that shape. */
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
