package org.episweep.solvers.numerics.random;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogMassTest {
    private static final int[] COUNTS = {0, 1, 2, 7, 14, 15, 16, 40, 300};

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 0.7, 12, 35, 280})
    void poissonMatchesHipparchus(double mean) {
        for (int count : COUNTS) {
            assertClose(LogMass.poisson(count, mean), new PoissonDistribution(mean).logProbability(count));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 0.3, 0.5, 0.98})
    void binomialMatchesHipparchus(double chance) {
        for (int successes : COUNTS) {
            for (int failures : new int[] {0, 1, 20, 500}) {
                assertClose(
                        LogMass.binomial(successes, failures, chance, 1 - chance),
                        new BinomialDistribution(successes + failures, chance).logProbability(successes));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0.1", "3, 1", "20, 2.5", "250, 40"})
    void negativeBinomialMatchesItsDefinition(double mean, double dispersion) {
        for (int count : COUNTS) {
            double coefficient =
                    Gamma.logGamma(count + dispersion) - Gamma.logGamma(dispersion) - Gamma.logGamma(count + 1);
            assertThat(LogMass.negativeBinomial(count, mean, dispersion))
                    .isCloseTo(
                            coefficient
                                    + dispersion * log(dispersion / (dispersion + mean))
                                    + count * log(mean / (dispersion + mean)),
                            within(2e-12));
        }
    }

    /** The logarithm of an exact factorial tests every term of the series for the error of Stirling's formula. */
    @Test
    void theSeriesIsAccurateWhereItTakesOver() {
        double fifteenFactorial = 1_307_674_368_000.0;
        assertThat(LogMass.poisson(15, 15)).isCloseTo(log(pow(15, 15) / fifteenFactorial * exp(-15)), within(2e-15));
    }

    /** At its mean n, the Poisson mass tends to exp(-1 / 12n) / sqrt(2 pi n). One standard deviation away, its logarithm is 1/2 less. */
    @Test
    void hugeCountsKeepTheirDigits() {
        double atMean = -log(2 * Math.PI * 1e14) / 2;
        assertThat(LogMass.poisson(1e14, 1e14)).isCloseTo(atMean, within(1e-13));
        assertThat(LogMass.poisson(1e14 + 1e7, 1e14)).isCloseTo(atMean - 0.5, within(1e-7));
        assertThat(LogMass.binomial(0, 1e20, 1e-20, 1)).isCloseTo(-1, within(1e-15));
        assertThat(LogMass.binomial(1e20, 0, 1, 1e-20)).isCloseTo(-1, within(1e-15));
    }

    @Test
    void limitingCasesAreExact() {
        assertClose(LogMass.negativeBinomial(3, 2, Double.POSITIVE_INFINITY), log(8.0 / 6) - 2);
        assertClose(LogMass.negativeBinomial(3, 2, 1e15), log(8.0 / 6) - 2);
        assertThat(LogMass.negativeBinomial(0, 0, 2)).isZero();
        assertThat(LogMass.negativeBinomial(1, 0, 2)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(LogMass.binomial(0, 0, 0, 1)).isZero();
        assertThat(LogMass.binomial(1, 1, 0, 1)).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    private static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(1e-13 * (1 + Math.abs(expected))));
    }
}
