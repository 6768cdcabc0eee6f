package org.episweep.solvers.formula.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.ScalarTerms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rewrites, branches and limits of scalar terms, against values worked out by hand. */
class ScalarTermsTest {
    private final Terms terms = new Terms(Location.of("test"));

    private Term term(String text) {
        return ScalarTerms.parse(terms, text);
    }

    private static double value(Term term, double x, double y) {
        return new Program(List.of(term)).bind(new double[] {3}).interpret(0, new double[] {x, y})[0];
    }

    /** Each formula is its slope times x to first order, and would give exactly 0 if it were computed as written. */
    @ParameterizedTest
    @CsvSource({
        "1 - exp(-p * x), 3",
        "exp(p * x) - 1, 3",
        "log(1 + x), 1",
        "log(x + 1), 1",
        "log(1 - x), -1",
        "1 - (1 - x)^p, 3",
        "(1 + x)^p - 1, 3"
    })
    void aTinyPrevalenceKeepsItsDigits(String text, double slope) {
        assertThat(value(term(text), 1e-20, 0)).isCloseTo(slope * 1e-20, withinPercentage(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0 * (0 / 0) | NaN",
                "x + 0 / 0 | NaN",
                "if(0 / 0, x, y) | NaN",
                "0 - x | -2",
                "x^1 / 1 - 0 | 2",
                "1 - (1 - x)^p | 2",
                "x or 0 / 0 | 1"
            })
    void simplifyingKeepsTheValue(String text, double expected) {
        assertThat(Double.valueOf(value(term(text), 2, 5))).isEqualTo(Double.valueOf(expected));
    }

    @Test
    void theShareOfAnEmptyGroupIsZero() {
        assertThat(value(terms.share(term("x"), term("y")), 0, 0)).isZero();
        assertThat(value(terms.share(term("x"), term("0")), 0, 0)).isZero();
        assertThat(value(terms.share(term("x"), term("4")), 2, 0)).isEqualTo(0.5);
        assertThat(value(terms.share(term("0"), term("y")), 2, 0)).isZero();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "if(x > 0, p * x, 0) | true | 3",
                "if(x > 0, p * x, 0) | false | 0",
                "if(x <= 0, 0, p * x) | false | 0",
                "if(x < 0, 0, p * x) | false | 3",
                "max(0, p * x) * y | true | 15",
                "(1 - exp(-p * x)) * y | true | 15",
                "log(1 + p * x) | true | 3",
                "x^0 + x^2 | true | 0"
            })
    void aDerivativeAtZeroCanBeTakenFromAbove(String text, boolean fromAbove, double expected) {
        Term x = term("x");
        List<Term> slopes = new Derivatives(terms, List.of(term(text))).along(Map.of(x, term("1")));
        assertThat(value(Derivatives.atZero(terms, slopes, x::equals, fromAbove).get(0), 7, 5))
                .isEqualTo(expected);
    }

    /** With y = 2, each formula switches branch between x = 1.9 and x = 2.1, and not between 2.1 and 2.3. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "x < y",
                "min(x, y)",
                "max(x, y)",
                "abs(x - y)",
                "floor(x)",
                "round(x + 0.5)",
                "mod(x, y)",
                "if(max(0, x - y), 1, 2)"
            })
    void theBranchIndicatorChangesOnlyAtASwitch(String text) {
        Term term = term(text);
        assertThat(term.jumps() != term.bends()).isTrue();
        Term side = Branches.side(terms, term).orElseThrow();
        assertThat(value(side, 2.1, 2)).isEqualTo(value(side, 2.3, 2)).isNotEqualTo(value(side, 1.9, 2));
    }

    @Test
    void smoothTermsHaveNoBranches() {
        assertThat(Stream.of("x * y", "exp(x)", "x", "if(x < y, x, y)", "if(p, x, y)")
                        .map(this::term))
                .allMatch(term -> Branches.side(terms, term).isEmpty());
    }

    @Test
    void onlySomeTermsChangeContinuouslyWithTime() {
        List<Term> continuous =
                Stream.of("sin(t)", "mod(t, 7)", "x < t").map(this::term).toList();
        List<Term> others =
                Stream.of("2 * floor(t)", "t > 3", "x * p").map(this::term).toList();
        assertThat(Branches.gliding(
                        Stream.concat(continuous.stream(), others.stream()).toList()))
                .containsAll(continuous)
                .doesNotContainAnyElementsOf(others);
    }
}
