package org.episweep.solvers.inference.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.schemas.Status;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.ParameterSpace;
import org.junit.jupiter.api.Test;

class OptimizerTest {
    private static final Optimizer.Settings FIT = new Optimizer.Settings("log_likelihood", true, true, false, 8, 1);
    private static final Optimizer.Settings MINIMIZE = new Optimizer.Settings("cost", false, false, false, 8, 1);

    private static Objective objective(ToDoubleFunction<double[]> function) {
        return (vectors, seeds) -> Arrays.stream(vectors)
                .map(vector -> Evaluation.ok(function.applyAsDouble(vector)))
                .toList();
    }

    private static ParameterSpace box(int size, double low, double high) {
        return new ParameterSpace(IntStream.range(0, size)
                .mapToObj(i -> new ParameterSpace.Dimension("x" + i, low, high, false))
                .toList());
    }

    @Test
    void rosenbrocksValleyHasItsMinimumAtOneOne() {
        Optimizer.Optimum best = Optimizer.optimize(
                objective(x -> 100 * Math.pow(x[1] - x[0] * x[0], 2) + Math.pow(1 - x[0], 2)),
                box(2, -2, 3),
                MINIMIZE,
                0);
        assertThat(best.values()).containsExactly(new double[] {1, 1}, within(1e-5));
        assertThat(best.atBound()).isEmpty();
        assertThat(best.standardErrors()).isEmpty();
    }

    @Test
    void standardErrorsOfACorrelatedNormalAreItsMarginalDeviations() {
        // The means are 3 and 50, the standard deviations 0.2 and 5, and the correlation 0.9.
        Objective normal = objective(x -> {
            double a = (x[0] - 3) / 0.2;
            double b = (x[1] - 50) / 5;
            return -(a * a - 1.8 * a * b + b * b) / (2 * (1 - 0.81));
        });
        ParameterSpace space = new ParameterSpace(List.of(
                new ParameterSpace.Dimension("a", -10, 10, false), new ParameterSpace.Dimension("b", 0.1, 1e4, true)));
        Optimizer.Optimum best = Optimizer.optimize(normal, space, FIT, 0);
        assertThat(best.values()).containsExactly(new double[] {3, 50}, within(1e-4));
        assertThat(best.standardErrors()).containsExactly(new double[] {0.2, 5}, within(1e-4));
        assertThat(best.startsAgreeing()).isEqualTo(8);
    }

    @Test
    void anUnknownOnABoundOrARidgeHasNoStandardError() {
        Optimizer.Optimum best = Optimizer.optimize(
                objective(x -> x[0] - Math.pow(x[1] + x[2] - 4, 2) - Math.pow(x[3] - 2, 2) / (2 * 0.09)),
                box(4, 0, 5),
                FIT,
                0);
        assertThat(best.values()[0]).isEqualTo(5);
        assertThat(best.atBound()).contains("x0").doesNotContain("x3");
        assertThat(best.values()[1] + best.values()[2]).isCloseTo(4, within(1e-4));
        assertThat(Arrays.stream(best.standardErrors(), 0, 3).boxed()).allMatch(error -> error.isNaN());
        assertThat(best.standardErrors()[3]).isCloseTo(0.3, within(1e-6));
    }

    @Test
    void aKinkInOneDimensionIsFound() {
        assertThat(Optimizer.optimize(objective(x -> Math.abs(x[0] - 0.7)), box(1, 0, 2), MINIMIZE, 0)
                        .values()[0])
                .isCloseTo(0.7, within(1e-6));
    }

    @Test
    void aBatchMayBeEvaluatedInAnyOrderAndEveryEvaluationHasThePointsSeed() {
        ToDoubleFunction<double[]> function = x -> -Math.pow(x[0] - 1, 2) - Math.pow(x[0] * x[1] - 2, 2);
        Set<Long> seen = new HashSet<>();
        List<Integer> batchSizes = new ArrayList<>();
        Objective backwards = (vectors, seeds) -> {
            Arrays.stream(seeds).forEach(seen::add);
            batchSizes.add(vectors.length);
            Evaluation[] results = new Evaluation[vectors.length];
            for (int i = vectors.length - 1; i >= 0; i--) {
                results[i] = Evaluation.ok(function.applyAsDouble(vectors[i]));
            }
            return List.of(results);
        };
        assertThat(Optimizer.optimize(backwards, box(2, 0, 5), FIT, 42))
                .usingRecursiveComparison()
                .isEqualTo(Optimizer.optimize(objective(function), box(2, 0, 5), FIT, 42));
        assertThat(seen).containsExactly(42L);
        assertThat(batchSizes).anyMatch(size -> size > 1);
    }

    @Test
    void withNoUsableEvaluationTheSearchReportsTheLast() {
        Objective invalid = (vectors, seeds) ->
                Collections.nCopies(vectors.length, new Evaluation(Double.NaN, Status.INVALID, "x is odd"));
        assertThatThrownBy(() -> Optimizer.optimize(invalid, box(2, 0, 1), FIT, 0))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContainingAll("trials within the bounds", "x is odd");
        assertThatThrownBy(() -> Optimizer.optimize(objective(x -> Double.NEGATIVE_INFINITY), box(2, 0, 1), FIT, 0))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("log_likelihood was -inf");
    }

    @Test
    void boundsMustBeFiniteOrderedAndPositiveOnALogScale() {
        for (ParameterSpace.Dimension bad : List.of(
                new ParameterSpace.Dimension("x", 1, 1, false),
                new ParameterSpace.Dimension("x", 0, 1, true),
                new ParameterSpace.Dimension("x", 0, Double.POSITIVE_INFINITY, false))) {
            assertThatThrownBy(() -> Optimizer.optimize(objective(x -> 0), new ParameterSpace(List.of(bad)), FIT, 0))
                    .isInstanceOf(InvalidPointException.class)
                    .hasMessageStartingWith("for x, between is");
        }
    }
}
