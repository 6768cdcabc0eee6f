package org.episweep.solvers.network.sampled;

import java.util.Arrays;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.hipparchus.util.FastMath;

/**
 * A histogram of weighted times, whose memory does not grow with the number of samples. Each bin is under 1% as wide as
 * its time, and keeps its mean and variance, so the error in the sum of exp(−r t) is of the third order.
 */
final class TimeHistogram {
    /** Each doubling of time is divided into 2<sup>BITS</sup> bins. */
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

    /** Returns a time by which this share of the weight has passed. */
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

    /**
     * Returns the Laplace transform. Each bin becomes two equal weights, one standard deviation either side of its
     * mean.
     */
    PointMasses transform() {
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
        return new PointMasses(Arrays.copyOf(times, size), Arrays.copyOf(logWeights, size), 1 / horizon);
    }

    private double start(int bin) {
        return Double.longBitsToDouble((lowestKey + bin) << DROPPED_BITS);
    }

    /** Returns a time's exponent and the leading bits of its mantissa, which number the bins in order. */
    private static long key(double time) {
        return Double.doubleToRawLongBits(time) >> DROPPED_BITS;
    }

    /** The Laplace transform of point masses, whose times are shares of the horizon. */
    static final class PointMasses implements LaplaceTransform {
        private final double[] times;
        private final double[] logWeights;
        private final double unit;

        PointMasses(double[] times, double[] logWeights, double unit) {
            this.times = times;
            this.logWeights = logWeights;
            this.unit = unit;
        }

        @Override
        public double unit() {
            return unit;
        }

        @Override
        public LogAndSlope at(double coordinate) {
            double largest = largestLog(coordinate);
            double sum = 0;
            double moment = 0;
            for (int i = 0; i < times.length; i++) {
                double term = FastMath.exp(logWeights[i] - coordinate * times[i] - largest);
                sum += term;
                moment += term * times[i];
            }
            return new LogAndSlope(largest + FastMath.log(sum), -moment / sum);
        }

        /**
         * Returns the share of the transform at this growth rate that comes from times after this share of the horizon.
         */
        double shareAfter(double share, double growth) {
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

        /** Returns the log of the largest term, by which sums are scaled so that they do not overflow. */
        private double largestLog(double coordinate) {
            double largest = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < times.length; i++) {
                largest = Math.max(largest, logWeights[i] - coordinate * times[i]);
            }
            return largest;
        }
    }
}
