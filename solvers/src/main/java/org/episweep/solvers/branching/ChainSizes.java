package org.episweep.solvers.branching;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.LogMass;
import org.hipparchus.util.FastMath;

/** The distribution of the total number of cases in a chain. No route here subtracts, so tiny probabilities keep their digits. */
final class ChainSizes {
    /** Up to here, multiplying out power series is quicker than summing over the number of isolated cases. */
    private static final int LONGEST_SERIES = 1000;
    /** The series starts from exp(-hazard), which must not underflow. */
    private static final double LARGEST_HAZARD = 300;
    /** The log of the share of the largest term below which the others do not count. */
    private static final double NEGLIGIBLE = -42;

    /** Up to this many offspring, a product of ratios is quicker than logarithms. */
    private static final double[] RECIPROCALS =
            IntStream.rangeClosed(1, 300).mapToDouble(count -> 1.0 / count).toArray();

    private ChainSizes() {}

    /** The probability of each size from 0 to the limit. */
    static double[] upTo(int limit, Offspring offspring, int first) {
        double[] sizes = new double[limit + 1];
        if (first <= limit && offspring.effective() == 0) {
            sizes[first] = 1;
        } else if (first <= limit
                && offspring.isolated() > 0
                && limit - first < LONGEST_SERIES
                && offspring.hazard(1) < LARGEST_HAZARD) {
            System.arraycopy(power(series(offspring, limit - first + 1), first), 0, sizes, first, limit - first + 1);
        } else {
            double hazard = offspring.hazard(1);
            for (int size = first; size <= limit; size++) {
                boolean few = offspring.isolated() == 0
                        && size - first < RECIPROCALS.length
                        && size * hazard < LARGEST_HAZARD;
                sizes[size] = (double) first
                        / size
                        * (few
                                ? byRatios(size, size - first, offspring, hazard)
                                : offspringOf(size, size - first, offspring));
            }
        }
        return sizes;
    }

    /** The chance that so many cases have so many offspring in all, which Dwass's identity turns into a chain's size. */
    static double offspringOf(int cases, int total, Offspring law) {
        IntToDoubleFunction free = count -> count == 0
                ? (total == 0 ? 0 : Double.NEGATIVE_INFINITY)
                : LogMass.negativeBinomial(total, count * law.mean(), count * law.dispersion());
        if (law.isolated() == 0) {
            return FastMath.exp(free.applyAsDouble(cases));
        }
        Cancellation.check();
        return sumOfBell(
                count -> free.applyAsDouble(count)
                        + LogMass.binomial(count, cases - count, 1 - law.isolated(), law.isolated()),
                cases);
    }

    /** The same without isolation, by going up from the chance of none. */
    private static double byRatios(int cases, int total, Offspring law, double hazard) {
        double spread = law.mean() / law.dispersion();
        double ratio = cases * law.mean() / (1 + spread);
        double step = spread / (1 + spread);
        double chance = FastMath.exp(-cases * hazard);
        for (int count = 0; count < total; count++, ratio += step) {
            chance *= ratio * RECIPROCALS[count];
        }
        return chance;
    }

    /** The sum from 0 to the last of terms whose logarithms are concave. */
    private static double sumOfBell(IntToDoubleFunction log, int last) {
        int mode = 0;
        for (int high = last; mode < high; ) {
            int middle = (mode + high) / 2;
            boolean rising = log.applyAsDouble(middle + 1) > log.applyAsDouble(middle);
            mode = rising ? middle + 1 : mode;
            high = rising ? high : middle;
        }
        double peak = log.applyAsDouble(mode);
        double width = mode == 0 || mode == last
                ? 0
                : 1 / Math.sqrt(2 * peak - log.applyAsDouble(mode - 1) - log.applyAsDouble(mode + 1));
        // A wide bell that lies clear of both ends is summed as well from a few of its terms, as by the trapezoid rule.
        int stride = Math.min(mode, last - mode) > 12 * width ? Math.max(1, (int) (width / 2)) : 1;
        double sum = 1;
        for (int step : new int[] {-stride, stride}) {
            double term = 0;
            for (int count = mode + step; count >= 0 && count <= last && term > NEGLIGIBLE; count += step) {
                term = log.applyAsDouble(count) - peak;
                sum += FastMath.exp(term);
            }
        }
        return peak == Double.NEGATIVE_INFINITY ? 0 : FastMath.exp(peak + FastMath.log(stride * sum));
    }

    /** The chances that one case has 0, 1, 2... descendants, from the differential equation of its generating function. */
    private static double[] series(Offspring law, int length) {
        double spread = law.mean() / law.dispersion();
        double[] all = new double[length];
        double[] ifFree = new double[length];
        ifFree[0] = FastMath.exp(-law.hazard(1));
        all[0] = law.noneOf(1);
        for (int m = 1; m < length; m++) {
            double sum = 0;
            for (int i = 1; i <= m; i++) {
                sum += all[i - 1] * ifFree[m - i] * (law.mean() * i + spread * (m - i));
            }
            ifFree[m] = sum / (m * (1 + spread));
            all[m] = (1 - law.isolated()) * ifFree[m];
        }
        return all;
    }

    private static double[] power(double[] series, int exponent) {
        if (exponent == 1) {
            return series;
        }
        double[] half = power(series, exponent / 2);
        return exponent % 2 == 0 ? product(half, half) : product(product(half, half), series);
    }

    private static double[] product(double[] first, double[] second) {
        double[] product = new double[first.length];
        for (int i = 0; i < first.length; i++) {
            for (int j = i; j < first.length; j++) {
                product[j] += first[i] * second[j - i];
            }
        }
        return product;
    }
}
