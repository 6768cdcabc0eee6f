package org.episweep.solvers.numerics.random;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.util.CombinatoricsUtils;
import org.hipparchus.util.FastMath;

/**
 * Exact binomial draws whose size and probability change at every draw, as they do in a step of a random run. Commons RNG has no
 * binomial sampler, and {@link RandomDraws#binomial} is slow but must keep its results.
 *
 * <p>A small count is found by a search from 0. A larger one is the quantile of a normal value, by the
 * expansion of Giles and Beentjes (2024). Where its error could change the count, the distribution function decides.
 */
public final class BinomialSampler {
    /** The least standard deviation for which the expansion is used. */
    private static final double SMALLEST_ROOT = 2.5;

    /** Above this variance, the expansion alone is wrong in fewer than one draw in 1e10. */
    private static final double LARGEST_CHECKED = 1e9;

    /** Below this hazard, a polynomial gives the chance of leaving to every digit. */
    private static final double SMALL_HAZARD = 0.25;

    /** The coefficients of 1 - exp(-x), from that of x to that of x^12. */
    private static final double[] SERIES = IntStream.rangeClosed(1, 12)
            .mapToDouble(k -> (k % 2 == 1 ? 1.0 : -1.0) / CombinatoricsUtils.factorial(k))
            .toArray();

    /** Fewer draws than this are quicker to make one by one. */
    private static final int FEWEST_FOR_LOOPS = 8;

    /** A tail's terms are added up until they are less than this share of it. */
    private static final double NEGLIGIBLE = 1e-15;

    /** The terms of a search from 0 that are added up between two tests. It ends at random, and so mispredicts a test. */
    private static final int TERMS_AT_ONCE = 4;

    /** A search from 0, whose mean is at most twice the least variance, ends here. Only rounding could lead further. */
    private static final int MAX_SEARCHED = 64;

    private static final double[] RECIPROCALS =
            IntStream.rangeClosed(0, MAX_SEARCHED).mapToDouble(k -> 1.0 / k).toArray();

    private final double[] hazards;
    private final double[] chances;
    private final double[] roots;
    private final double[] inverses;
    private final double[] normals;
    private final double[] smooths;

    /** Makes a sampler for up to so many draws at once, which is for one thread. */
    public BinomialSampler(int most) {
        hazards = new double[most];
        chances = new double[most];
        roots = new double[most];
        inverses = new double[most];
        normals = new double[most];
        smooths = new double[most];
    }

    /**
     * Draws how many leave each of several cells, if each person does with the probability 1 - exp(-total / people). The
     * expansion is computed for all, in loops so short that HotSpot turns them into vector code.
     *
     */
    public void leavers(RandomDraws random, double[] people, double[] totals, int count, double[] out) {
        if (count < FEWEST_FOR_LOOPS) {
            for (int i = 0; i < count; i++) {
                out[i] = people[i] > 0 && totals[i] > 0 ? leavers(random, people[i], totals[i]) : 0;
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            hazards[i] = totals[i] / people[i];
        }
        computeChances(count);
        for (int i = 0; i < count; i++) {
            roots[i] = Math.sqrt(people[i] * chances[i] * (1 - chances[i]));
        }
        for (int i = 0; i < count; i++) {
            inverses[i] = 1 / roots[i];
        }
        for (int i = 0; i < count; i++) {
            if (roots[i] >= SMALLEST_ROOT) {
                normals[i] = random.normal();
            }
        }
        computeExpansions(people, count);
        for (int i = 0; i < count; i++) {
            if (!(hazards[i] < SMALL_HAZARD)) {
                out[i] = people[i] > 0 ? leavers(random, people[i], totals[i]) : 0;
            } else if (roots[i] >= SMALLEST_ROOT) {
                out[i] = rounded(smooths[i], normals[i], people[i], chances[i], roots[i], inverses[i]);
            } else {
                out[i] = totals[i] > 0 ? bySearch(random, people[i], chances[i], totals[i]) : 0;
            }
        }
    }

    /** Makes one draw of how many leave a cell that is not empty. */
    private static double leavers(RandomDraws random, double people, double total) {
        double hazard = total / people;
        if (hazard >= SMALL_HAZARD) {
            double failure = FastMath.exp(-hazard);
            return successes(random, people, 1 - failure, failure);
        }
        double square = hazard * hazard;
        double chance =
                hazard * (cubic(0, hazard) + square * square * (cubic(4, hazard) + square * square * cubic(8, hazard)));
        double root = Math.sqrt(people * chance * (1 - chance));
        return root >= SMALLEST_ROOT
                ? quantile(random.normal(), people, chance, root, 1 / root)
                : bySearch(random, people, chance, total);
    }

    /** Four terms of the series, grouped as in Estrin's scheme so that few operations wait for one another. */
    private static double cubic(int first, double x) {
        return (SERIES[first] + SERIES[first + 1] * x) + x * x * (SERIES[first + 2] + SERIES[first + 3] * x);
    }

    /** The successes in some trials. The chance of a failure is given too, so that neither loses digits when the other is near 1. */
    public static double successes(RandomDraws random, double trials, double chance, double failure) {
        double rarer = Math.min(chance, failure);
        double root = Math.sqrt(trials * chance * failure);
        double count = root >= SMALLEST_ROOT
                ? quantile(random.normal(), trials, rarer, root, 1 / root)
                : rarer > 0 ? bySearch(random, trials, rarer, -trials * FastMath.log1p(-rarer)) : 0;
        return chance <= failure ? count : trials - count;
    }

    /**
     * Inverts the distribution function by a search from 0.
     *
     * @param total minus the log of the probability of 0
     */
    private static double bySearch(RandomDraws random, double trials, double chance, double total) {
        double left = random.uniform();
        if (left < 1 - total) {
            return 0;
        }
        double odds = chance / (1 - chance);
        double term = FastMath.exp(-total);
        long count = 0;
        for (int first = 0; left >= 0 && first < MAX_SEARCHED; first += TERMS_AT_ONCE) {
            for (int k = first; k < first + TERMS_AT_ONCE; k++) {
                left -= term;
                // Adds 1 unless the sign bit is set, without a branch.
                count += ~Double.doubleToRawLongBits(left) >>> 63;
                term *= (trials - k) * (odds * RECIPROCALS[k + 1]);
            }
        }
        return Math.min((double) count, trials);
    }

    /** Sets each chance to 1 - exp(-hazard) by its Taylor series, four terms at a time. */
    private void computeChances(int count) {
        Arrays.fill(chances, 0, count, 0);
        for (int last = SERIES.length - 1; last > 0; last -= 4) {
            double a = SERIES[last];
            double b = SERIES[last - 1];
            double c = SERIES[last - 2];
            double d = SERIES[last - 3];
            for (int i = 0; i < count; i++) {
                double x = hazards[i];
                chances[i] = ((((chances[i] + a) * x + b) * x + c) * x + d) * x;
            }
        }
    }

    private void computeExpansions(double[] people, int count) {
        for (int i = 0; i < count; i++) {
            smooths[i] = firstCorrection(normals[i], chances[i]);
        }
        for (int i = 0; i < count; i++) {
            smooths[i] -= secondCorrection(normals[i], chances[i]) * inverses[i];
        }
        for (int i = 0; i < count; i++) {
            smooths[i] += people[i] * chances[i] + roots[i] * normals[i];
        }
    }

    /** What the expansion adds to the normal approximation for the skewness and for the steps between counts. */
    private static double firstCorrection(double normal, double chance) {
        return (1 + chance + (0.5 - chance) * (normal * normal)) * (1.0 / 3);
    }

    /** What the expansion then takes away, times the standard deviation. */
    private static double secondCorrection(double normal, double chance) {
        double square = normal * normal;
        return normal * (2 + square + (chance - chance * chance) * (square + square - 14)) * (1.0 / 72);
    }

    /** The count whose quantile is that of a standard normal value. The chance is at most 1/2, and the root is the standard deviation. */
    static double quantile(double normal, double trials, double chance, double root, double inverse) {
        double smooth = trials * chance
                + root * normal
                + firstCorrection(normal, chance)
                - secondCorrection(normal, chance) * inverse;
        return rounded(smooth, normal, trials, chance, root, inverse);
    }

    /** Rounds the expansion down to a count, unless its error leaves that in doubt. */
    private static double rounded(
            double smooth, double normal, double trials, double chance, double root, double inverse) {
        double square = normal * normal;
        double doubt = (1.0 / 40 + square * (1.0 / 80 + square * (1.0 / 160))) * (inverse * inverse);
        double count = Math.floor(smooth + doubt);
        // The bound on the error fails far down the lower tail.
        if (smooth - count > doubt && normal > -0.8 * root && count <= trials) {
            return count;
        }
        double guess = Math.max(0, Math.min(trials, Math.floor(smooth)));
        return root * root > LARGEST_CHECKED ? guess : exactly(normal, trials, chance, guess);
    }

    /** Finds the quantile from a guess near it. It works in whichever tail is the smaller, since that tail has the more digits. */
    private static double exactly(double normal, double trials, double chance, double guess) {
        return normal < 0
                ? fromLowerTail(NormalTail.above(-normal), trials, chance, 1 - chance, guess)
                : trials - fromLowerTail(NormalTail.above(normal), trials, 1 - chance, chance, trials - guess);
    }

    /** The least count whose cumulative probability reaches a value of at most 1/2. */
    private static double fromLowerTail(
            double probability, double trials, double chance, double failure, double guess) {
        double odds = chance / failure;
        double mass = FastMath.exp(LogMass.binomial(guess, trials - guess, chance, failure));
        double cumulative = mass;
        double term = mass;
        for (double count = guess; count > 0 && term > NEGLIGIBLE * cumulative; count--) {
            term *= count / ((trials - count + 1) * odds);
            cumulative += term;
        }
        double count = guess;
        while (cumulative < probability && count < trials) {
            mass *= (trials - count) * odds / (count + 1);
            cumulative += mass;
            count++;
        }
        while (cumulative - mass >= probability && count > 0) {
            cumulative -= mass;
            mass *= count / ((trials - count + 1) * odds);
            count--;
        }
        return count;
    }
}
