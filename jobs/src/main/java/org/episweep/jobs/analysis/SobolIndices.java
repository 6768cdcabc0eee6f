package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.Sensitivity.Estimate;

/**
 * Sobol indices from a Saltelli design. With a, b and c the centred output at A, at B, and at A with one coordinate
 * from B, the first-order index is mean(b (c - a)) / V and the total is mean((a - c)^2 / 2) / V, where V is
 * mean((a^2 + b^2) / 2). Each is a ratio of means, so the delta method gives its interval.
 */
final class SobolIndices implements Sensitivity.Method {
    private static final int FEWEST_DRAWS = 3;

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
    public Map<Long, List<Estimate>> estimate(ResultViews views, String draws, int inputs, double normalQuantile) {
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
            SELECT grid, first(varies), count(*), avg(v), var_pop(v),
              avg(f), var_pop(f), covar_pop(f, v), avg(t), var_pop(t), covar_pop(t, v)
            FROM terms GROUP BY grid, input ORDER BY grid, input
            """.formatted(draws, rowsOfDraw(inputs));
        return views.query(moments).collectAsList().stream()
                .collect(Collectors.groupingBy(
                        row -> row.getLong(0),
                        Collectors.mapping(row -> estimate(row, normalQuantile), Collectors.toList())));
    }

    private static Estimate estimate(Row moments, double normalQuantile) {
        long draws = moments.getLong(2);
        if (draws < FEWEST_DRAWS) {
            return Estimate.none(draws, "too few usable draws");
        }
        if (!moments.getBoolean(1)) {
            return Estimate.none(draws, "the output is constant to 6 digits, so it has no variance to share out");
        }
        double variance = moments.getDouble(3);
        List<Double> values = new ArrayList<>();
        for (int first : List.of(5, 8)) {
            double index = moments.getDouble(first) / variance;
            double scatter = moments.getDouble(first + 1)
                    - 2 * index * moments.getDouble(first + 2)
                    + index * index * moments.getDouble(4);
            double margin = normalQuantile * Math.sqrt(Math.max(0, scatter) / (double) (draws - 1)) / variance;
            values.addAll(List.of(index, index - margin, index + margin));
        }
        return values.stream().allMatch(Double::isFinite)
                ? new Estimate(values, draws, null)
                : Estimate.none(draws, "the output is too large to square");
    }
}
