package org.episweep.solvers.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private static final Location HERE = Location.of("test");

    private static Formula parse(String text) {
        return Formula.parse(text, HERE);
    }

    @Test
    void namesAreFoundInsideEveryKindOfFormula() {
        assertThat(parse("b * sum(I * (age = 'old')) + steps([0, s], [b, c])").names())
                .containsExactly("b", "I", "age", "s", "c");
        assertThat(Stream.of("beta_1", "pi", "1x", "a b").filter(Formula::isName))
                .containsExactly("beta_1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "1 + peak(I) | peak",
                "steps([0], [1]) | steps",
                "2 * interpolate([0], [1]) | interpolate",
                "age = 'old' | \"old\""
            })
    void whatOnlyAModelCanEvaluateIsNamed(String text, String function) {
        assertThat(parse(text).modelFunction()).contains(function);
        assertThat(parse(text).constant()).isNaN();
    }

    @Test
    void trueAndFalseAreNumbersUnlessDeclared() {
        assertThat(parse("5 * TRUE + false + 2").constant()).isEqualTo(7);
        assertThat(parse("true + x").constant()).isNaN();
        assertThat(parse("true + False").withTruths("true"::equals)).isEqualTo(parse("true + 0"));
    }

    @Test
    void numeralsAreReadAsWritten() {
        assertThat(Stream.of("\u22122.5e1", "-Inf", ".inf", "+.5")
                        .map(text -> Numerals.parse(text).orElseThrow()))
                .containsExactly(-25.0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0.5);
        assertThat(Stream.of("1e999", "1d", "NaN", ""))
                .allMatch(text -> Numerals.parse(text).isEmpty());
    }

    @Test
    void aShareDiffersFromAQuotientOnlyForZeroOverZero() {
        assertThat(new double[] {Operator.share(0, 0), Operator.share(0, 2), Operator.share(3, 2), Operator.share(3, 0)
                })
                .containsExactly(0, 0, 1.5, Double.POSITIVE_INFINITY);
        assertThat(1 / Operator.mod(-4, 2))
                .as("a remainder of zero has no minus sign")
                .isPositive();
    }

    @Test
    void definitionsAreOrderedAndCyclesAreShown() {
        assertThat(Dependencies.inOrder(Map.of("a", Set.of("b", "x"), "b", Set.of("c"), "c", Set.of()), name -> HERE))
                .containsExactly("c", "b", "a");
        assertThatThrownBy(() -> Dependencies.inOrder(Map.of("a", Set.of("a")), name -> HERE))
                .hasMessageContaining("circular definition: a -> a;");
    }
}
