package org.episweep.solvers.network.sampled;

import java.util.Arrays;
import org.episweep.solvers.network.growth.Transform;
import org.hipparchus.util.FastMath;

/**
 * Weights by time, in bins under 1% of their time wide, so that memory does not grow with the samples. A bin keeps its
 * mean and variance, which leaves an error of the third order in exp(-r t).
 */
final class TimeHistogram {
    private static final int BITS = 7;
    private static final int DROPPED_BITS = 52 - BITS;
    private static final int BINS = ProfileIntegrator.OCTAVES << BITS;

    private final double horizon;
    private final long lowestKey;

    /** For each bin, the sums of the weight times the powers 0, 1 and 2 of the time since the bin's start. */
    private final double[] sums = new double[3 * BINS];

    TimeHistogram(double horizon) {
        this.horizon = horizon;
        lowestKey = key(horizon) - BINS + 1;
    }

    void add(double time, double weight) {
        int bin = (int) Math.max(0, key(time) - lowestKey);
        double offset = time - start(bin);
        sums[3 * bin] += weight;
        sums[3 * bin + 1] += weight * offset;
        sums[3 * bin + 2] += weight * offset * offset;
    }

    /** A time by which this share of the weight has passed. */
    double timeOfShare(double share) {
        double total = 0;
        for (int bin = 0; bin < BINS; bin++) {
            total += sums[3 * bin];
        }
        int bin = BINS - 1;
        for (double later = sums[3 * bin]; bin > 0 && later <= (1 - share) * total; later += sums[3 * bin]) {
            bin--;
        }
        return start(bin + 1);
    }

    /** The transform, in which each bin is two equal weights at its mean less and plus its standard deviation. */
    Weights transform() {
        double[] times = new double[2 * BINS];
        double[] logWeights = new double[2 * BINS];
        int size = 0;
        for (int bin = 0; bin < BINS; bin++) {
            double weight = sums[3 * bin];
            if (weight > 0) {
                double mean = sums[3 * bin + 1] / weight;
                double deviation = Math.sqrt(Math.max(0, sums[3 * bin + 2] / weight - mean * mean));
                for (int side = -1; side <= 1; side += 2) {
                    times[size] = Math.max(0, start(bin) + mean + side * deviation) / horizon;
                    logWeights[size++] = FastMath.log(weight);
                }
            }
        }
        return new Weights(Arrays.copyOf(times, size), Arrays.copyOf(logWeights, size), 1 / horizon);
    }

    private double start(int bin) {
        return Double.longBitsToDouble((lowestKey + bin) << DROPPED_BITS);
    }

    /** The exponent and the leading bits of the time. */
    private static long key(double time) {
        return Double.doubleToRawLongBits(time) >> DROPPED_BITS;
    }

    /** Weights at times that are shares of the horizon. */
    static final class Weights implements Transform {
        private final double[] times;
        private final double[] logWeights;
        private final double unit;

        Weights(double[] times, double[] logWeights, double unit) {
            this.times = times;
            this.logWeights = logWeights;
            this.unit = unit;
        }

        @Override
        public double unit() {
            return unit;
        }

        @Override
        public Tangent at(double coordinate) {
            double largest = largestLog(coordinate);
            double sum = 0;
            double moment = 0;
            for (int i = 0; i < times.length; i++) {
                double term = FastMath.exp(logWeights[i] - coordinate * times[i] - largest);
                sum += term;
                moment += term * times[i];
            }
            return new Tangent(largest + FastMath.log(sum), -moment / sum);
        }

        /** The part of the transform at this growth rate that comes after this share of the horizon. */
        double partAfter(double share, double growth) {
            double coordinate = growth / unit;
            double largest = largestLog(coordinate);
            double sum = 0;
            double late = 0;
            for (int i = 0; i < times.length; i++) {
                double term = FastMath.exp(logWeights[i] - coordinate * times[i] - largest);
                sum += term;
                late += times[i] > share ? term : 0;
            }
            return late > 0 ? late / sum : 0;
        }

        private double largestLog(double coordinate) {
            double largest = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < times.length; i++) {
                largest = Math.max(largest, logWeights[i] - coordinate * times[i]);
            }
            return largest;
        }
    }
}
