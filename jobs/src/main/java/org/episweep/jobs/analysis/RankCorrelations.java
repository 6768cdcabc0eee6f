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
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.FastMath;
import scala.Tuple2;

/**
 * Estimates partial rank correlation coefficients (PRCC; Marino et al., 2008). Tied values get their mean rank, and the
 * intervals come from Fisher's z transformation. Spark sums the products of the ranks, so the driver never holds the
 * draws.
 */
final class RankCorrelations implements SensitivityMethod {
    /** A pivot below this makes the parameters' correlation matrix count as singular. */
    private static final double SINGULARITY_THRESHOLD = 1e-10;
    /** Outputs that differ by less than this share are tied, since rounding alone could order them. */
    private static final double TIE_TOLERANCE = 1e-13;

    /** Below this, what the other parameters leave unexplained of the output is only rounding error. */
    private static final double MIN_RESIDUAL_VARIANCE = SINGULARITY_THRESHOLD * SINGULARITY_THRESHOLD * 1e6;

    @Override
    public String description() {
        return "Partial rank correlations";
    }

    @Override
    public boolean usesRanks() {
        return true;
    }

    @Override
    public List<String> columns() {
        return List.of("prcc", "prcc_low", "prcc_high");
    }

    @Override
    public Map<Long, List<Estimate>> estimate(ResultViews views, String drawsQuery, int inputs, double normalQuantile) {
        int width = inputs + 1;
        // Each rank is centred and doubled, which makes it a whole number even with ties, and 0 for a constant column.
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
        // The column "level" counts the real rises in the output, so outputs that differ only by rounding share a
        // level.
        String rises = "SELECT *, if(y = lag(y) OVER up OR y - lag(y) OVER up < " + TIE_TOLERANCE
                + "D * abs(y), 0, 1) AS rise FROM (" + drawsQuery + ") WHERE " + known
                + " WINDOW up AS (PARTITION BY grid ORDER BY y)";
        views.query("SELECT grid, " + ranks
                        + " FROM (SELECT *, sum(rise) OVER (PARTITION BY grid ORDER BY y) AS level FROM (" + rises
                        + "))")
                .javaRDD()
                .mapToPair(row -> new Tuple2<>(row.getLong(0), row))
                .aggregateByKey(new double[width * width + 1], RankCorrelations::addProducts, RankCorrelations::addSums)
                .collect()
                .forEach(sums -> estimates.put(sums._1(), estimatesFromSums(sums._2(), inputs, normalQuantile)));
        return estimates;
    }

    /** Adds one draw's ranks to the sums, which hold the matrix of products row by row and then the number of draws. */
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

    /**
     * Each input's coefficient and interval at one grid point, from the sums that {@link #addProducts} has collected.
     */
    private static List<Estimate> estimatesFromSums(double[] sums, int inputs, double normalQuantile) {
        int width = inputs + 1;
        long draws = (long) sums[width * width];
        int[] varying =
                IntStream.range(0, inputs).filter(i -> sums[i * width + i] > 0).toArray();
        if (draws <= varying.length + 2L || varying.length == 0) {
            return Collections.nCopies(
                    inputs,
                    Estimate.none(
                            draws, "too few usable draws; raise the sample's size, or find out why rows are not ok"));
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
        DecompositionSolver inputSolver =
                new LUDecomposition(correlations.getSubMatrix(varying, varying), SINGULARITY_THRESHOLD).getSolver();
        if (!inputSolver.isNonSingular()) {
            return Collections.nCopies(
                    inputs,
                    Estimate.none(
                            draws, "some parameters rise and fall together, so their effects cannot be told apart"));
        }
        // The coefficients come from regressing the output on the parameters. Inverting the whole matrix would fail
        // when one parameter alone orders the output, which makes that matrix singular.
        RealVector withOutput =
                correlations.getSubMatrix(varying, new int[] {inputs}).getColumnVector(0);
        RealVector slopes = inputSolver.solve(withOutput);
        RealMatrix inverse = inputSolver.getInverse();
        double unexplained = Math.max(0, 1 - withOutput.dotProduct(slopes));
        double margin = normalQuantile / Math.sqrt((double) (draws - varying.length - 2));
        List<Estimate> estimates =
                new ArrayList<>(Collections.nCopies(inputs, Estimate.none(draws, "the parameter is constant")));
        for (int i = 0; i < varying.length; i++) {
            double slope = slopes.getEntry(i);
            double residualVariance = slope * slope + unexplained * inverse.getEntry(i, i);
            double prcc = Math.max(-1, Math.min(1, slope / Math.sqrt(residualVariance)));
            double fisher = FastMath.atanh(prcc);
            estimates.set(
                    varying[i],
                    residualVariance < MIN_RESIDUAL_VARIANCE
                            ? Estimate.none(
                                    draws,
                                    "the other parameters alone determine the ranks of the output,"
                                            + " so nothing is left for this one to explain")
                            : new Estimate(
                                    List.of(prcc, FastMath.tanh(fisher - margin), FastMath.tanh(fisher + margin)),
                                    draws,
                                    null));
        }
        return estimates;
    }
}
