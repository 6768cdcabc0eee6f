package org.episweep.solvers.numerics.quadrature;

import static java.lang.StrictMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GaussTest {
    private static double[] atNodes(DoubleUnaryOperator function) {
        return IntStream.range(0, GaussPanel.SIZE)
                .mapToDouble(GaussPanel::node)
                .map(function)
                .toArray();
    }

    @Test
    void aPanelIntegratesPolynomialsUpToDegreeFifteen() {
        IntStream.rangeClosed(0, 15)
                .forEach(degree -> assertThat(GaussPanel.integral(atNodes(x -> pow(x, degree))))
                        .isCloseTo(1.0 / (degree + 1), within(1e-15)));
        assertThat(IntStream.range(0, GaussPanel.SIZE)
                        .mapToDouble(GaussPanel::weight)
                        .sum())
                .isCloseTo(1, within(1e-15));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 5, 7})
    void partialIntegralsAreExactUpToDegreeSeven(int degree) {
        for (int node = 0; node < GaussPanel.SIZE; node++) {
            assertThat(GaussPanel.integralTo(node, atNodes(x -> pow(x, degree))))
                    .isCloseTo(pow(GaussPanel.node(node), degree + 1) / (degree + 1), within(1e-15));
        }
    }

    /** In shifted Legendre polynomials, x^n has the coefficient (2k + 1) n!^2 / ((n - k)! (n + k + 1)!) at degree k. */
    @Test
    void theErrorIndicatorAddsTheTwoHighestCoefficients() {
        assertThat(GaussPanel.unresolved(atNodes(x -> pow(x, 5)))).isLessThan(1e-14);
        assertThat(GaussPanel.unresolved(atNodes(x -> -pow(x, 7)))).isCloseTo(1.0 / 3432 + 1.0 / 264, within(1e-14));
    }

    @Test
    void aRuleScalesToItsSpan() {
        double[] sum = {0};
        GaussRule.THREE.over(1, 3, (node, weight) -> sum[0] += weight * pow(node, 5));
        assertThat(sum[0]).isCloseTo((729 - 1) / 6.0, within(1e-12));
    }
}
