package org.episweep.solvers.numerics.random;

import org.hipparchus.util.FastMath;

/** Sums over weights that are given as logarithms, because the weights themselves could underflow. */
public final class LogWeights {
    private LogWeights() {}

    /** The log of the mean weight. */
    public static double logMean(double[] logWeights) {
        double largest = largest(logWeights);
        if (!Double.isFinite(largest)) {
            return largest;
        }
        double total = 0;
        for (double logWeight : logWeights) {
            total += FastMath.exp(logWeight - largest);
        }
        return largest + FastMath.log(total / logWeights.length);
    }

    /** The weights, scaled to add up to 1. At least one must be above 0. */
    public static double[] normalised(double[] logWeights) {
        double largest = largest(logWeights);
        double[] weights = new double[logWeights.length];
        double total = 0;
        for (int i = 0; i < weights.length; i++) {
            weights[i] = FastMath.exp(logWeights[i] - largest);
            total += weights[i];
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= total;
        }
        return weights;
    }

    /** Kish's effective sample size of plain weights, which need not add up to 1. */
    public static double effectiveSize(double[] weights) {
        double total = 0;
        double squares = 0;
        for (double weight : weights) {
            total += weight;
            squares += weight * weight;
        }
        return squares == 0 ? 0 : total * total / squares;
    }

    /**
     * Draws {@code count} indices, in ascending order, by systematic resampling (Kitagawa 1996).
     *
     * @param weights plain weights that add up to 1
     * @param uniform a uniform value strictly between 0 and 1
     */
    public static int[] resample(double[] weights, int count, double uniform) {
        int last = weights.length - 1;
        while (weights[last] == 0) {
            last--;
        }
        int[] chosen = new int[count];
        int index = 0;
        double reached = weights[0];
        for (int i = 0; i < count; i++) {
            while (reached < (i + uniform) / count && index < last) {
                reached += weights[++index];
            }
            chosen[i] = index;
        }
        return chosen;
    }

    private static double largest(double[] values) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            largest = Math.max(largest, value);
        }
        return largest;
    }
}
