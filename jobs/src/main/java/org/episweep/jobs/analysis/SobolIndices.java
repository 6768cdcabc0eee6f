package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;

/**
 * Estimates Sobol indices from a Saltelli design, with the first-order estimator of Saltelli et al. (2010) and the
 * total estimator of Jansen (1999).
 *
 * <p>Let a, b and c be the centred output at A, at B, and at A with one coordinate from B. The first-order index is
 * mean(b (c - a)) / V and the total index is mean((a - c)^2 / 2) / V, where V is mean((a^2 + b^2) / 2). Each is a ratio
 * of means, so the delta method gives its interval.
 */
final class SobolIndices implements SensitivityMethod {
    private static final int MIN_DRAWS = 3;

    @Override
    public String description() {
        return "Sobol indices";
    }

    @Override
    public List<String> columns() {
        return List.of("first_order", "first_order_low", "first_order_high", "total", "total_low", "total_high");
    }

    @Override
    public int rowsOfDraw(int inputs) {
        return inputs + 2;
    }

    @Override
    public Map<Long, List<Estimate>> estimate(ResultViews views, String drawsQuery, int inputs, double normalQuantile) {
        // A block is one draw's outputs at A, at B and at each mixture. They are centred and scaled so that squares
        // stay
        // finite. Then f and t are the terms of the first-order and total numerators, and v those of the variance.
        String moments = """
            WITH draws AS (%s),
            blocks AS (
              SELECT grid, transform(array_sort(collect_list(struct(draw, y))), each -> each.y) AS ys
              FROM draws GROUP BY grid, draw DIV %s HAVING count(*) = %<s),
            scales AS (
              SELECT grid, avg(ys[0] / 2 + ys[1] / 2) AS centre,
                max(greatest(ys[0], ys[1])) - min(least(ys[0], ys[1])) AS spread
              FROM blocks GROUP BY grid),
            centred AS (
              SELECT grid, spread > 1e-13 * abs(centre) AS varies,
                transform(ys, y -> (y - centre) / if(spread > 0, spread, 1)) AS ys
              FROM blocks JOIN scales USING (grid)),
            terms AS (
              SELECT grid, varies, input, ys[1] * (c - ys[0]) AS f, pow(ys[0] - c, 2) / 2 AS t,
                (pow(ys[0], 2) + pow(ys[1], 2)) / 2 AS v
              FROM centred LATERAL VIEW posexplode(slice(ys, 3, size(ys) - 2)) AS input, c)
            SELECT grid, first(varies) AS varies, count(*) AS draws, avg(v) AS mean_v, var_pop(v) AS var_v,
                       avg(f) AS mean_f, var_pop(f) AS var_f, covar_pop(f, v) AS covar_f,
                       avg(t) AS mean_t, var_pop(t) AS var_t, covar_pop(t, v) AS covar_t
                FROM terms GROUP BY grid, input ORDER BY grid, input
            """.formatted(drawsQuery, rowsOfDraw(inputs));
        return views.query(moments).collectAsList().stream()
                .collect(Collectors.groupingBy(
                        row -> row.getLong(0),
                        Collectors.mapping(row -> estimate(row, normalQuantile), Collectors.toList())));
    }

    /** Both indices of one input, with their intervals, from its row of moments. */
    private static Estimate estimate(Row moments, double normalQuantile) {
        long draws = moments.getLong(moments.fieldIndex("draws"));
        if (draws < MIN_DRAWS) {
            return Estimate.none(
                    draws, "too few usable draws; raise the sample's size, or find out why rows are not ok");
        }
        if (!moments.getBoolean(moments.fieldIndex("varies"))) {
            return Estimate.none(draws, "the output is constant to 6 digits, so it has no variance to share out");
        }
        double variance = moment(moments, "mean_v");
        List<Double> values = new ArrayList<>();
        for (String term : List.of("f", "t")) {
            double index = moment(moments, "mean_" + term) / variance;
            double residualVariance = moment(moments, "var_" + term)
                    - 2 * index * moment(moments, "covar_" + term)
                    + index * index * moment(moments, "var_v");
            double margin = normalQuantile * Math.sqrt(Math.max(0, residualVariance) / (double) (draws - 1)) / variance;
            values.addAll(List.of(index, index - margin, index + margin));
        }
        return values.stream().allMatch(Double::isFinite)
                ? new Estimate(values, draws, null)
                : Estimate.none(draws, "the output is too large to square; analyse its logarithm instead");
    }

    private static double moment(Row moments, String name) {
        return moments.getDouble(moments.fieldIndex(name));
    }
}
