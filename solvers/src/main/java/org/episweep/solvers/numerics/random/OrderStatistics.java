package org.episweep.solvers.numerics.random;

import java.util.Arrays;

/** Quantiles and ranks of a sample. Hipparchus's are in a module that nothing else needs. */
public final class OrderStatistics {
    private OrderStatistics() {}

    /** A sorted copy of the values, without any NaN. */
    public static double[] sorted(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int count = sorted.length;
        while (count > 0 && Double.isNaN(sorted[count - 1])) {
            count--;
        }
        return count == sorted.length ? sorted : Arrays.copyOf(sorted, count);
    }

    /** The quantile that interpolates between sorted values, which is R's default (type 7 of Hyndman and Fan 1996). */
    public static double quantile(double[] sorted, double probability) {
        double position = (sorted.length - 1) * probability;
        int below = (int) position;
        double share = position - below;
        return share == 0 ? sorted[below] : between(sorted[below], sorted[below + 1], share);
    }

    /** The value that lies a share of the way from one value to the next, which is exact if the two are equal. */
    public static double between(double lower, double upper, double share) {
        return lower == upper ? lower : (1 - share) * lower + share * upper;
    }

    /** The least of the sorted values that has at least this share of them at or below it, so that counts stay whole. */
    public static double observedQuantile(double[] sorted, double probability) {
        return sorted[Math.max(0, (int) Math.ceil(sorted.length * probability) - 1)];
    }

    /** The number of sorted values that are less than x. */
    public static int countBelow(double[] sorted, double x) {
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < x) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The rank of each value, from 1. Equal values share the mean of their ranks. No value may be NaN. */
    public static double[] ranks(double[] values) {
        double[] sorted = sorted(values);
        double[] ranks = new double[values.length];
        for (int i = 0; i < ranks.length; i++) {
            int below = countBelow(sorted, values[i]);
            boolean tied = below + 1 < sorted.length && sorted[below + 1] == values[i];
            int atMost = !tied
                    ? below + 1
                    : values[i] == sorted[sorted.length - 1]
                            ? sorted.length
                            : countBelow(sorted, Math.nextUp(values[i]));
            ranks[i] = (below + 1 + atMost) / 2.0;
        }
        return ranks;
    }
}
