package org.episweep.solvers.sir;

import java.util.Arrays;

/**
 * Poisson probabilities for uniformization. They are built outwards from the mode, as by Fox and Glynn (1988), so that
 * a large mean does not underflow. That takes one multiplication and division for each, where a library's density takes
 * logarithms.
 */
final class PoissonWeights {
    /** A probability below this share of the mode's is left out. */
    private static final double NEGLIGIBLE = 1e-30;

    private PoissonWeights() {}

    /**
     * Returns the probability of each count, up to the last that is not negligible. Negligible ones below the mode are
     * 0.
     */
    static double[] of(double mean) {
        int mode = (int) mean;
        double[] weights = new double[mode + (int) (15 * Math.sqrt(mean)) + 50];
        weights[mode] = 1;
        for (int count = mode; count > 0 && weights[count] > NEGLIGIBLE; count--) {
            weights[count - 1] = weights[count] * count / mean;
        }
        int last = mode;
        for (; weights[last] > NEGLIGIBLE; last++) {
            weights[last + 1] = weights[last] * mean / (last + 1);
        }
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights, 0, last + 1).map(weight -> weight / total).toArray();
    }
}
