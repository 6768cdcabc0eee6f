package org.episweep.solvers.inference.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.ParameterSpace;
import org.junit.jupiter.api.Test;

class RootSearchTest {
    private static double root(DoubleUnaryOperator left, double low, double high) {
        return new RootSearch(new Formula.Name("y"), new Formula.Constant(2), false)
                .find(
                        new ParameterSpace.Dimension("x", low, high, false),
                        x -> new RootSearch.Sides(x, left.applyAsDouble(x), 2));
    }

    @Test
    void findsARootInsideTheBoundsOrOnOne() {
        assertThat(root(x -> x * x, 0, 10)).isCloseTo(Math.sqrt(2), within(1e-11));
        assertThat(root(x -> -Math.log(x), 0, 1)).isCloseTo(Math.exp(-2), within(1e-12));
        assertThat(root(x -> x, 2, 3)).isEqualTo(2);
        assertThat(root(x -> x, 1, 2)).isEqualTo(2);
    }

    @Test
    void whatIsNotOneTrueRootFails() {
        assertFails(x -> x + 5, "no sign change: y is 5 at x = 0 and y is 9 at x = 4");
        assertFails(x -> x < 1.3 ? 1 : 3, "the sides jump past each other");
        assertFails(x -> 2 + 1 / (x - 1.3), "the sides jump past each other");
        assertFails(x -> Math.max(2, x), "holds all along a stretch from x = 0");
        assertFails(x -> Math.min(x + 1, Math.max(2, x - 1)), "holds all along a stretch around");
    }

    private static void assertFails(DoubleUnaryOperator left, String message) {
        assertThatThrownBy(() -> root(left, 0, 4))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining(message);
    }
}
