package org.episweep.solvers.sir;

import java.util.Arrays;

/** The Poisson probabilities that matter, built outwards from the mode so that a large mean does not underflow. */
final class PoissonWeights {
    private static final double NEGLIGIBLE = 1e-30;

    private PoissonWeights() {}

    /** By count, up to the last that is not negligible. The negligible ones before the mode are 0. */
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
