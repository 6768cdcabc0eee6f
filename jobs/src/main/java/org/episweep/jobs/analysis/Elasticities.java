package org.episweep.jobs.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.sweep.design.LocalDesign;

/**
 * Estimates elasticities, the derivatives of the output's logarithm by each parameter's logarithm, from a
 * {@link LocalDesign}. The finite differences are the standard ones tabulated by Fornberg (1988): central and of fourth
 * order, or one-sided and of second order at the end of a parameter's domain.
 */
final class Elasticities implements SensitivityMethod {
    /**
     * The output counts as not smooth if its slopes from the left and from the right differ by more than this share of
     * the slope. A smaller share would catch gentler kinks, but would refuse more curves that are merely steep.
     */
    private static final double RELATIVE_SLOPE_TOLERANCE = 1e-3;

    /** A difference between slopes that is always allowed, since a solver's own error could cause it. */
    private static final double ABSOLUTE_SLOPE_TOLERANCE = 1e-5;

    @Override
    public String description() {
        return "Elasticities";
    }

    @Override
    public boolean isGlobal() {
        return false;
    }

    @Override
    public List<String> columns() {
        return List.of("elasticity");
    }

    @Override
    public Map<Long, List<Estimate>> estimate(ResultViews views, String drawsQuery, int inputs, double normalQuantile) {
        int rows = 1 + LocalDesign.MOVES * inputs;
        Map<Long, double[]> outputs = new HashMap<>();
        for (Row row : views.query("SELECT grid, draw % " + rows + ", y FROM (" + drawsQuery + ")")
                .collectAsList()) {
            outputs.computeIfAbsent(
                                    row.getLong(0),
                                    grid -> DoubleStream.generate(() -> Double.NaN)
                                            .limit(rows)
                                            .toArray())[(int) row.getLong(1)] =
                    row.getDouble(2);
        }
        Map<Long, List<Estimate>> estimates = new HashMap<>();
        outputs.forEach((grid, ys) -> estimates.put(
                grid,
                IntStream.range(0, inputs)
                        .mapToObj(input -> estimate(
                                ys[0],
                                Arrays.copyOfRange(
                                        ys, 1 + LocalDesign.MOVES * input, 1 + LocalDesign.MOVES * (input + 1))))
                        .toList()));
        return estimates;
    }

    /**
     * The elasticity for one parameter.
     *
     * @param centre the output at the point itself
     * @param moved the output with the parameter moved by -2, -1, 1 and 2 steps, or NaN where there is none
     */
    private static Estimate estimate(double centre, double[] moved) {
        if (centre == 0) {
            return Estimate.none(1, "the output is 0, which has no logarithm");
        }
        double[] rise = Arrays.stream(moved)
                .map(y -> (y - centre) / centre / LocalDesign.STEP)
                .toArray();
        double left = (rise[0] - 4 * rise[1]) / 2;
        double right = (4 * rise[2] - rise[3]) / 2;
        if (Double.isNaN(left) && Double.isNaN(right)) {
            return Estimate.none(
                    1, "the output has no value at the point itself, or at the moved points on both sides of it");
        }
        // At the end of a parameter's domain only one side has values. A jump then shows as a gap between the slopes of
        // first and second order. That gap is scaled down, since a smooth curve has one too.
        boolean oneSided = Double.isNaN(left + right);
        double slope =
                !oneSided ? (8 * (rise[2] - rise[1]) - (rise[3] - rise[0])) / 12 : Double.isNaN(left) ? right : left;
        double mismatch = !oneSided ? left - right : (slope - (Double.isNaN(left) ? rise[2] : -rise[1])) / 100;
        return Math.abs(mismatch) > RELATIVE_SLOPE_TOLERANCE * Math.abs(slope) + ABSOLUTE_SLOPE_TOLERANCE
                ? Estimate.none(1, "the output is not smooth in the parameter here")
                : new Estimate(List.of(slope + 0.0), 1, null);
    }
}
