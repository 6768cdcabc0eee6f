package org.episweep.solvers.numerics.random;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one value that stands for the draws of a number, a list or a matrix. */
public final class Medians {
    private Medians() {}

    /** The median of the values that are not null, or null (NaN) if most are. The median of counts is one of them. */
    public static double ofNumbers(double[] draws, boolean whole) {
        double[] sorted = OrderStatistics.sorted(draws);
        if (2 * sorted.length < draws.length) {
            return Double.NaN;
        }
        return whole ? OrderStatistics.observedQuantile(sorted, 0.5) : OrderStatistics.quantile(sorted, 0.5);
    }

    /** The median of each item of a list or a matrix. Anything else, such as a text, is kept only if every draw has the same. */
    public static @Nullable Object ofObjects(List<@Nullable Object> draws) {
        Object first = draws.get(0);
        if (draws.stream().allMatch(double[].class::isInstance)) {
            return ofLists(draws.stream().map(double[].class::cast).toList());
        }
        if (first instanceof double[][] matrix) {
            return IntStream.range(0, matrix.length)
                    .mapToObj(row -> ofLists(draws.stream()
                            .map(double[][].class::cast)
                            .map(draw -> draw[row])
                            .toList()))
                    .toArray(double[][]::new);
        }
        return draws.stream().allMatch(draw -> Objects.equals(draw, first)) ? first : null;
    }

    private static double[] ofLists(List<double[]> draws) {
        return IntStream.range(0, draws.get(0).length)
                .mapToDouble(item ->
                        ofNumbers(draws.stream().mapToDouble(draw -> draw[item]).toArray(), false))
                .toArray();
    }
}
