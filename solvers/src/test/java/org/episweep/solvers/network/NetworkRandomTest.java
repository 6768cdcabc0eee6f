package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.network.Infectivity.perEdge;
import static org.episweep.solvers.network.NetworkEpidemic.solve;
import static org.episweep.solvers.network.Outputs.assertAgree;
import static org.episweep.solvers.network.Outputs.assertNear;
import static org.episweep.solvers.network.Outputs.chain;
import static org.episweep.solvers.network.Outputs.values;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.episweep.schemas.Location;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.Solving;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.network.GammaProfile.Total;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkRandomTest {
    private static final Degrees THREE = Degrees.poisson(3);
    private static final String SEIR = """
            parameters: {edge_rate: 0.6, latent_mean: 2, infectious_mean: latent_mean / 2}
            draw:
              latent: {distribution: exponential, mean: latent_mean}
              infectious: {distribution: gamma, shape: 2, mean: infectious_mean}
            rate: if(t > latent and t < latent + infectious, edge_rate, 0)
            horizon: 50 * latent_mean
            """;

    @ParameterizedTest
    @ValueSource(doubles = {0.7, 3, 900})
    void aProfileWithoutDrawsIsExact(double degree) {
        Map<String, Profile> same = Map.of(
                "3.2 * t * exp(-2 * t)", new GammaProfile(perEdge(0.8), 2, 1),
                "0.8 * sqrt(0.5 / pi / t) * exp(-t / 2)", new GammaProfile(perEdge(0.8), 0.5, 1),
                "if(t >= 5 and t < 5.001, 2000, 0)", new BoxProfile(perEdge(2), 5, 5.001),
                "2000 * (t^2 > 25) * (log(t) < log(5.001))", new BoxProfile(perEdge(2), 5, 5.001),
                "0.8 * (floor(t) = 2)", new BoxProfile(perEdge(0.8), 2, 3),
                "if(t > 2, 0, 50)", new BoxProfile(perEdge(100), 0, 2));
        Degrees degrees = Degrees.poisson(degree);
        same.forEach((rate, profile) -> {
            NetworkEstimate estimate = estimate("horizon: 800\nrate: " + rate, degrees, 2, 0);
            assertAgree(estimate.outcome(), solve(profile, degrees), 1e-5);
            assertThat(estimate.r0StandardError()).isZero();
            assertThat(estimate.growthRateStandardError()).hasValue(0);
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.1 + 0.2 * exp(-((t - 5.3) / 0.001)^2)        | 1 + 0.0002 * sqrt(pi)
            0.1 + 0.2 / (1 + ((t - 5.3) / 0.001)^8)        | 1 + 0.0004 * (pi / 8) / sin(pi / 8)
            0.1 + max(0, 1 - abs(t - 5.3) / 0.001)         | 1.001
            0.1 + tanh(1e4 * (t - 5)) - tanh(1e4 * (t - 5.01)) | 1.02
            mod(t, 1) < 0.003                              | 0.03
            sin(2 * pi * t) > 0.5                          | 10 / 3
            sin(40 * pi * t)^2                             | 5
            round(t) / 10                                  | 5
            0.1 * round(max(t, 2.5))                       | 0.1 * (2 * 2.5 + 3 + 4 + 5 + 6 + 7 + 8 + 9 + 10 / 2)
            (t > 6) * (t - 6)^1.5                          | 12.8
            1 / sqrt(abs(t - 1))                           | 8
            if(t > 6, 0.1 / sqrt(t - 6), 0)                | 0.4
            """)
    void noFeatureIsMissed(String rate, String integral) {
        assertNear(
                estimate("horizon: 10\nrate: " + rate, Degrees.poisson(1), 2, 0)
                        .outcome()
                        .r0Homogeneous(),
                Formula.parse(integral, Location.of("test")).bind(name -> -1).at(new double[0]),
                1e-7);
    }

    @Test
    void randomProfilesMeetTheExactSolvers() {
        assertWithinError(
                NetworkEpidemic.estimate(RandomProfile.parse(SEIR), Map.of("latent_mean", 4), THREE, 50_000, 1),
                chain(values(0.25, 1, 1), 0, 0.6, 0.6));
        assertWithinError(
                estimate(
                        "draw: {d: {distribution: gamma, shape: 0.1, mean: 1}}\nrate: 20 * (t < d)\nhorizon: 400",
                        THREE,
                        50_000,
                        2),
                new SirProfile(perEdge(20), 0.1, 1));
        assertWithinError(
                estimate(
                        "draw: {a: {distribution: exponential, mean: 2}}\nrate: a * exp(-t)\nhorizon: 25",
                        THREE,
                        10_000,
                        3),
                new GammaProfile(perEdge(2), 1, 1, Total.EXPONENTIAL));
        assertWithinError(
                NetworkEpidemic.estimate(RandomProfile.parse(SEIR), Map.of("edge_rate", 0.35), THREE, 50_000, 4),
                chain(values(0.5, 2, 2), 0, 0.35, 0.35));
    }

    @Test
    void aDrawMayUseTheDrawsAboveIt() {
        NetworkEstimate estimate = estimate("""
                draw:
                  top: {distribution: uniform, min: 1, max: 3}
                  level: {distribution: uniform, min: 0, max: top}
                rate: level
                horizon: 1
                """, THREE, 40_000, 0);
        assertNear(estimate.outcome().r0Homogeneous(), 3, 0.015);
    }

    @Test
    void standardErrorsMatchTheSpreadBetweenSeeds() {
        List<NetworkEstimate> runs = LongStream.range(0, 150)
                .mapToObj(seed -> estimate(SEIR, Degrees.poisson(8), 1_000, seed))
                .toList();
        assertNear(
                mean(runs, NetworkEstimate::r0StandardError),
                deviation(runs, run -> run.outcome().r0()),
                0.18);
        assertNear(
                mean(runs, run -> run.growthRateStandardError().orElseThrow()),
                deviation(runs, run -> run.outcome().growthRate().orElseThrow()),
                0.18);
        assertThat(estimate(SEIR, Degrees.poisson(8), 1_000, 7)).isEqualTo(runs.get(7));
    }

    @Test
    void theTailShareShowsAShortHorizon() {
        assertNear(
                estimate("horizon: 2\nrate: exp(-t)", THREE, 2, 0).tailShare(),
                (Math.exp(-1.8) - Math.exp(-2)) / -Math.expm1(-2),
                1e-6);
        assertThat(estimate("horizon: 30\nrate: exp(-t)", THREE, 2, 0).tailShare())
                .isLessThan(1e-10);
        // A steep decline is set by the latest contacts, however few.
        assertThat(estimate("horizon: 30\nrate: exp(-t) / 100", THREE, 2, 0).tailShare())
                .isGreaterThan(0.01);
    }

    @Test
    void aRateOfZeroHasNoGrowthRate() {
        NetworkEstimate estimate =
                NetworkEpidemic.estimate(RandomProfile.parse(SEIR), Map.of("edge_rate", 0), THREE, 100, 0);
        assertAgree(estimate.outcome(), solve(chain(values(1), 0), THREE), 0);
        assertThat(estimate.growthRateStandardError()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            edge_rate: -1, samples: 10       | rate is -1 at t =
            latent_mean: -1, samples: 10     | horizon is -50
            infectious_mean: 0, samples: 10  | for infectious, the gamma distribution needs
            samples: 1e9                     | samples is 1000000000
            """)
    void badValuesAreInvalid(String values, String message) {
        Solver solver = Solving.solver("network-random", Yaml.parse(SEIR, "model"));
        assertThatThrownBy(() -> Solving.solve(solver, "degree_distribution: poisson, mean_degree: 3, " + values))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sqrt(t - 1)     | 3    | rate is undefined at t =
            1 / t           | 3    | too sharply peaked to integrate at t = 0
            1 / abs(t - 1)  | 3    | too sharply peaked to integrate at t = 1
            1 / abs(t - 2)  | 3    | too sharply peaked to integrate at t = 2
            t^-0.98         | 3    | too sharply peaked to integrate at t = 0
            sin(1e7 * t)^2  | 3    | changes too often
            1000            | 0.01 | the decline is so steep
            """)
    void whatCannotBeIntegratedIsRefused(String rate, double degree, String message) {
        assertThatThrownBy(() -> estimate("horizon: 10\nrate: " + rate, Degrees.poisson(degree), 2, 0))
                .isInstanceOfAny(InvalidPointException.class, SolveFailedException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.7, 3, 900})
    void aGammaDensityOfShapeOneTenthIsIntegrated(double degree) {
        Degrees degrees = Degrees.poisson(degree);
        String model = "horizon: 800\nrate: 0.1^0.1 / 9.513507698668732 * t^-0.9 * exp(-t / 10)";
        assertAgree(
                estimate(model, degrees, 2, 0).outcome(), solve(new GammaProfile(perEdge(1), 0.1, 1), degrees), 1e-6);
    }

    /** One period in 700 is under 2^-128 of this horizon, and each makes its one contact on average all the same. */
    @Test
    void theShortestPeriodsKeepTheirContacts() {
        String model = "draw: {d: {distribution: gamma, shape: 0.1, mean: 1}}\nrate: (t < d) / d\nhorizon: 1e11";
        NetworkOutcome outcome = estimate(model, THREE, 3000, 0).outcome();
        assertThat(outcome.r0()).isCloseTo(3 * (1 - Math.exp(-1)), within(1e-6));
        assertThat(outcome.r0Homogeneous()).hasValueCloseTo(3.0, within(1e-6));
    }

    @Property(seed = "4", tries = 60)
    void ordinaryValuesNeverFail(@ForAll long seed) {
        Random random = new Random(seed * 0x9e3779b97f4a7c15L);
        Map<String, Double> given = Map.of(
                "edge_rate", StrictMath.pow(10, random.nextDouble(-4, 3)),
                "latent_mean", StrictMath.pow(10, random.nextDouble(-2, 2)));
        Degrees degrees = Degrees.poisson(StrictMath.pow(10, random.nextDouble(-0.5, 3)));
        NetworkEstimate estimate = NetworkEpidemic.estimate(RandomProfile.parse(SEIR), given, degrees, 300, seed);
        NetworkOutcome outcome = estimate.outcome();
        assertThat(Math.signum(outcome.growthRate().orElseThrow())).isEqualTo(Math.signum(outcome.r0() - 1));
        assertThat(outcome.attackRate()).isBetween(0.0, 1.0);
        assertThat(estimate.tailShare()).isBetween(0.0, 1.0);
        assertThat(estimate.growthRateStandardError().orElseThrow()).isFinite().isPositive();
    }

    private static NetworkEstimate estimate(String model, Degrees degrees, int samples, long seed) {
        return NetworkEpidemic.estimate(RandomProfile.parse(model), Map.of(), degrees, samples, seed);
    }

    private static void assertWithinError(NetworkEstimate estimate, Profile profile) {
        NetworkOutcome exact = solve(profile, THREE);
        assertThat(estimate.outcome().r0()).isCloseTo(exact.r0(), within(4 * estimate.r0StandardError()));
        assertThat(estimate.outcome().growthRate())
                .hasValueCloseTo(
                        exact.growthRate().orElseThrow(),
                        within(4 * estimate.growthRateStandardError().orElseThrow()));
        assertThat(estimate.r0StandardError()).isLessThan(0.01 * exact.r0());
    }

    private static double mean(List<NetworkEstimate> runs, ToDoubleFunction<NetworkEstimate> output) {
        return runs.stream().mapToDouble(output).average().orElseThrow();
    }

    private static double deviation(List<NetworkEstimate> runs, ToDoubleFunction<NetworkEstimate> output) {
        double mean = mean(runs, output);
        return Math.sqrt(mean(runs, run -> Math.pow(output.applyAsDouble(run) - mean, 2)));
    }
}
