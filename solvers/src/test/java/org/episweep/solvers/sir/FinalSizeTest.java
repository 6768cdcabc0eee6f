package org.episweep.solvers.sir;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FinalSizeTest {
    static final Percentage EIGHT_DIGITS = withinPercentage(1e-6);
    private static final MathContext DIGITS = new MathContext(400);

    @ParameterizedTest
    @CsvSource({"60, 0.99, 1, 0", "60, 1, 1, 0", "60, 1.0001, 2, 0", "90, 20, 1, 30", "50, 900, 3, 5", "40, 0.01, 7, 0"
    })
    void solvesBallsEquations(int population, double r0, int infected, int recovered) {
        ClosedEpidemic epidemic = new ClosedEpidemic(population, r0, infected, recovered, 1);
        CountDistribution sizes = epidemic.finalSize(0).distribution();
        double[] expected = ball(epidemic);
        for (int infections = 0; infections < expected.length; infections++) {
            assertThat(sizes.probability(infected + infections))
                    .isCloseTo(expected[infections], withinPercentage(1e-10));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "20, 0.5, 1.87, 1.757177",
        "20, 5, 19.87, 15.66162",
        "100, 1, 13.52, 6.099598",
        "100, 2, 80.02, 38.34319"
    })
    void givesTheDigitsPrintedInTablesFourAndFive(int population, double r0, double deterministic, double mean) {
        ClosedEpidemic epidemic = new ClosedEpidemic(population, r0);
        assertThat(epidemic.deterministicFinalSize()).isCloseTo(deterministic, within(0.005));
        assertThat(epidemic.finalSize().distribution().mean()).isCloseTo(mean, withinPercentage(5e-5));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "7, 990"})
    void withNobodyToInfectTheFirstCasesJustRecover(double r0, int recovered) {
        ClosedEpidemic epidemic = new ClosedEpidemic(1000, r0, 10, recovered, 0.5);
        FinalSize size = epidemic.finalSize();
        assertThat(size.distribution().probability(10)).isEqualTo(1);
        assertThat(size.distribution().sd()).isZero();
        assertThat(size.meanDuration()).isCloseTo(2 * 7381.0 / 2520, EIGHT_DIGITS);
        assertThat(epidemic.deterministicFinalSize()).isEqualTo(10);
        assertThat(epidemic.deterministicPeak()).isEqualTo(10);
    }

    @Test
    void aMillionPeopleBelowTheThresholdAreABranchingProcess() {
        FinalSize size = new ClosedEpidemic(1_000_000, 0.5).finalSize();
        assertThat(size.distribution().mean()).isCloseTo(2, within(1e-4));
        assertThat(size.distribution().sd()).isCloseTo(Math.sqrt(6), within(1e-3));
        assertThat(size.meanDuration()).isCloseTo(2 * StrictMath.log(2), within(1e-4));
    }

    @Test
    void aMillionPeopleFarAboveItAreAllInfectedOrHardlyAny() {
        FinalSize size = new ClosedEpidemic(1_000_000, 900).finalSize();
        assertThat(size.distribution().probability(1_000_000)).isCloseTo(1 - 1.0 / 900, within(1e-8));
        assertThat(size.lostProbability()).isLessThan(1e-22);
    }

    @Test
    void aTinySpreadKeepsItsDigits() {
        // To first order, one more case arises with chance r0 S I / N.
        CountDistribution sizes =
                new ClosedEpidemic(2000, 1e-20, 1000, 0, 1).finalSize().distribution();
        assertThat(sizes.sd()).isCloseTo(Math.sqrt(500e-20), EIGHT_DIGITS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.99, 1, 1.0001, 20, 900})
    void theOutbreakProbabilityIsTheGamblersRuin(double r0) {
        ClosedEpidemic epidemic = new ClosedEpidemic(1000, r0);
        assertThat(epidemic.outbreakProbability(POSITIVE_INFINITY)).isCloseTo(Math.max(0, (r0 - 1) / r0), EIGHT_DIGITS);
        double sum =
                IntStream.range(0, 50).mapToDouble(n -> StrictMath.pow(r0, n)).sum();
        assertThat(epidemic.outbreakProbability(50)).isCloseTo(StrictMath.pow(r0, 49) / sum, EIGHT_DIGITS);
        assertThat(epidemic.outbreakProbability(1)).isEqualTo(1);
    }

    @Test
    void anInterruptedSweepStops() {
        ClosedEpidemic epidemic = new ClosedEpidemic(1000, 2);
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(epidemic::finalSize).isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }

    /** For each n, the sum over k ≤ n of C(S - k, n - k) P(k) (1 + r0 (S - n) / N)^(k + I) is C(S, n). */
    private static double[] ball(ClosedEpidemic epidemic) {
        int susceptible = epidemic.susceptible();
        BigDecimal perPair = new BigDecimal(epidemic.r0()).divide(BigDecimal.valueOf(epidemic.population()), DIGITS);
        BigDecimal[] probabilities = new BigDecimal[susceptible + 1];
        for (int n = 0; n <= susceptible; n++) {
            BigDecimal factor = BigDecimal.ONE.add(perPair.multiply(BigDecimal.valueOf(susceptible - n)));
            BigDecimal power = factor.pow(epidemic.initialInfected(), DIGITS);
            BigDecimal rest = choose(susceptible, n);
            for (int k = 0; k < n; k++) {
                rest = rest.subtract(
                        choose(susceptible - k, n - k)
                                .multiply(probabilities[k])
                                .multiply(power),
                        DIGITS);
                power = power.multiply(factor, DIGITS);
            }
            probabilities[n] = rest.divide(power, DIGITS);
        }
        return Arrays.stream(probabilities).mapToDouble(BigDecimal::doubleValue).toArray();
    }

    private static BigDecimal choose(int n, int k) {
        BigInteger ways = BigInteger.ONE;
        for (int taken = 1; taken <= k; taken++) {
            ways = ways.multiply(BigInteger.valueOf(n - k + taken)).divide(BigInteger.valueOf(taken));
        }
        return new BigDecimal(ways);
    }
}
