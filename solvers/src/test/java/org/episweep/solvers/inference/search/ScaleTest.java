package org.episweep.solvers.inference.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.ParameterSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A search must not depend on the units of its unknowns, or on how generous their bounds are. */
class ScaleTest {
    private static final Optimizer.Settings FIT = new Optimizer.Settings("log_likelihood", true, true, false, 8, 1);

    private static Objective objective(ToDoubleFunction<double[]> function) {
        return (vectors, seeds) -> Arrays.stream(vectors)
                .map(vector -> Evaluation.ok(function.applyAsDouble(vector)))
                .toList();
    }

    /** The cases reported in one week of a logistic epidemic, given its growth rate, first share and size. */
    private static double expectedCases(double[] truth, int week) {
        DoubleUnaryOperator share = time -> 1 / (1 + (1 / truth[1] - 1) * Math.exp(-truth[0] * time));
        return 0.5 + truth[2] * (share.applyAsDouble(week) - share.applyAsDouble(week - 1));
    }

    /** The Poisson deviance against counts that equal their expected values, which is greatest, at 0, for the truth. */
    private static double logLikelihood(double[] values, double[] truth) {
        return IntStream.rangeClosed(1, 20)
                .mapToDouble(week -> {
                    double seen = expectedCases(truth, week);
                    double mean = expectedCases(values, week);
                    return seen * Math.log(mean / seen) + seen - mean;
                })
                .sum();
    }

    @Test
    void rescaledAndWidenedFitsFindTheSameMaximumOrFail() {
        Random random = new Random(1);
        int rounds = 90;
        int found = 0;
        for (int round = 0; round < rounds; round++) {
            double[] truth = {
                random.nextDouble(0.5, 1.2), Math.exp(random.nextDouble(-9, -5)), random.nextDouble(1e3, 1e5)
            };
            int size = 1 + round % 3;
            double[] units = random.doubles(size, -9, 9)
                    .map(power -> Math.pow(10, power))
                    .toArray();
            List<ParameterSpace.Dimension> unknowns = new ArrayList<>();
            for (int i = 0; i < size; i++) {
                double value = truth[i] * units[i];
                double widening = 2 * Math.pow(10, random.nextDouble(9));
                int form = random.nextInt(4);
                double low = form == 0 ? 0 : form == 1 ? -value * widening : value / widening;
                unknowns.add(new ParameterSpace.Dimension("x" + i, low, value * widening, form == 3));
            }
            Objective fit = objective(scaled -> {
                double[] values = truth.clone();
                IntStream.range(0, size).forEach(i -> values[i] = scaled[i] / units[i]);
                return Arrays.stream(values).allMatch(value -> value >= 0) && values[1] <= 1
                        ? logLikelihood(values, truth)
                        : Double.NaN;
            });
            try {
                Optimizer.Optimum best = Optimizer.optimize(fit, new ParameterSpace(unknowns), FIT, 0);
                for (int i = 0; i < size; i++) {
                    assertThat(best.values()[i] / units[i] / truth[i])
                            .as("round %d, %s", round, unknowns)
                            .isCloseTo(1, within(1e-5));
                    assertThat(best.standardErrors()[i]).isPositive();
                }
                found++;
            } catch (SolveFailedException refused) {
                assertThat(refused).hasMessageContaining("bounds");
            }
        }
        assertThat(found).isGreaterThan(rounds * 9 / 10);
    }

    @ParameterizedTest
    @CsvSource({"3e-12, 1e-13, 0, 1", "0.999999999, 1e-10, 0, 1", "1000, 1e-3, -1e12, 1e12", "-2e-7, 1e-8, -5, 1"})
    void aNarrowPeakHasItsMeanAndStandardError(double mean, double sd, double low, double high) {
        Optimizer.Optimum best = Optimizer.optimize(
                objective(x -> -Math.pow((x[0] - mean) / sd, 2) / 2 - Math.pow(x[1] - 2, 2) / 2),
                new ParameterSpace(List.of(
                        new ParameterSpace.Dimension("x", low, high, false),
                        new ParameterSpace.Dimension("y", -9, 9, false))),
                FIT,
                0);
        assertThat(best.values()[0]).isCloseTo(mean, within(1e-3 * sd));
        assertThat(best.standardErrors()[0]).isCloseTo(sd, within(1e-3 * sd));
        assertThat(best.values()[1]).isCloseTo(2, within(1e-3));
        assertThat(best.atBound()).isEmpty();
    }

    @Test
    void aSumOfSquaresReachesItsTinyZero() {
        Optimizer.Optimum best = Optimizer.optimize(
                objective(x -> Math.pow(x[0] - 3e-11, 2)),
                new ParameterSpace(List.of(new ParameterSpace.Dimension("x", 0, 1, false))),
                new Optimizer.Settings("cost", false, false, false, 8, 1),
                0);
        assertThat(best.values()[0]).isCloseTo(3e-11, within(1e-16));
    }

    @Test
    void aProductReachesItsPlateauOfZeroFromEverySeed() {
        for (int seed = 0; seed < 60; seed++) {
            int size = 2 + seed % 5;
            ParameterSpace cube =
                    new ParameterSpace(Collections.nCopies(size, new ParameterSpace.Dimension("x", 0, 1, false)));
            Optimizer.Optimum least = Optimizer.optimize(
                    objective(x -> Arrays.stream(x).reduce(1, (a, b) -> a * b)),
                    cube,
                    new Optimizer.Settings("cost", false, false, false, 8, seed),
                    0);
            assertThat(least.values()).as("seed %d", seed).contains(0.0);
        }
    }

    @Test
    void aFitFailsIfNoUnknownHasAnyEffect() {
        assertThatThrownBy(() -> Optimizer.optimize(
                        objective(x -> -3),
                        new ParameterSpace(List.of(new ParameterSpace.Dimension("x", 0, 1, false))),
                        FIT,
                        0))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("say nothing about x");
    }
}
