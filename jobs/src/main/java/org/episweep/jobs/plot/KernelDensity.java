package org.episweep.jobs.plot;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.random.StandardNormal;
import org.hipparchus.util.FastMath;

/** Estimates a smooth density from draws, for drawing. */
final class KernelDensity {
    /** The width of the central quarter of a normal distribution, in standard deviations. */
    private static final double WIDTH_OF_QUARTER = 0.637;

    /** The draws stop abruptly if this share of them is within one bandwidth of an end. */
    private static final double CROWDED_EDGE = 0.02;

    private KernelDensity() {}

    /**
     * The density at each place, by a Gaussian kernel. The kernel is reflected at an end where the draws stop abruptly, so
     * that a posterior against a bound does not seem to fall there.
     *
     * @param sorted at least one finite value, in ascending order
     */
    static double[] at(double[] places, double[] sorted) {
        double bandwidth = Math.max(bandwidth(sorted), places[1] - places[0]);
        int edge = (int) (CROWDED_EDGE * sorted.length);
        double least = sorted[edge] - sorted[0] < bandwidth ? sorted[0] : Double.NEGATIVE_INFINITY;
        double greatest = sorted[sorted.length - 1] - sorted[sorted.length - 1 - edge] < bandwidth
                ? sorted[sorted.length - 1]
                : Double.POSITIVE_INFINITY;
        DoubleUnaryOperator plain = x -> Arrays.stream(sorted)
                        .map(draw -> kernel((x - draw) / bandwidth))
                        .sum()
                / (sorted.length * bandwidth);
        return Arrays.stream(places)
                .map(x -> x < least - bandwidth / 2 || x > greatest + bandwidth / 2
                        ? 0
                        : DoubleStream.of(x, 2 * least - x, 2 * greatest - x)
                                .map(plain)
                                .sum())
                .toArray();
    }

    /** Silverman's rule, with the spread taken from the densest quarter of the draws so that separate peaks stay sharp. */
    private static double bandwidth(double[] sorted) {
        int quarter = sorted.length / 4;
        double shortest = IntStream.range(0, sorted.length - quarter)
                .mapToDouble(i -> sorted[i + quarter] - sorted[i])
                .min()
                .orElseThrow();
        return 1.06 * shortest / WIDTH_OF_QUARTER * FastMath.pow(sorted.length, -0.2);
    }

    private static double kernel(double z) {
        return Math.abs(z) > 6 ? 0 : FastMath.exp(StandardNormal.logDensity(z));
    }
}
