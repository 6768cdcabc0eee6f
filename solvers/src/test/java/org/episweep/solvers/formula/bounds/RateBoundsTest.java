package org.episweep.solvers.formula.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.episweep.schemas.Location;
import org.episweep.solvers.formula.Formula;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shapes of formulas in t from t = 2 to t = 6, where the parameter p is 3. */
class RateBoundsTest {
    private static SpanShape shape(String text) {
        return RateBounds.of(Formula.parse(text, Location.of("test")), name -> 0)
                .over(new double[] {3}, 2, 6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t > p",
                "not t > p",
                "if(t < p, 1, 2)",
                "abs(2 * t - 6)",
                "max(t, p)",
                "min(-t, -p)",
                "t / 3 >= 1",
                "floor((t + 1) / 4)",
                "round(t / 6)",
                "mod(t + 2, 5)",
                "t > p and t < 9",
                "t > p or t < 1",
                "exp(-t) * (t > p) * (t < 5)"
            })
    void theFirstBreakOfAStraightLineIsPlacedExactly(String text) {
        assertThat(shape(text).cut()).isCloseTo(0.25, within(1e-15));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "t > 2 | 1 | 1",
                "t < 2 | 0 | 0",
                "t < 6 | 1 | 1",
                "floor(t / 6) | 0 | 0",
                "max(t, 1) | 2 | 6",
                "min(t, 1) | 1 | 1",
                "abs(1 - t) | 1 | 5",
                "if(p > 4, 1, t) | 2 | 6",
                "if(t > 1, -t, 0) | -2 | -6",
                "2 * t^1 + t^0 | 5 | 13",
                "round(t / 8 + 0.25) | 1 | 1",
                "mod(t + 7, 7) | 2 | 6",
                "p * t / 2 - t | 1 | 3",
                "sqrt(p + 1) | 2 | 2",
                "tanh(30 * t) | 1 | 1"
            })
    void aStraightLineIsRecognised(String text, double start, double end) {
        SpanShape shape = shape(text);
        assertThat(new double[] {shape.start(), shape.end()}).containsExactly(new double[] {start, end}, within(1e-15));
        assertThat(shape.cut()).isInfinite();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t * t",
                "1 / t",
                "t^2",
                "t^-1",
                "t^0.5",
                "2^t",
                "exp(-t)",
                "exp(-30 * t)",
                "tanh(t / 2)",
                "sin(t)",
                "log(t)",
                "(t - 9)^3"
            })
    void aGentleCurveIsNeitherALineNorRough(String text) {
        SpanShape shape = shape(text);
        assertThat(shape.isLine() || shape.rough()).isFalse();
        assertThat(shape.cut()).isInfinite();
        Formula formula = Formula.parse(text, Location.of("test"));
        for (double t = 2; t <= 6; t++) {
            assertThat(formula.bind(name -> 0).at(new double[] {t}))
                    .isBetween(shape.low() - 1e-13, shape.high() + 1e-13);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exp(-100 * (t - p)^2)",
                "tanh(50 * (t - p))",
                "sin(9 * t)",
                "1 / (0.01 + (t - p)^2)",
                "(t - 1.99)^-1",
                "t * t > 9",
                "max(t * t, 9)",
                "tan(t)",
                "log(-t)",
                "(-t)^0.5",
                "(-t)^t",
                "9^t",
                "1 + sin(9 * t)"
            })
    void aPossiblePulseOrHiddenBreakIsRough(String text) {
        assertThat(shape(text).rough()).isTrue();
    }
}
