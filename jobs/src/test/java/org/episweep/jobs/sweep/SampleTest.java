package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.episweep.jobs.Sweeps.numbers;
import static org.episweep.jobs.Sweeps.toy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleTest {
    private static final String UNIT = "{distribution: uniform, min: 0, max: 1}";

    private static Sweep square(String method, long size) {
        return toy(
                "parameters: {x: " + UNIT + ", scale_factor: " + UNIT + "}",
                "sample: {method: " + method + ", size: " + size + "}");
    }

    @Property(seed = "3", tries = 40)
    void aLatinHypercubeHasOneDrawInEachStratum(@ForAll @IntRange(min = 1, max = 700) int size) {
        for (String name : List.of("x", "scale_factor")) {
            assertThat(Arrays.stream(numbers(square("latin-hypercube", size), name))
                            .mapToInt(value -> (int) (value * size))
                            .sorted())
                    .isEqualTo(IntStream.range(0, size).boxed().toList());
        }
    }

    @Test
    void sobolPointsFillEveryCellOnceAndAvoidZero() {
        double[] x = numbers(square("sobol", 256), "x");
        double[] y = numbers(square("sobol", 256), "scale_factor");
        assertThat(IntStream.range(0, 256).map(i -> 16 * (int) (16 * x[i]) + (int) (16 * y[i])))
                .doesNotHaveDuplicates();
        assertThat(Arrays.stream(x)).allMatch(value -> value > 0 && value < 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sobol", "latin-hypercube", "random", "saltelli"})
    void aDrawDependsOnlyOnItsIndex(String method) {
        Sweep sweep = square(method, 50);
        double[] inOrder = numbers(sweep, "x");
        PointSolver backwards = new PointSolver(sweep);
        for (int id = inOrder.length - 1; id >= 0; id--) {
            backwards.moveTo(id);
            assertThat(backwards.number(backwards.slot("x"))).isEqualTo(inOrder[id]);
        }
        PointSolver huge = new PointSolver(square(method, 100_000_000));
        huge.solve(99_999_999);
        assertThat(huge.number(huge.slot("x"))).isStrictlyBetween(0.0, 1.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sobol", "latin-hypercube", "random"})
    void parametersAreUncorrelated(String method) {
        double[] x = numbers(square(method, 10_000), "x");
        double[] y = numbers(square(method, 10_000), "scale_factor");
        assertThat(12
                        * IntStream.range(0, x.length)
                                .mapToDouble(i -> (x[i] - 0.5) * (y[i] - 0.5))
                                .average()
                                .orElseThrow())
                .isCloseTo(0, within(0.04));
    }

    @Test
    void saltelliBlocksMixTheirFirstTwoRows() {
        double[] x = numbers(square("saltelli", 8), "x");
        double[] y = numbers(square("saltelli", 8), "scale_factor");
        assertThat(x).hasSize(8 * 4);
        for (int a = 0; a < x.length; a += 4) {
            assertThat(List.of(x[a + 2], y[a + 2], x[a + 3], y[a + 3])).containsExactly(x[a + 1], y[a], x[a], y[a + 1]);
        }
    }

    @Test
    void everyGridPointGetsTheSameDraws() {
        double[] x =
                numbers(toy("parameters: {x: " + UNIT + ", terms: [1, 2]}", "sample: {method: random, size: 5}"), "x");
        assertThat(Arrays.copyOfRange(x, 5, 10)).containsExactly(Arrays.copyOf(x, 5));
    }

    /** The means and standard deviations are the distributions' closed forms. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uniform, min: 2, max: 8               | 5        | 1.732051
            log-uniform, min: 1, max: 100         | 21.49758 | 24.96962
            triangular, min: 0, mode: 1, max: 5   | 2        | 1.080123
            normal, mean: -3, sd: 2               | -3       | 2
            lognormal, mean: 4, sd: 1.5           | 4        | 1.5
            lognormal, meanlog: 0, sdlog: 0.5     | 1.133148 | 0.603901
            gamma, shape: 0.3, mean: 2            | 2        | 3.651484
            gamma, shape: 10000, mean: 2          | 2        | 0.02
            exponential, mean: 3                  | 3        | 3
            beta, alpha: 2, beta: 6               | 0.25     | 0.144338
            beta, alpha: 0.2, beta: 0.1           | 0.666667 | 0.413449
            """)
    void drawsHaveTheirDistributionsMoments(String distribution, double mean, double sd) {
        double[] draws = numbers(
                toy(
                        "parameters: {x: 1, scale_factor: {distribution: " + distribution + "}}",
                        "sample: {method: sobol, size: 8192}"),
                "scale_factor");
        assertThat(Arrays.stream(draws).average().orElseThrow()).isCloseTo(mean, within(2e-3 * sd));
        assertThat(Math.sqrt(Arrays.stream(draws)
                        .map(value -> (value - mean) * (value - mean))
                        .average()
                        .orElseThrow()))
                .isCloseTo(sd, withinPercentage(1));
    }
}
