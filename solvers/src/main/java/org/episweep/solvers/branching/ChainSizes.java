package org.episweep.solvers.branching;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.LogMass;
import org.hipparchus.util.FastMath;

/**
 * The distribution of the total number of cases in a chain. Every method here adds and multiplies positive terms only,
 * so tiny probabilities keep their digits.
 */
final class ChainSizes {
    /** Up to this length, multiplying out power series is quicker than summing over the number of isolated cases. */
    private static final int LONGEST_SERIES = 1000;
    /** The series and the ratios start from exp(−hazard), which could underflow for a hazard much above this. */
    private static final double LARGEST_HAZARD = 300;
    /** A term is negligible once its log is this far below that of the largest term, a factor of about 6e-19. */
    private static final double NEGLIGIBLE_LOG_RATIO = -42;

    /** The values 1/1, 1/2 and so on. Up to this many offspring, a product of ratios is quicker than logarithms. */
    private static final double[] RECIPROCALS =
            IntStream.rangeClosed(1, 300).mapToDouble(count -> 1.0 / count).toArray();

    private ChainSizes() {}

    /**
     * Returns the probability of each size from 0 to the limit. With isolation a short table comes from power series.
     * Otherwise it comes from the identity of Dwass (1969): a chain from m cases has the size n with m / n times the
     * probability that n cases have n − m offspring in all.
     */
    static double[] upTo(int limit, Offspring offspring, int initialCases) {
        double[] sizes = new double[limit + 1];
        if (initialCases <= limit && offspring.effective() == 0) {
            sizes[initialCases] = 1;
        } else if (initialCases <= limit
                && offspring.isolated() > 0
                && limit - initialCases < LONGEST_SERIES
                && offspring.hazard(1) < LARGEST_HAZARD) {
            System.arraycopy(
                    power(descendantProbabilities(offspring, limit - initialCases + 1), initialCases),
                    0,
                    sizes,
                    initialCases,
                    limit - initialCases + 1);
        } else {
            double hazard = offspring.hazard(1);
            for (int size = initialCases; size <= limit; size++) {
                boolean few = offspring.isolated() == 0
                        && size - initialCases < RECIPROCALS.length
                        && size * hazard < LARGEST_HAZARD;
                sizes[size] = (double) initialCases
                        / size
                        * (few
                                ? totalOffspringByRatios(size, size - initialCases, offspring, hazard)
                                : totalOffspringProbability(size, size - initialCases, offspring));
            }
        }
        return sizes;
    }

    /** Returns the probability that this many cases have exactly {@code total} offspring between them. */
    static double totalOffspringProbability(int cases, int total, Offspring law) {
        IntToDoubleFunction logGivenNotIsolated = count -> count == 0
                ? (total == 0 ? 0 : Double.NEGATIVE_INFINITY)
                : LogMass.negativeBinomial(total, count * law.mean(), count * law.dispersion());
        if (law.isolated() == 0) {
            return FastMath.exp(logGivenNotIsolated.applyAsDouble(cases));
        }
        Cancellation.check();
        return sumLogConcave(
                count -> logGivenNotIsolated.applyAsDouble(count)
                        + LogMass.binomial(count, cases - count, 1 - law.isolated(), law.isolated()),
                cases);
    }

    /**
     * Returns {@link #totalOffspringProbability} for a law without isolation, by multiplying up the ratios of
     * successive negative-binomial probabilities from that of no offspring.
     */
    private static double totalOffspringByRatios(int cases, int total, Offspring law, double hazard) {
        double meanOverDispersion = law.mean() / law.dispersion();
        double ratio = cases * law.mean() / (1 + meanOverDispersion);
        double step = meanOverDispersion / (1 + meanOverDispersion);
        double chance = FastMath.exp(-cases * hazard);
        for (int count = 0; count < total; count++, ratio += step) {
            chance *= ratio * RECIPROCALS[count];
        }
        return chance;
    }

    /** Sums the terms from 0 to {@code last} of a log-concave sequence, given their logs, outwards from the mode. */
    private static double sumLogConcave(IntToDoubleFunction log, int last) {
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
        // If the peak is wide and clear of both ends, a fraction of its terms gives the same sum, as in the trapezoid
        // rule.
        int stride = Math.min(mode, last - mode) > 12 * width ? Math.max(1, (int) (width / 2)) : 1;
        double sum = 1;
        for (int step : new int[] {-stride, stride}) {
            double term = 0;
            for (int count = mode + step; count >= 0 && count <= last && term > NEGLIGIBLE_LOG_RATIO; count += step) {
                term = log.applyAsDouble(count) - peak;
                sum += FastMath.exp(term);
            }
        }
        return peak == Double.NEGATIVE_INFINITY ? 0 : FastMath.exp(peak + FastMath.log(stride * sum));
    }

    /**
     * Returns the probabilities that one case has 0, 1, 2 and more descendants. The recurrence comes from the
     * differential equation of their generating function.
     */
    private static double[] descendantProbabilities(Offspring law, int length) {
        double meanOverDispersion = law.mean() / law.dispersion();
        double[] all = new double[length];
        double[] ifNotIsolated = new double[length];
        ifNotIsolated[0] = FastMath.exp(-law.hazard(1));
        all[0] = law.generatingFunctionAtOneMinus(1);
        for (int m = 1; m < length; m++) {
            double sum = 0;
            for (int i = 1; i <= m; i++) {
                sum += all[i - 1] * ifNotIsolated[m - i] * (law.mean() * i + meanOverDispersion * (m - i));
            }
            ifNotIsolated[m] = sum / (m * (1 + meanOverDispersion));
            all[m] = (1 - law.isolated()) * ifNotIsolated[m];
        }
        return all;
    }

    /** Raises a truncated power series to a whole power, by squaring. */
    private static double[] power(double[] series, int exponent) {
        if (exponent == 1) {
            return series;
        }
        double[] half = power(series, exponent / 2);
        return exponent % 2 == 0 ? product(half, half) : product(product(half, half), series);
    }

    /** Multiplies two power series of one length, and truncates the product to that length. */
    private static double[] product(double[] left, double[] right) {
        double[] product = new double[left.length];
        for (int i = 0; i < left.length; i++) {
            for (int j = i; j < left.length; j++) {
                product[j] += left[i] * right[j - i];
            }
        }
        return product;
    }
}
