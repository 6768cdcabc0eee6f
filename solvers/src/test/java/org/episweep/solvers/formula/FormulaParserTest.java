package org.episweep.solvers.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaParserTest {
    private static final Location HERE = new Location("f.yaml", 3);

    private static double value(String text) {
        return Formula.parse(text, HERE).bind(name -> 0).at(new double[] {3});
    }

    /** The values are R's, with x = 3. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1/2                             | 0.5
            -2^2                            | -4
            2^3^2                           | 512
            2**-1                           | 0.5
            8 / 4 / 2 - 1 - 1               | -1
            1 + 2 * x ^ 2                   | 19
            5 − 2 × x                       | -1
            1e-3 + .5 + 2.                  | 2.501
            mod(-1, x)                      | 2
            mod(1, -x)                      | -2
            round(2.5) + round(-3.5)        | -2
            floor(-0.5) + abs(-x)           | 2
            min(x, 2, 5) + max(1, x)        | 5
            log10(1000) + log(exp(0))       | 3
            sqrt(16) + cos(pi) + tanh(inf)  | 4
            not x = 2 and x == 3            | 1
            1 or 1 and 0                    | 1
            x != 3 or x <= 2 or x > 3       | 0
            if(x >= 3, -.inf, 0/0)          | -Infinity
            0/0 > 1                         | NaN
            if(0/0, 1, 2)                   | NaN
            0/0 > 1 or 1                    | 1
            """)
    void hasThisValue(String text, double expected) {
        assertThat(Double.valueOf(value(text))).isEqualTo(Double.valueOf(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 x                | expected an operator but found "x"
            (1 + 2             | expected ")" but found the end
            1 < x < 2          | comparisons cannot be chained
            sqr(2)             | did you mean "sqrt"?
            log(2, 10)         | log takes 1 argument, not 2
            1e999              | too large
            mix(a)             | mix takes 2 arguments, not 1
            new(a, b, c)       | new takes 1 argument or more, up to 2, not 3
            ifelse(x, 1, 2)    | write if(test, a, b) for ifelse
            np.exp(x)          | write a function without np. in front of it
            5 %                | write a share such as 0.05
            steps([0, 1], [2]) | 2 times but 1 value
            """)
    void isRefused(String text, String message) {
        assertThatThrownBy(() -> value(text))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("f.yaml:3: ")
                .hasMessageContaining(message);
    }

    @Test
    void sizeIsLimitedBeforeTheStackIs() {
        for (String text : List.of(
                "(".repeat(9000),
                "-".repeat(9000) + "1",
                "1" + "+1".repeat(9000),
                "2" + "^2".repeat(9000),
                "1".repeat(30_000))) {
            assertThatThrownBy(() -> value(text))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("limit");
        }
        assertThat(value("1" + "+1".repeat(400))).isEqualTo(401);
    }

    @Property(seed = "6")
    void aPrintedFormulaParsesBackToItself(@ForAll("formulas") Formula formula) {
        assertThat(Formula.parse(formula.toString(), HERE)).isEqualTo(formula);
    }

    @Property(seed = "7", tries = 5000)
    void anyTextGivesAFormulaOrOneClearLine(@ForAll("jumbles") String text) {
        try {
            Formula formula = Formula.parse(text, HERE);
            assertThat(Formula.parse(formula.toString(), HERE)).isEqualTo(formula);
        } catch (InputException refusal) {
            assertThat(refusal.getMessage())
                    .startsWith("f.yaml:3: in the formula")
                    .hasLineCount(1);
        }
    }

    @Provide
    Arbitrary<Formula> formulas() {
        Arbitrary<Formula> leaves = Arbitraries.oneOf(
                Arbitraries.doubles().between(0, 1e20).ofScale(12).map(Formula.Constant::new),
                Arbitraries.of("x", "β_1", "e", "exp").map(Formula.Name::new));
        return Arbitraries.recursive(
                () -> leaves,
                parts -> Arbitraries.of(Operator.class)
                        .flatMap(operator ->
                                parts.list().ofSize(operator.arity()).map(list -> new Formula.Apply(operator, list))),
                0,
                4);
    }

    @Provide
    Arbitrary<String> jumbles() {
        Arbitrary<String> tokens = Arbitraries.of(
                "1", ".", "e", "x", " ", "+", "-", "*", "^", "(", ")", "[", "]", ",", "<", "=", "min(", "if(",
                "steps([", " not ", " or ", "inf");
        return Arbitraries.oneOf(
                tokens.list().ofMaxSize(8).map(list -> String.join("", list)),
                Arbitraries.strings().all().ofMaxLength(12));
    }
}
