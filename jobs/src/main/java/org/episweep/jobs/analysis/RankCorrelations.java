package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.Sensitivity.Estimate;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.FastMath;
import scala.Tuple2;

/** Partial rank correlations, with tied values given their mean rank, and intervals by Fisher's transformation. */
final class RankCorrelations implements Sensitivity.Method {
    private static final double ROUNDING = 1e-10;
    private static final double SAME_OUTPUT = 1e-13;

    @Override
    public String description() {
        return "Partial rank correlations";
    }

    @Override
    public List<String> columns() {
        return List.of("prcc", "prcc_low", "prcc_high");
    }

    @Override
    public Map<Long, List<Estimate>> estimate(ResultViews views, String draws, int inputs, double normalQuantile) {
        int width = inputs + 1;
        // Twice the rank's distance from the middle one, which is a whole number, and 0 throughout for a constant.
        String ranks = Stream.concat(IntStream.range(0, inputs).mapToObj(i -> "x" + i), Stream.of("level"))
                .map(name -> String.format(
                        Locale.ROOT,
                        "rank() OVER (%1$s) + count(*) OVER (%1$s) - count(*) OVER (PARTITION BY grid) - 1",
                        "PARTITION BY grid ORDER BY " + name))
                .collect(Collectors.joining(", "));
        String known = IntStream.range(0, inputs)
                .mapToObj(i -> "x" + i + " IS NOT NULL")
                .collect(Collectors.joining(" AND "));
        Map<Long, List<Estimate>> estimates = new HashMap<>();
        // Outputs that differ only by rounding are tied.
        String rises = "SELECT *, if(y = lag(y) OVER up OR y - lag(y) OVER up < " + SAME_OUTPUT
                + "D * abs(y), 0, 1) AS rise FROM (" + draws + ") WHERE " + known
                + " WINDOW up AS (PARTITION BY grid ORDER BY y)";
        views.query("SELECT grid, " + ranks
                        + " FROM (SELECT *, sum(rise) OVER (PARTITION BY grid ORDER BY y) AS level FROM (" + rises
                        + "))")
                .javaRDD()
                .mapToPair(row -> new Tuple2<>(row.getLong(0), row))
                .aggregateByKey(new double[width * width + 1], RankCorrelations::addProducts, RankCorrelations::addSums)
                .collect()
                .forEach(sums -> estimates.put(sums._1(), estimates(sums._2(), inputs, normalQuantile)));
        return estimates;
    }

    /** The sums are the matrix of products, by row, and then the count. */
    private static double[] addProducts(double[] sums, Row ranks) {
        int width = ranks.length() - 1;
        for (int i = 0; i < width; i++) {
            double rank = (double) ranks.getLong(1 + i);
            for (int j = 0; j < width; j++) {
                sums[i * width + j] += rank * (double) ranks.getLong(1 + j);
            }
        }
        sums[width * width]++;
        return sums;
    }

    private static double[] addSums(double[] sums, double[] more) {
        Arrays.setAll(sums, i -> sums[i] + more[i]);
        return sums;
    }

    private static List<Estimate> estimates(double[] sums, int inputs, double normalQuantile) {
        int width = inputs + 1;
        long draws = (long) sums[width * width];
        int[] varying =
                IntStream.range(0, inputs).filter(i -> sums[i * width + i] > 0).toArray();
        if (draws <= varying.length + 2L || varying.length == 0) {
            return Collections.nCopies(inputs, Estimate.none(draws, "too few usable draws"));
        }
        if (sums[width * width - 1] == 0) {
            return Collections.nCopies(
                    inputs,
                    Estimate.none(draws, "the output is constant to 6 digits, so nothing is correlated with it"));
        }
        RealMatrix correlations = MatrixUtils.createRealMatrix(width, width);
        for (int i = 0; i < width; i++) {
            for (int j = 0; j < width; j++) {
                correlations.setEntry(i, j, sums[i * width + j] / Math.sqrt(sums[i * width + i] * sums[j * width + j]));
            }
        }
        DecompositionSolver among =
                new LUDecomposition(correlations.getSubMatrix(varying, varying), ROUNDING).getSolver();
        if (!among.isNonSingular()) {
            return Collections.nCopies(
                    inputs,
                    Estimate.none(
                            draws, "some parameters rise and fall together, so their effects cannot be told apart"));
        }
        // By regression, since the matrix that includes the output is singular if one parameter alone orders it.
        RealVector withOutput =
                correlations.getSubMatrix(varying, new int[] {inputs}).getColumnVector(0);
        RealVector slopes = among.solve(withOutput);
        RealMatrix inverse = among.getInverse();
        double unexplained = Math.max(0, 1 - withOutput.dotProduct(slopes));
        double margin = normalQuantile / Math.sqrt((double) (draws - varying.length - 2));
        List<Estimate> estimates =
                new ArrayList<>(Collections.nCopies(inputs, Estimate.none(draws, "the parameter is constant")));
        for (int i = 0; i < varying.length; i++) {
            double slope = slopes.getEntry(i);
            double left = slope * slope + unexplained * inverse.getEntry(i, i);
            double prcc = Math.max(-1, Math.min(1, slope / Math.sqrt(left)));
            double fisher = FastMath.atanh(prcc);
            estimates.set(
                    varying[i],
                    left < ROUNDING * ROUNDING * 1e6
                            ? Estimate.none(
                                    draws,
                                    "the other parameters order the output exactly, so nothing is left to correlate")
                            : new Estimate(
                                    List.of(prcc, FastMath.tanh(fisher - margin), FastMath.tanh(fisher + margin)),
                                    draws,
                                    null));
        }
        return estimates;
    }
}
