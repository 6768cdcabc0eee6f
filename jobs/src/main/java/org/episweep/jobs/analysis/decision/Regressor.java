package org.episweep.jobs.analysis.decision;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.inference.RegressionSpline;
import org.jspecify.annotations.Nullable;

/**
 * A drawn parameter, as the predictor of a regression.
 *
 * @param levels the values of a parameter that is a text, which stand for 0, 1, 2 and so on; empty for a number
 */
record Regressor(String name, RegressionSpline spline, List<@Nullable Object> levels) implements Serializable {
    /** As in R's mgcv, with which the method was published. */
    private static final int KNOTS = 10;

    private static final int MAX_LEVELS = 50;

    /** Chooses the knots of each parameter that is a number or a text with few values, at its quantiles. */
    static List<Regressor> of(List<Column> parameters, ResultViews views) {
        List<Column> numbers =
                parameters.stream().filter(column -> column.type().isNumeric()).toList();
        String probabilities = IntStream.range(0, KNOTS)
                .mapToObj(i -> i / (KNOTS - 1.0) + "D")
                .collect(Collectors.joining(", ", "array(", ")"));
        Row quantiles = views.query(numbers.stream()
                        .map(column -> "CAST(" + SparkTypes.quoted(column.name()) + " AS DOUBLE)")
                        .map(value -> ", approx_percentile(if(abs(" + value + ") < double('inf'), " + value
                                + ", NULL), " + probabilities + ", 100000)")
                        .collect(Collectors.joining("", "SELECT count(*)", " FROM points")))
                .first();
        List<Regressor> regressors = new ArrayList<>();
        for (Column column : parameters) {
            List<@Nullable Object> levels = column.type() == ValueType.TEXT
                    ? new ArrayList<>(views.inSweepOrder(PointsTable.NAME, column.name(), MAX_LEVELS + 1))
                    : List.of();
            double[] knots = numbers.contains(column) && !quantiles.isNullAt(1 + numbers.indexOf(column))
                    ? Arrays.stream(SparkTypes.numbers(quantiles.get(1 + numbers.indexOf(column)), 0))
                            .map(knot -> knot + 0.0)
                            .distinct()
                            .toArray()
                    : IntStream.range(0, levels.size()).asDoubleStream().toArray();
            if (knots.length > 0 && knots.length <= MAX_LEVELS) {
                regressors.add(new Regressor(column.name(), new RegressionSpline(knots), levels));
            }
        }
        return regressors;
    }

    double[] basis(@Nullable Object value) {
        return spline.basis(value instanceof Number number ? number.doubleValue() : levels.indexOf(value));
    }
}
