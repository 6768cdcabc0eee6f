package org.episweep.solvers.inference.diagnostics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.episweep.solvers.numerics.random.Moments;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.episweep.solvers.numerics.random.StandardNormal;
import org.hipparchus.util.FastMath;

/**
 * The convergence diagnostics of one unknown, from Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), "Rank-normalization,
 * folding, and localization: an improved R-hat".
 *
 * @param rhat the larger of the rank-normalised split R-hat and its folded form; infinite if the draws never vary
 * @param bulkSize the effective sample size of the rank-normalised draws
 * @param tailSize the smaller of the effective sample sizes for the 5% and 95% quantiles
 */
public record Convergence(double rhat, double bulkSize, double tailSize) {
    /** Autocorrelations are summed up to this lag at most. Draws that need more are far from converged. */
    private static final int MAX_LAG = 2000;

    /** Diagnoses chains of equal length, each with its draws in the order in which they were made. */
    public static Convergence of(double[][] chains) {
        double[] sorted = OrderStatistics.sorted(joined(chains));
        if (sorted[0] == sorted[sorted.length - 1]) {
            return new Convergence(Double.POSITIVE_INFINITY, 1, 1);
        }
        double[][] halves = halves(chains);
        double median = OrderStatistics.quantile(sorted, 0.5);
        double[][] scores = normalScores(halves);
        double folded = basicRhat(normalScores(mapped(halves, x -> Math.abs(x - median))));
        double tailSize = DoubleStream.of(0.05, 0.95)
                .map(probability -> OrderStatistics.quantile(sorted, probability))
                .map(quantile -> effectiveSize(mapped(halves, x -> x <= quantile ? 1 : 0)))
                .filter(size -> !Double.isNaN(size))
                .min()
                .orElse(1);
        return new Convergence(
                Math.max(basicRhat(scores), Double.isNaN(folded) ? 1 : folded), effectiveSize(scores), tailSize);
    }

    /** The smaller of the bulk and tail effective sample sizes. */
    public double effectiveSize() {
        return Math.min(bulkSize, tailSize);
    }

    /** Splits each chain in two, leaving out the middle draw of an odd number. */
    private static double[][] halves(double[][] chains) {
        int length = chains[0].length;
        return Arrays.stream(chains)
                .flatMap(chain -> Stream.of(
                        Arrays.copyOf(chain, length / 2), Arrays.copyOfRange(chain, length - length / 2, length)))
                .toArray(double[][]::new);
    }

    /** Replaces each draw with the normal quantile of its rank among all the draws, with Blom's offset. */
    private static double[][] normalScores(double[][] chains) {
        double[] ranks = OrderStatistics.ranks(joined(chains));
        int length = chains[0].length;
        double[][] scores = new double[chains.length][length];
        for (int i = 0; i < ranks.length; i++) {
            scores[i / length][i % length] = StandardNormal.quantile((ranks[i] - 0.375) / (ranks.length + 0.25));
        }
        return scores;
    }

    private static double basicRhat(double[][] chains) {
        Variances variances = Variances.of(chains);
        return Math.sqrt(variances.pooled() / variances.within());
    }

    /** Sums the autocorrelations in pairs for as long as those are positive, and makes them decrease (Geyer 1992). */
    private static double effectiveSize(double[][] chains) {
        Variances variances = Variances.of(chains);
        int length = chains[0].length;
        IntToDoubleFunction correlation =
                lag -> 1 - (variances.within() - autocovariance(chains, variances.means(), lag)) / variances.pooled();
        double even = 1;
        double pair = even + correlation.applyAsDouble(1);
        double smallestPair = pair;
        double sum = 0;
        for (int lag = 2; lag < Math.min(length - 3, MAX_LAG) && pair > 0; lag += 2) {
            smallestPair = Math.min(smallestPair, pair);
            sum += smallestPair;
            even = correlation.applyAsDouble(lag);
            pair = even + correlation.applyAsDouble(lag + 1);
        }
        double draws = (double) chains.length * length;
        double time = 2 * sum - 1 + (even > 0 || pair >= 0 ? even : 0);
        return Double.isNaN(pair) ? Double.NaN : draws / Math.max(time, 1 / FastMath.log10(draws));
    }

    private static double autocovariance(double[][] chains, double[] means, int lag) {
        double sum = 0;
        for (int c = 0; c < chains.length; c++) {
            for (int i = lag; i < chains[c].length; i++) {
                sum += (chains[c][i] - means[c]) * (chains[c][i - lag] - means[c]);
            }
        }
        return sum / chains.length / chains[0].length;
    }

    /** The mean variance within a chain, and the estimate of the whole variance that adds the spread between the chains. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Variances(double[] means, double within, double pooled) {
        static Variances of(double[][] chains) {
            double[] means = new double[chains.length];
            Moments between = new Moments();
            double within = 0;
            for (int c = 0; c < chains.length; c++) {
                Moments moments = Moments.of(chains[c]);
                means[c] = moments.mean();
                between.add(moments.mean());
                within += moments.variance() / chains.length;
            }
            int length = chains[0].length;
            return new Variances(means, within, within * (length - 1) / length + between.variance());
        }
    }

    private static double[] joined(double[][] chains) {
        return Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
    }

    private static double[][] mapped(double[][] chains, DoubleUnaryOperator function) {
        return Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain).map(function).toArray())
                .toArray(double[][]::new);
    }
}
