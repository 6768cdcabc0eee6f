package org.episweep.solvers.numerics.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.distribution.IntegerDistribution;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.CauchyDistribution;
import org.hipparchus.distribution.continuous.ExponentialDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.distribution.continuous.TriangularDistribution;
import org.hipparchus.distribution.continuous.UniformRealDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.distribution.discrete.UniformIntegerDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares each distribution with Hipparchus's, or with a closed form where Hipparchus has none. */
class DistributionTest {
    private static final double[] PROBABILITIES = {1e-6, 0.025, 0.31, 0.51, 0.77, 0.975, 1 - 1e-6};
    private static final double IMPOSSIBLE = Double.NEGATIVE_INFINITY;

    static Stream<Arguments> continuous() {
        // A lognormal with mean 3 and sd 4 has a variance of logs of log(1 + 16 / 9).
        double sdlog = Math.sqrt(Math.log(25.0 / 9));
        return Stream.of(
                arguments(DistributionFamily.UNIFORM.with(-1, 3), new UniformRealDistribution(-1, 3)),
                arguments(DistributionFamily.TRIANGULAR.with(1, 2, 5), new TriangularDistribution(1, 2, 5)),
                arguments(DistributionFamily.TRIANGULAR.with(2, 4.5, 9), new TriangularDistribution(2, 4.5, 9)),
                arguments(DistributionFamily.TRIANGULAR.with(1, 1, 5), new TriangularDistribution(1, 1, 5)),
                arguments(DistributionFamily.NORMAL.with(2, 3), new NormalDistribution(2, 3)),
                arguments(DistributionFamily.LOGNORMAL.with(1, 0.5), new LogNormalDistribution(1, 0.5)),
                arguments(
                        DistributionFamily.LOGNORMAL_BY_MOMENTS.with(3, 4),
                        new LogNormalDistribution(Math.log(3) - sdlog * sdlog / 2, sdlog)),
                arguments(DistributionFamily.EXPONENTIAL.with(4), new ExponentialDistribution(4)),
                arguments(DistributionFamily.GAMMA.with(1.5, 30), new GammaDistribution(1.5, 20)),
                arguments(DistributionFamily.GAMMA.with(400, 8), new GammaDistribution(400, 0.02)),
                arguments(DistributionFamily.GAMMA_BY_RATE.with(1.5, 4), new GammaDistribution(1.5, 0.25)),
                arguments(DistributionFamily.STUDENT_T.with(3.5, 0, 1), new TDistribution(3.5)),
                arguments(DistributionFamily.STUDENT_T.with(0.4, 0, 1), new TDistribution(0.4)),
                arguments(DistributionFamily.CAUCHY.with(2, 3), new CauchyDistribution(2, 3)),
                arguments(DistributionFamily.BETA.with(2, 5), new BetaDistribution(2, 5)),
                arguments(DistributionFamily.BETA.with(30, 1), new BetaDistribution(30, 1)));
    }

    static Stream<Arguments> counts() {
        return Stream.of(
                arguments(DistributionFamily.INTEGER.with(2, 9), new UniformIntegerDistribution(2, 9)),
                arguments(new Poisson(0.7), new PoissonDistribution(0.7)),
                arguments(new Poisson(2500), new PoissonDistribution(2500)),
                arguments(new Binomial(40, 0.3), new BinomialDistribution(40, 0.3)),
                arguments(new Binomial(7, 0.95), new BinomialDistribution(7, 0.95)),
                arguments(new NegativeBinomial(12, 3), new PascalDistribution(3, 0.2)),
                arguments(new NegativeBinomial(999, 1), new PascalDistribution(1, 0.001)),
                arguments(new NegativeBinomial(9, Double.POSITIVE_INFINITY), new PoissonDistribution(9)));
    }

    @ParameterizedTest
    @MethodSource("continuous")
    void continuousDistributionsAgreeWithHipparchus(Distribution ours, RealDistribution theirs) {
        for (double probability : PROBABILITIES) {
            double x = ours.quantile(probability);
            assertThat(theirs.cumulativeProbability(x)).isCloseTo(probability, withinPercentage(1e-6));
            assertThat(ours.cumulativeProbability(x)).isCloseTo(probability, withinPercentage(1e-6));
            assertThat(ours.logDensity(x)).isCloseTo(theirs.logDensity(x), within(1e-9));
            double score = new NormalDistribution().inverseCumulativeProbability(probability);
            assertThat(ours.normalScore(x)).isCloseTo(score, within(1e-7));
            assertThat(ours.atNormalScore(score)).isCloseTo(x, withinPercentage(1e-5));
        }
        assertThat(ours.cumulativeProbability(theirs.getSupportLowerBound() - 1))
                .isZero();
        assertThat(ours.cumulativeProbability(theirs.getSupportUpperBound() + 1))
                .isOne();
        assertThat(ours.logDensity(theirs.getSupportLowerBound() - 1)).isEqualTo(IMPOSSIBLE);
        assertThat(ours.logDensity(theirs.getSupportUpperBound() + 1)).isEqualTo(IMPOSSIBLE);
        assertSamplesFollow(ours, theirs::cumulativeProbability);
    }

    @ParameterizedTest
    @MethodSource("counts")
    void countDistributionsAgreeWithHipparchus(Distribution ours, IntegerDistribution theirs) {
        for (double probability : PROBABILITIES) {
            int count = theirs.inverseCumulativeProbability(probability);
            assertThat(ours.quantile(probability)).isEqualTo(count);
            assertThat(ours.cumulativeProbability(count + 0.5))
                    .isCloseTo(theirs.cumulativeProbability(count), withinPercentage(1e-7));
            assertThat(ours.logDensity(count)).isCloseTo(theirs.logProbability(count), within(1e-9));
            assertThat(ours.logDensity(count + 0.5)).isEqualTo(IMPOSSIBLE);
        }
        assertThat(ours.cumulativeProbability(-1)).isZero();
        assertThat(ours.cumulativeProbability(Double.POSITIVE_INFINITY)).isOne();
        assertThat(ours.logDensity(-1)).isEqualTo(IMPOSSIBLE);
        assertSamplesFollow(ours, x -> theirs.cumulativeProbability((int) x));
    }

    @Test
    void aLogUniformGivesEachDecadeTheSameProbability() {
        Distribution decades = DistributionFamily.LOG_UNIFORM.with(0.1, 1000);
        assertThat(decades.quantile(0.75)).isCloseTo(100, within(1e-11));
        assertThat(decades.cumulativeProbability(1)).isCloseTo(0.25, within(1e-14));
        assertThat(Math.exp(decades.logDensity(10))).isCloseTo(1 / (40 * Math.log(10)), within(1e-15));
        assertThat(decades.cumulativeProbability(0)).isZero();
        assertThat(decades.logDensity(1001)).isEqualTo(IMPOSSIBLE);
    }

    @Test
    void anExponentialTruncatedFromBelowIsTheSameExponentialShifted() {
        Distribution late = DistributionFamily.EXPONENTIAL.with(2, 3, Double.POSITIVE_INFINITY);
        assertThat(late.quantile(0.5)).isCloseTo(3 + 2 * Math.log(2), within(1e-13));
        assertThat(late.cumulativeProbability(5)).isCloseTo(1 - Math.exp(-1), within(1e-14));
        assertThat(late.logDensity(5)).isCloseTo(-1 - Math.log(2), within(1e-14));
        assertThat(late.cumulativeProbability(2)).isZero();
        assertThat(late.logDensity(2)).isEqualTo(IMPOSSIBLE);
    }

    @Test
    void aGammaDensityAtZeroDependsOnTheShape() {
        assertThat(new Gamma(1, 4).logDensity(0)).isCloseTo(Math.log(0.25), within(1e-15));
        // With shape 1/2 and rate 1, the density is exp(-x) / sqrt(pi x).
        assertThat(new Gamma(0.5, 0.5).logDensity(1e-30)).isCloseTo(-Math.log(Math.PI * 1e-30) / 2, within(1e-13));
        assertThat(new Gamma(2, 4).logDensity(0)).isEqualTo(IMPOSSIBLE);
        assertThat(new Gamma(0.5, 4).logDensity(0)).isEqualTo(Double.POSITIVE_INFINITY);
    }

    @Test
    void aGammaOfShapeOneHalfIsTheSquareOfANormal() {
        Distribution chiSquared = new Gamma(0.5, 1);
        assertThat(chiSquared.quantile(0.95)).isCloseTo(1.959963984540054 * 1.959963984540054, within(1e-12));
        assertThat(chiSquared.quantile(1e-10)).isCloseTo(Math.PI / 2 * 1e-20, withinPercentage(1e-9));
        assertSamplesFollow(chiSquared, x -> 2 * new NormalDistribution().cumulativeProbability(Math.sqrt(x)) - 1);
    }

    @Test
    void hugeCountsHaveTheQuantilesOfTheirLimits() {
        assertThat(new Poisson(1e12).quantile(0.975)).isCloseTo(1e12 + 1.959964e6, within(2.0));
        // With a dispersion of 1 the count is geometric, which at this mean is exponential.
        assertThat(new NegativeBinomial(1e12, 1).quantile(0.975))
                .isCloseTo(-1e12 * Math.log(0.025), withinPercentage(1e-6));
        assertThat(new NegativeBinomial(1e12, 1e10).quantile(0.975))
                .isCloseTo(1e12 + 1.959964 * Math.sqrt(1e12 + 1e14), within(5.0));
    }

    @Test
    void badArgumentsAreNamed() {
        assertThat(DistributionFamily.GAMMA.problem(2, 3)).isEmpty();
        assertThat(DistributionFamily.GAMMA.problem(2, -3).orElseThrow()).contains("mean > 0", "mean is -3");
        assertThat(DistributionFamily.NORMAL.problem(0, 1, -1, 1)).isEmpty();
        assertThat(DistributionFamily.NORMAL.problem(0, 1, 2, 1).orElseThrow()).contains("min must be the lower");
        assertThat(DistributionFamily.NORMAL.problem(0, 1, 20, 21).orElseThrow())
                .contains("almost none");
    }

    /** Checks the share of 10,000 seeded draws below three quantiles, to four standard errors. */
    private static void assertSamplesFollow(Distribution ours, DoubleUnaryOperator cumulative) {
        RandomDraws random = new RandomDraws(7, 0);
        double[] draws =
                DoubleStream.generate(() -> ours.sample(random)).limit(10_000).toArray();
        for (double probability : new double[] {0.1, 0.5, 0.9}) {
            double x = ours.quantile(probability);
            assertThat((double) Arrays.stream(draws).filter(draw -> draw <= x).count() / draws.length)
                    .isCloseTo(cumulative.applyAsDouble(x), within(0.02));
        }
    }

    @Test
    void aLognormalsMeanIsThatOfHipparchus() {
        assertThat(new Lognormal(1, 0.7).mean())
                .isCloseTo(new LogNormalDistribution(1, 0.7).getNumericalMean(), withinPercentage(1e-12));
    }

    @Test
    void theQuantileOfAVastCountIsTheNormalOne() {
        double z = new NormalDistribution().inverseCumulativeProbability(0.975);
        assertThat(new Binomial(1e15, 0.25).quantile(0.975))
                .isCloseTo(2.5e14 + z * Math.sqrt(1e15 * 0.25 * 0.75), within(5.0));
        assertThat(new NegativeBinomial(1e14, 1e14).quantile(0.975)).isCloseTo(1e14 + z * Math.sqrt(2e14), within(5.0));
    }

    @ParameterizedTest
    @CsvSource({
        "UNIFORM, 1 2, 2 2", "UNIFORM, 1 2, 1 Infinity", "LOG_UNIFORM, 1 2, 0 2", "LOG_UNIFORM, 1 2, 2 1",
                "TRIANGULAR, 1 1 2, 1 3 2",
        "TRIANGULAR, 1 2 2, 2 2 2", "NORMAL, -1 2, 1 0", "LOGNORMAL_BY_MOMENTS, 1 2, 0 2", "LOGNORMAL, -1 2, 1 0",
                "GAMMA, 1e7 2, 2e7 2",
        "GAMMA, 1 2, 1 0", "EXPONENTIAL, 2, 0", "BETA, 1 2, 1 0", "INTEGER, 2 2, 1.5 3", "INTEGER, -1 2, 3 2"
    })
    void argumentsOutsideAFamilysDomainAreRefused(DistributionFamily family, String sound, String unsound) {
        assertThat(family.problem(Stream.of(sound.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray()))
                .isEmpty();
        assertThat(family.problem(Stream.of(unsound.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray()))
                .isPresent();
    }

    @ParameterizedTest
    @CsvSource({
        "NORMAL_BY_INTERVAL, -3, 8",
        "LOGNORMAL_BY_INTERVAL, 0.01, 50",
        "GAMMA_BY_INTERVAL, 8, 15",
        "GAMMA_BY_INTERVAL, 1e-9, 100",
        "GAMMA_BY_INTERVAL, 100, 101",
        "BETA_BY_INTERVAL, 0.005, 0.011",
        "BETA_BY_INTERVAL, 0.48, 0.9995",
        "BETA_BY_INTERVAL, 0.001, 0.999",
        "BETA_BY_INTERVAL, 1e-7, 3e-7",
        "BETA_BY_INTERVAL, 0.499, 0.502",
        "BETA_BY_INTERVAL, 1e-6, 0.5"
    })
    void anIntervalIsTheCentral95Percent(DistributionFamily family, double low, double high) {
        assertThat(family.problem(low, high)).isEmpty();
        Distribution fitted = family.with(low, high);
        assertThat(fitted.cumulativeProbability(low)).isCloseTo(0.025, within(1e-8));
        assertThat(fitted.cumulativeProbability(high)).isCloseTo(0.975, within(1e-8));
    }
}
