package org.episweep.jobs.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.sweep.design.LocalDesign;

/** The derivative of log output by log parameter, by differences over a {@link LocalDesign}. */
final class Elasticities implements Sensitivity.Method {
    /** On a smooth curve the slopes from the left and from the right differ by far less than this share. */
    private static final double KINK = 1e-3;

    private static final double NOISE = 1e-5;

    @Override
    public String description() {
        return "Elasticities";
    }

    @Override
    public List<String> columns() {
        return List.of("elasticity");
    }

    @Override
    public Map<Long, List<Sensitivity.Estimate>> estimate(
            ResultViews views, String draws, int inputs, double normalQuantile) {
        int rows = 1 + LocalDesign.MOVES * inputs;
        Map<Long, double[]> outputs = new HashMap<>();
        for (Row row : views.query("SELECT grid, draw % " + rows + ", y FROM (" + draws + ")")
                .collectAsList()) {
            outputs.computeIfAbsent(
                                    row.getLong(0),
                                    grid -> DoubleStream.generate(() -> Double.NaN)
                                            .limit(rows)
                                            .toArray())[(int) row.getLong(1)] =
                    row.getDouble(2);
        }
        Map<Long, List<Sensitivity.Estimate>> estimates = new HashMap<>();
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

    private static Sensitivity.Estimate estimate(double centre, double[] moved) {
        if (centre == 0) {
            return Sensitivity.Estimate.none(1, "the output is 0, which has no logarithm");
        }
        double[] rise = Arrays.stream(moved)
                .map(y -> (y - centre) / centre / LocalDesign.STEP)
                .toArray();
        double left = (rise[0] - 4 * rise[1]) / 2;
        double right = (4 * rise[2] - rise[3]) / 2;
        if (Double.isNaN(left) && Double.isNaN(right)) {
            return Sensitivity.Estimate.none(1, "the point, or its neighbours on both sides, gave no value");
        }
        // At the end of a parameter's domain there is one side only, and a jump there shows as two unlike slopes.
        boolean oneSided = Double.isNaN(left + right);
        double slope =
                !oneSided ? (8 * (rise[2] - rise[1]) - (rise[3] - rise[0])) / 12 : Double.isNaN(left) ? right : left;
        double mismatch = !oneSided ? left - right : (slope - (Double.isNaN(left) ? rise[2] : -rise[1])) / 100;
        return Math.abs(mismatch) > KINK * Math.abs(slope) + NOISE
                ? Sensitivity.Estimate.none(1, "the output is not smooth in the parameter here")
                : new Sensitivity.Estimate(List.of(slope + 0.0), 1, null);
    }
}
