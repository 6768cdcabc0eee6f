package org.episweep.solvers.numerics.random;

import static java.lang.StrictMath.expm1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each sampler's empirical distribution function, against Hipparchus's exact one. */
class RandomDrawsTest {
    private static final int DRAWS = 10_000;

    /** By the Dvoretzky-Kiefer-Wolfowitz inequality, a correct sampler exceeds this with a chance below 0.001. */
    private static final double LARGEST_GAP = 1.95 / Math.sqrt(DRAWS);

    private final RandomDraws random = new RandomDraws(8, 0);

    @Test
    void theBasicDrawsHaveTheirDistributions() {
        assertDistribution(random::uniform, x -> x);
        assertDistribution(random::openUniform, x -> x);
        assertDistribution(random::exponential, x -> -expm1(-x));
        assertDistribution(random::normal, new NormalDistribution()::cumulativeProbability);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 1, 2.5, 80})
    void gammaDrawsHaveTheirDistribution(double shape) {
        assertDistribution(() -> random.gamma(shape), new GammaDistribution(shape, 1)::cumulativeProbability);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 5.9, 6, 400})
    void poissonDrawsHaveTheirDistribution(double mean) {
        PoissonDistribution exact = new PoissonDistribution(mean);
        assertDistribution(() -> random.poisson(mean), x -> exact.cumulativeProbability((int) x));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.3", "16, 0.6", "17, 0.5", "33, 0.9", "200, 0.02", "200, 0.7"})
    void binomialDrawsHaveTheirDistribution(int trials, double chance) {
        BinomialDistribution exact = new BinomialDistribution(trials, chance);
        assertDistribution(() -> random.binomial(trials, chance), x -> exact.cumulativeProbability((int) x));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 5, 16, 17, 1e12})
    void certainTrialsAllSucceedOrAllFail(double trials) {
        assertThat(random.binomial(trials, 1)).isEqualTo(trials);
        assertThat(random.binomial(trials, 0)).isZero();
    }

    /** A small mean reuses the wait that the previous draw left over, which must not correlate the two. */
    @Test
    void consecutivePoissonDrawsAreUncorrelated() {
        double covariance = DoubleStream.generate(() -> (random.poisson(1) - 1) * (random.poisson(1) - 1))
                .limit(DRAWS)
                .average()
                .orElseThrow();
        assertThat(covariance).isCloseTo(0, within(4 / Math.sqrt(DRAWS)));
    }

    private static void assertDistribution(DoubleSupplier sampler, DoubleUnaryOperator exact) {
        double[] draws = DoubleStream.generate(sampler).limit(DRAWS).sorted().toArray();
        for (int rank = DRAWS / 100; rank < DRAWS; rank += DRAWS / 50) {
            double x = draws[rank];
            int atMost = rank;
            while (atMost < DRAWS && draws[atMost] <= x) {
                atMost++;
            }
            assertThat((double) atMost / DRAWS)
                    .as("the share up to %s", x)
                    .isCloseTo(exact.applyAsDouble(x), within(LARGEST_GAP));
        }
        assertThat(exact.applyAsDouble(draws[DRAWS / 100])).as("the draws vary").isLessThan(0.9);
    }
}
