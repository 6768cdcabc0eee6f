package org.episweep.solvers.inference.diagnostics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.Logarithm;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.hipparchus.util.FastMath;

/**
 * How well a posterior would have predicted one observation had that been left out, by Pareto-smoothed importance sampling
 * (Vehtari, Simpson, Gelman, Yao and Gabry 2024).
 *
 * @param logDensity the log of the observation's predictive density
 * @param paretoK the shape of the weights' tail, above 0.7 of which the estimate is unreliable; NaN if there is no tail to fit
 */
public record LeaveOneOut(double logDensity, double paretoK) implements Serializable {
    private static final int SHORTEST_TAIL = 5;

    /** The fitted shape is pulled towards 0.5, as if this many more weights had shown that shape. */
    private static final int PRIOR_WEIGHTS = 10;

    /** Estimates it from the observation's log density at each draw of the full posterior. */
    public static LeaveOneOut of(double[] logDensities) {
        // The ratios are the reciprocals of the densities, so in ascending order of density the largest ratios come
        // first.
        double[] sorted = OrderStatistics.sorted(logDensities);
        double[] logWeights =
                Arrays.stream(sorted).map(each -> sorted[0] - each).toArray();
        int tail = (int) Math.ceil(Math.min(0.2 * sorted.length, 3 * Math.sqrt(sorted.length)));
        double shape = tail < SHORTEST_TAIL ? Double.NaN : smoothTail(logWeights, tail);
        double[] weighted = new double[sorted.length];
        Arrays.setAll(weighted, i -> logWeights[i] + sorted[i]);
        return new LeaveOneOut(LogWeights.logMean(weighted) - LogWeights.logMean(logWeights), shape);
    }

    /** Replaces the first {@code tail} log weights with quantiles of a generalised Pareto distribution, and returns its shape. */
    private static double smoothTail(double[] descending, int tail) {
        double cutoff = FastMath.exp(descending[tail]);
        double[] excesses = new double[tail];
        Arrays.setAll(excesses, i -> FastMath.exp(descending[tail - 1 - i]) - cutoff);
        double theta = fitTheta(excesses);
        double rawShape = shapeAt(theta, excesses);
        double scale = -rawShape / theta;
        double shape = (rawShape * tail + 0.5 * PRIOR_WEIGHTS) / (tail + PRIOR_WEIGHTS);
        for (int i = 0; i < tail && Double.isFinite(shape); i++) {
            double excess = scale * FastMath.expm1(-shape * FastMath.log((i + 0.5) / tail)) / shape;
            descending[i] = Math.min(0, FastMath.log(cutoff + excess));
        }
        // A fit fails if a quarter of the tail is tied, or is negligible beside its largest weight.
        return Double.isFinite(shape) ? shape : cutoff < 1e-100 ? Double.POSITIVE_INFINITY : Double.NaN;
    }

    /** The posterior mean of theta = -shape / scale over a grid, by Zhang and Stephens's method (2009). The excesses ascend. */
    private static double fitTheta(double[] excesses) {
        int count = excesses.length;
        double quartile = excesses[(int) (count / 4.0 + 0.5) - 1];
        double[] thetas = new double[30 + (int) Math.sqrt(count)];
        Arrays.setAll(
                thetas, j -> 1 / excesses[count - 1] + (1 - Math.sqrt(thetas.length / (j + 0.5))) / (3 * quartile));
        double[] weights = LogWeights.normalised(Arrays.stream(thetas)
                .map(theta -> {
                    double shape = shapeAt(theta, excesses);
                    return count * (FastMath.log(-theta / shape) - shape - 1);
                })
                .toArray());
        return IntStream.range(0, thetas.length)
                .mapToDouble(j -> thetas[j] * weights[j])
                .reduce(0, Double::sum);
    }

    private static double shapeAt(double theta, double[] excesses) {
        double sum = 0;
        for (double excess : excesses) {
            sum += Logarithm.of(1 - theta * excess);
        }
        return sum / excesses.length;
    }
}
