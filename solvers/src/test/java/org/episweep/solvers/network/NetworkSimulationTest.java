package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.network.Infectivity.perEdge;
import static org.episweep.solvers.network.NetworkEpidemic.solve;
import static org.episweep.solvers.network.Outputs.INF;
import static org.episweep.solvers.network.Outputs.assertNear;
import static org.episweep.solvers.network.Outputs.chain;
import static org.episweep.solvers.network.Outputs.values;

import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.network.GammaProfile.Total;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NetworkSimulationTest {
    private static final int RUNS = 60;

    /** One epidemic, as the solver takes it and as it is simulated. */
    record Scenario(
            String name,
            NetworkOutcome outcome,
            ToIntFunction<Random> degree,
            Function<Random, DoubleSupplier> course) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Scenario> scenarios() {
        int[] degrees = {0, 1, 1, 2, 3, 3, 3, 8};
        RandomProfile ramp = RandomProfile.parse("""
                draw: {slope: {distribution: uniform, min: 0, max: 2}}
                rate: slope * t
                horizon: 2
                """);
        return Stream.of(
                new Scenario(
                        "gamma",
                        solve(new GammaProfile(perEdge(1.5), 2, 2, Total.EXPONENTIAL), Degrees.poisson(4)),
                        random -> poisson(4, random),
                        random -> {
                            double total = 1.5 * exponential(random);
                            return () -> IntStream.range(0, poisson(total, random))
                                    .mapToDouble(contact -> exponential(random) + exponential(random))
                                    .min()
                                    .orElse(INF);
                        }),
                new Scenario(
                        "box",
                        solve(new BoxProfile(perEdge(1), 0.5, 4.5), Degrees.empirical(1, 2, 1, 3, 0, 0, 0, 0, 1)),
                        random -> degrees[random.nextInt(degrees.length)],
                        random -> () -> 0.5 + before(4, 4 * exponential(random))),
                new Scenario(
                        "sir", solve(new SirProfile(perEdge(1.5), 2, 2), Degrees.regular(4)), random -> 4, random -> {
                            double period = exponential(random) + exponential(random);
                            return () -> before(period, exponential(random) / 0.75);
                        }),
                new Scenario(
                        "stages",
                        solve(chain(values(2, 0.5), 0, 0.5), Degrees.geometric(2.5)),
                        random -> poisson(2.5 * exponential(random), random),
                        random -> {
                            double latent = exponential(random) / 2;
                            double period = 2 * exponential(random);
                            return () -> latent + before(period, 2 * exponential(random));
                        }),
                new Scenario(
                        "random",
                        NetworkEpidemic.estimate(ramp, Map.of(), Degrees.negativeBinomial(2, 4), 50_000, 1)
                                .outcome(),
                        random -> poisson(exponential(random) + exponential(random), random),
                        random -> {
                            double slope = 2 * random.nextDouble();
                            return () -> before(2, Math.sqrt(2 * exponential(random) / slope));
                        }));
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void aLargeGraphGrowsAtTheGrowthRate(Scenario scenario) {
        GraphEpidemic graph = new GraphEpidemic(1_500_000, scenario.degree(), new Random(1));
        double eightFoldTimes = 0;
        for (int run = 0; run < RUNS; run++) {
            double[] times = graph.infectionTimes(scenario.course(), 20, 5_600);
            eightFoldTimes += times[5_599] - times[699];
        }
        double simulated = Math.log(8) * RUNS / eightFoldTimes;
        assertNear(scenario.outcome().growthRate(), simulated, 0.025);
        // The test can tell the growth rate from its approximation.
        assertThat(scenario.outcome().growthRateApprox().orElseThrow()).isLessThan(0.93 * simulated);
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void aMajorOutbreakInfectsTheAttackRate(Scenario scenario) {
        int people = 200_000;
        GraphEpidemic graph = new GraphEpidemic(people, scenario.degree(), new Random(2));
        double share = (double) graph.infectionTimes(scenario.course(), 30, people).length / people;
        assertThat(scenario.outcome().attackRate()).isCloseTo(share, within(0.007));
    }

    private static double before(double end, double time) {
        return time < end ? time : INF;
    }

    private static double exponential(Random random) {
        return -StrictMath.log(1 - random.nextDouble());
    }

    private static int poisson(double mean, Random random) {
        double limit = StrictMath.exp(-mean);
        int count = 0;
        for (double product = random.nextDouble(); product > limit; product *= random.nextDouble()) {
            count++;
        }
        return count;
    }
}
