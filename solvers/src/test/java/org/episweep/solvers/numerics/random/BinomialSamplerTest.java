package org.episweep.solvers.numerics.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The samplers of a binomial step and of its noise, against Hipparchus's distributions. */
class BinomialSamplerTest {
    private static final int DRAWS = 200_000;

    /** The normal value at which the count steps up must be that of the distribution function, from both sides. */
    @Test
    void theQuantileStepsUpExactlyWhereItShould() {
        for (double variance : new double[] {6.25, 6.6, 7, 8, 10, 15, 40, 300, 5000}) {
            for (double chance : new double[] {1e-5, 0.01, 0.1, 0.2, 0.3, 0.4, 0.47, 0.5}) {
                int trials = (int) Math.ceil(variance / chance / (1 - chance));
                BinomialDistribution exact = new BinomialDistribution(trials, chance);
                double sd = Math.sqrt(exact.getNumericalVariance());
                double below = 0;
                for (int count = 0; count < trials && below < 1 - 1e-6; count++) {
                    below += exact.probability(count);
                    double edge = StandardNormal.quantile(below);
                    if (below > 1e-6 && below < 1 - 1e-6) {
                        assertThat(BinomialSampler.quantile(edge - 1e-6, trials, chance, sd, 1 / sd))
                                .as("%d, %s", trials, chance)
                                .isEqualTo(count);
                        assertThat(BinomialSampler.quantile(edge + 1e-6, trials, chance, sd, 1 / sd))
                                .as("%d, %s", trials, chance)
                                .isEqualTo(count + 1);
                    }
                }
            }
        }
    }

    @Test
    void theNormalTailIsTheErrorFunctions() {
        for (double z = 0; z < 9; z += 0.0137) {
            assertThat(NormalTail.above(z))
                    .isCloseTo(StandardNormal.cumulativeProbability(-z), withinPercentage(1e-11));
        }
    }

    /** The search, its mirror image, and the quantile with a chance on either side of 1/2. */
    @ParameterizedTest
    @CsvSource({
        "1, 0.7",
        "10, 0.05",
        "1000000000, 2e-9",
        "5, 0.65",
        "12, 3",
        "30, 0.11",
        "40, 0.24",
        "40, 0.26",
        "200, 1.5",
        "1000000000, 0.01"
    })
    void leaversAreBinomial(int people, double hazard) {
        RandomDraws random = new RandomDraws(people, 0);
        double chance = -Math.expm1(-hazard);
        requireBinomial(() -> leavers(random, people, people * hazard), people, chance);
        BinomialSampler sampler = new BinomialSampler(DRAWS);
        double[] batch = new double[DRAWS];
        sampler.leavers(
                random,
                DoubleStream.generate(() -> people).limit(DRAWS).toArray(),
                DoubleStream.generate(() -> people * hazard).limit(DRAWS).toArray(),
                DRAWS,
                batch);
        requireBinomial(Arrays.stream(batch).iterator()::nextDouble, people, chance);
        requireBinomial(() -> BinomialSampler.successes(random, people, chance, 1 - chance), people, chance);
    }

    @Test
    void certaintiesAreExact() {
        RandomDraws random = new RandomDraws(1, 0);
        assertThat(leavers(random, 7, 0)).isZero();
        assertThat(leavers(random, 1e15, 1e300)).isEqualTo(1e15);
        assertThat(BinomialSampler.successes(random, 7, 1, 0)).isEqualTo(7);
        assertThat(BinomialSampler.successes(random, 7, 0, 1)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0.02", "0.6", "1", "3.5", "5000"})
    void theQuickGammaValuesAreGamma(double shape) {
        RandomDraws random = new RandomDraws(3, 0);
        GammaDistribution exact = new GammaDistribution(shape, 1);
        double[] sorted = DoubleStream.generate(() -> random.quickGamma(shape))
                .limit(20_000)
                .sorted()
                .toArray();
        double furthest = IntStream.range(0, sorted.length)
                .mapToDouble(i -> Math.abs(exact.cumulativeProbability(sorted[i]) - (i + 0.5) / sorted.length))
                .max()
                .orElseThrow();
        // The Kolmogorov-Smirnov statistic passes 1.95 once in a thousand.
        assertThat(furthest * Math.sqrt(sorted.length)).isLessThan(1.95);
    }

    /** A chi-squared test over bins that end at every half standard deviation. */
    private static void requireBinomial(DoubleSupplier draws, int trials, double chance) {
        BinomialDistribution exact = new BinomialDistribution(trials, chance);
        double sd = Math.sqrt(exact.getNumericalVariance());
        int[] ends = IntStream.rangeClosed(-6, 6)
                .map(half -> (int) Math.floor(exact.getNumericalMean() + half * sd / 2))
                .filter(end -> end >= 0 && end < trials)
                .distinct()
                .toArray();
        long[] seen = new long[ends.length + 1];
        for (int i = 0; i < DRAWS; i++) {
            int found = Arrays.binarySearch(ends, (int) draws.getAsDouble());
            seen[found >= 0 ? found : -found - 1]++;
        }
        double statistic = 0;
        for (int bin = 0; bin < seen.length; bin++) {
            double expected = DRAWS
                    * ((bin < ends.length ? exact.cumulativeProbability(ends[bin]) : 1)
                            - (bin > 0 ? exact.cumulativeProbability(ends[bin - 1]) : 0));
            statistic += Math.pow((double) seen[bin] - expected, 2) / expected;
        }
        assertThat(new ChiSquaredDistribution(ends.length).cumulativeProbability(statistic))
                .isLessThan(0.9999);
    }

    private static double leavers(RandomDraws random, double people, double total) {
        double[] out = new double[1];
        new BinomialSampler(1).leavers(random, new double[] {people}, new double[] {total}, 1, out);
        return out[0];
    }
}
