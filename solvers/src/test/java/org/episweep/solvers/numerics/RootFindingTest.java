package org.episweep.solvers.numerics;

import static java.lang.StrictMath.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import org.episweep.solvers.SolveFailedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RootFindingTest {
    /** The solution of x = exp(-x), which is Lambert's W at 1. */
    private static final double OMEGA = 0.5671432904097838;

    @Test
    void aFixedPointHasAllItsDigitsAfterAFewTrials() {
        int[] trials = {0};
        double root = FixedPoint.of(
                x -> {
                    trials[0]++;
                    return exp(-x);
                },
                "omega");
        assertThat(root).isCloseTo(OMEGA, within(3e-16));
        assertThat(trials[0]).isLessThan(10);
    }

    /** The equation x = c / (1 + k x) is a quadratic. A large k makes the secant method overshoot. */
    @ParameterizedTest
    @CsvSource({"1, 1", "1e-6, 3", "1e8, 1", "5, 1e6", "1e4, 1e4"})
    void aFixedPointMatchesAQuadraticsRoot(double c, double k) {
        assertThat(FixedPoint.of(x -> c / (1 + k * x), "x"))
                .isCloseTo(2 * c / (1 + Math.sqrt(1 + 4 * k * c)), withinPercentage(1e-11));
    }

    @Test
    void aFixedPointIsZeroIfTheFunctionStartsAtOrBelowZero() {
        assertThat(FixedPoint.of(x -> -1 - x, "x")).isZero();
        assertThat(FixedPoint.of(x -> 1e-16 - x, "x")).isZero();
    }

    @Test
    void brentsMethodFindsTheRootOfATinyFunction() {
        assertThat(Roots.between(x -> 1e-40 * (exp(-x) - x), 0, 1, Roots.Tolerance.FULL, "omega"))
                .isCloseTo(OMEGA, within(2e-15));
    }

    @Test
    void aFailedSearchSaysWhatWasSought() {
        assertThatThrownBy(() -> Roots.between(x -> 1 + x, 0, 1, Roots.Tolerance.FULL, "R0"))
                .isInstanceOf(SolveFailedException.class)
                .hasMessage("the search for R0 found no root between 0 and 1");
        assertThatThrownBy(() -> Roots.between(x -> Double.NaN, 0, 1, Roots.Tolerance.FULL, "R0"))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("undefined value");
        assertThatThrownBy(() -> FixedPoint.of(x -> x == 0 ? 1 : Double.NaN, "R0"))
                .isInstanceOf(SolveFailedException.class)
                .hasMessage("the search for R0 did not converge");
    }

    /** The function is almost a step down to 0, on which the secant method alone does not converge. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1, 1e6})
    void bisectionRescuesTheSecantMethod(double scale) {
        assertThat(FixedPoint.of(x -> 7 * scale / (1 + 6 * exp(300 * (x / scale - 1))), "x"))
                .isCloseTo(scale, withinPercentage(1e-12));
    }

    @Test
    void aBracketNarrowsFromEitherSide() {
        Bracket bracket = Bracket.unbounded();
        bracket.narrow(2, true);
        bracket.narrow(8, false);
        assertThat(new double[] {bracket.middle(), bracket.width(), bracket.high()})
                .containsExactly(5, 6, 8);
        assertThat(DoubleStream.of(1, 2, 5, 8, 9).filter(bracket::surrounds)).containsExactly(5.0);
        assertThat(DoubleStream.of(1, 2, 5, 8, 9).filter(bracket::contains)).containsExactly(2.0, 5.0, 8.0);
    }
}
