package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.episweep.solvers.network.Infectivity.perEdge;
import static org.episweep.solvers.network.Infectivity.pressure;
import static org.episweep.solvers.network.NetworkEpidemic.solve;
import static org.episweep.solvers.network.Outputs.INF;
import static org.episweep.solvers.network.Outputs.assertAgree;
import static org.episweep.solvers.network.Outputs.assertNear;
import static org.episweep.solvers.network.Outputs.chain;
import static org.episweep.solvers.network.Outputs.values;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkEdgesTest {
    private static final Degrees CUBIC = Degrees.regular(3);

    /** On a cubic network the Markovian model has r = λ - γ, and a major outbreak misses (γ / λ)³. */
    @ParameterizedTest
    @ValueSource(doubles = {0.99, 0.999999, 1, 1.000001, 1.0001})
    void holdsItsDigitsAtTheThreshold(double r0) {
        double rate = r0 / (2 - r0);
        for (Profile profile : List.of(new SirProfile(perEdge(rate), 1, 1), chain(values(1), rate))) {
            NetworkOutcome outcome = solve(profile, CUBIC);
            assertNear(outcome.growthRate(), rate - 1, 1e-8);
            assertNear(outcome.attackRate(), Math.max(0, -Math.expm1(-3 * Math.log(rate))), 1e-8);
        }
    }

    @Test
    void aPressureOfOneHasNoHomogeneousGrowth() {
        assertThat(solve(new GammaProfile(pressure(1), 3, 1), Degrees.poisson(49))
                        .growthRateHomogeneous())
                .hasValue(0);
    }

    @Test
    void aRingDeclinesEvenWhereR0RoundsToOne() {
        NetworkOutcome outcome = solve(new GammaProfile(perEdge(50), INF, 2), Degrees.regular(2));
        assertNear(outcome.growthRate(), -Math.exp(-50) / 2, 1e-12);
        // For a period of shape 2 and mean 1, z = r + λ solves (2 + z)² = λ (4 + z).
        double rate = 30_000;
        assertNear(
                solve(new SirProfile(perEdge(rate), 2, 1), Degrees.regular(2)).growthRate(),
                -8 / (rate + 4 + Math.sqrt(rate * rate + 8 * rate)),
                1e-8);
    }

    @Test
    void growthAgainstTheAbscissaStillGivesTheInferredR0() {
        // So small an infectivity makes every contact a first one. The root is within 1e-40 of the abscissa.
        NetworkOutcome outcome = solve(new GammaProfile(perEdge(1e-10), 0.1, 1), Degrees.poisson(1e6));
        assertNear(outcome.growthRate(), -0.1, 1e-15);
        assertNear(outcome.r0FromGrowth(), 1e-4, 1e-9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1})
    void theInferredR0IsNullFromTheAbscissaOfContactsDown(double excessDegree) {
        NetworkOutcome outcome = solve(new SirProfile(perEdge(0.7), 1, 1), Degrees.poisson(excessDegree));
        assertNear(outcome.growthRate(), 0.7 * (excessDegree - 1) - 1, 1e-12);
        assertThat(outcome.r0FromGrowth()).isEmpty();
    }

    @Test
    void aRateOfZeroLeavesNothingToTime() {
        OptionalDouble none = OptionalDouble.empty();
        for (Profile profile : List.of(
                new GammaProfile(perEdge(0), 2, 1),
                new BoxProfile(pressure(0), 0, 1),
                new SirProfile(perEdge(0), 2, 1),
                chain(values(1, 1), 0, 0),
                chain(values(0, 1), 0, 5))) {
            assertThat(solve(profile, CUBIC))
                    .isEqualTo(new NetworkOutcome(2, 0, none, none, none, OptionalDouble.of(0), none, none, none, 0));
        }
    }

    @Test
    void withNobodyLeftToInfectThereIsNoGrowthRate() {
        OptionalDouble none = OptionalDouble.empty();
        for (Degrees degrees :
                List.of(Degrees.regular(1), Degrees.poisson(0), Degrees.empirical(7), Degrees.empirical(2, 5))) {
            NetworkOutcome expected = new NetworkOutcome(
                    0,
                    0,
                    OptionalDouble.of(0.25),
                    none,
                    none,
                    OptionalDouble.of(0),
                    OptionalDouble.of(1),
                    none,
                    none,
                    0);
            assertAgree(solve(new SirProfile(perEdge(3), 1, 1), degrees), expected, 1e-14);
        }
    }

    /** Remark 1 of the paper. */
    @ParameterizedTest
    @ValueSource(doubles = {0.25, 1, 3, 900})
    void nobodyNeedRecover(double degree) {
        NetworkOutcome outcome = solve(chain(values(0), 0.4), Degrees.poisson(degree));
        assertThat(outcome.r0()).isEqualTo(degree);
        assertNear(outcome.generationTime(), 2.5, 1e-14);
        assertNear(outcome.growthRate(), 0.4 * (degree - 1), 1e-12);
        assertNear(outcome.growthRateHomogeneous(), 0.4 * degree, 1e-12);
        assertThat(List.of(
                        outcome.r0Homogeneous(),
                        outcome.generationTimeHomogeneous(),
                        outcome.growthRateApprox(),
                        outcome.r0FromGrowth()))
                .containsOnly(OptionalDouble.empty());
    }

    @Test
    void aCycleWithoutRecoveryInfectsEveryNeighbour() {
        double[][] moves = {{0, 0.1, 0.7}, {0.3, 0, 0.9}, {1.1, 0.2, 0}};
        NetworkOutcome outcome =
                solve(StagedProfile.of(values(0.2, 0.1, 0.7), moves, new double[3], values(0, 0, 1)), CUBIC);
        assertThat(outcome.r0Homogeneous()).isEmpty();
        assertThat(outcome.r0()).isEqualTo(2);
        assertThat(outcome.attackRate()).isEqualTo(1);
    }

    @Test
    void stagesThatCannotMatterSetNoAbscissa() {
        // The second stage is harmless and is never left. The third is infectious for ever, and is never reached.
        double[][] moves = {{0, 1, 0}, {0, 0, 0}, {0, 0, 0}};
        assertAgree(
                solve(StagedProfile.of(values(1, 0, 0), moves, new double[3], values(0.1, 0, 5)), CUBIC),
                solve(new SirProfile(perEdge(0.1), 1, 1), CUBIC),
                1e-12);
    }

    @Test
    void aGrowthRatePastDoublesFails() {
        assertThatThrownBy(() -> solve(new GammaProfile(pressure(1e4), 0.01, 1), CUBIC))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("past 1e308");
    }

    @Test
    void whatADistributionDoesNotUseIsIgnored() {
        String shared = "degree_variance: 1, degree_counts: [0, 0, 1], edge_infectivity: 1, shape: 1, mean_time: 1";
        Solver solver = Solving.solver("network-sir");
        assertThat(Solving.solve(solver, "degree_distribution: poisson, mean_degree: 3, " + shared)
                        .number("excess_degree"))
                .hasValue(3);
        assertThat(Solving.solve(solver, "degree_distribution: empirical, mean_degree: 3, " + shared)
                        .number("excess_degree"))
                .hasValue(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            regular, mean_degree: 0.5                             | on a regular network it must be at least 1
            regular, mean_degree: 1                               | excess degree is 0, so a case has too few neighbours
            poisson                                               | mean_degree is missing; poisson degrees need it
            empirical, mean_degree: 3                             | degree_counts is missing
            empirical, degree_counts: [0, 0]                      | degree_counts are all 0
            negative-binomial, mean_degree: 3                     | degree_variance is missing
            negative-binomial, mean_degree: 3, degree_variance: 2 | must be at least mean_degree, 3
            negative-binomial, mean_degree: 0, degree_variance: 2 | at most 1e12 times mean_degree
            poisson, mean_degree: 3, edge_infectivity: 1          | exactly one of edge_infectivity, infection_pressure
            """)
    void badDegreesAreInvalid(String degrees, String message) {
        String point = "infection_pressure: 2, start_time: 0, end_time: 1, degree_distribution: " + degrees;
        assertThatThrownBy(() -> Solving.solve(Solving.solver("network-box"), point))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining(message);
    }

    @Test
    void badProfilesAreInvalid() {
        double[] two = {1, 1};
        double[][] square = new double[2][2];
        Map<String, Runnable> mistakes = Map.of(
                "shape is 0.001", () -> new GammaProfile(perEdge(1), 0.001, 1),
                "mean_time is undefined", () -> new SirProfile(perEdge(1), 1, Double.NaN),
                "edge_infectivity is -1", () -> perEdge(-1),
                "it must be above start_time, 2", () -> new BoxProfile(perEdge(1), 2, 2),
                "entry sums to 0.8", () -> StagedProfile.of(values(0.5, 0.3), square, two, two),
                "recovery_rates has 1 value;", () -> StagedProfile.of(values(1, 0), square, values(1), two),
                "transitions has 1 row;", () -> StagedProfile.of(values(1, 0), new double[1][2], two, two),
                "row 1 of transitions has 3 values", () -> StagedProfile.of(values(1, 0), new double[2][3], two, two),
                "has 1 on the diagonal", () -> StagedProfile.of(values(1, 0), new double[][] {two, two}, two, two),
                "201 stages; the limit is 200", () -> chain(new double[201], new double[201]));
        mistakes.forEach((message, mistake) -> assertThatThrownBy(mistake::run)
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining(message));
    }
}
