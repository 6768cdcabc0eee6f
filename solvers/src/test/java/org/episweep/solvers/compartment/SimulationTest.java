package org.episweep.solvers.compartment;

import static java.lang.StrictMath.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.SIR;
import static org.episweep.solvers.compartment.Models.at;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.Solving;
import org.episweep.solvers.compartment.Simulation.Band;
import org.episweep.solvers.compartment.Simulation.Method;
import org.episweep.solvers.compartment.Simulation.Observers;
import org.episweep.solvers.compartment.Simulation.Outcome;
import org.episweep.solvers.compartment.Simulation.Plan;
import org.episweep.solvers.compartment.Simulation.Replicate;
import org.episweep.solvers.compartment.Simulation.Summary;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every seed is fixed, and sampling errors are allowed four standard errors. */
class SimulationTest {
    private static final Solver ON_SIR = Solving.solver("simulate", Solving.model("simulate", "sir"));

    @ParameterizedTest
    @ValueSource(strings = {"gillespie", "dtmc"})
    void finalSizesMatchTheirExactDistribution(String method) {
        Results exact = Solving.solve(Solving.solver("final-size"), "population: 20, r0: 2", "distribution");
        DetailRows runs = Solving.solve(
                        ON_SIR,
                        "method: " + method
                                + ", time_step: 0.02, population: 20, transmission_rate: 2, recovery_rate: 1,"
                                + " end_time: 500, replicates: 40000",
                        "replicates")
                .details("replicates")
                .orElseThrow();
        DetailRows sizes = exact.details("distribution").orElseThrow();
        for (int row = 0; row < sizes.size(); row++) {
            double size = sizes.number(row, 0);
            long count = IntStream.range(0, runs.size())
                    .filter(run -> runs.number(run, 1) + 1 == size)
                    .count();
            assertShare(count / 40000.0, sizes.number(row, 1), 40000);
        }
        assertThat(IntStream.range(0, runs.size())
                        .mapToDouble(run -> runs.number(run, 3))
                        .average())
                .hasValueCloseTo(exact.number("mean_duration").orElseThrow(), within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gillespie, time_step: 1", "dtmc, time_step: 0.04"})
    void theStateAtATimeMatchesTheForwardEquations(String method) {
        String shared =
                "population: 30, transmission_rate: 1, recovery_rate: 0.25, birth_rate: 0.25, initial_infected: 3";
        Results exact = Solving.solve(
                Solving.solver("sir-distribution"),
                shared + ", time: 5, time_step: " + (method.startsWith("d") ? 0.04 : 0));
        Results runs = Solving.solve(
                ON_SIR, shared + ", end_time: 5, output_step: 5, replicates: 40000, method: " + method, "bands");
        assertShare(
                runs.number("extinct_fraction").orElseThrow(),
                exact.number("extinct_probability").orElseThrow(),
                40000);
        assertThat(runs.details("bands").orElseThrow().number(4, 2))
                .isCloseTo(
                        exact.number("mean_infected").orElseThrow(),
                        within(4 * exact.number("sd_infected").orElseThrow() / 200));
    }

    @ParameterizedTest
    @ValueSource(strings = {"steps([100, 101], [4, 0])", "4 * exp(-((phase - 100.3) / 0.3)^2)"})
    void outbreakFractionsMatchTheBranchingProcessAcrossAPulse(String pulse) {
        Scenario scenario = at(Models.seir("0.4 + " + pulse), "first", 1, "n", 1e9);
        Summary runs =
                Simulation.run(scenario, Plan.of(8000, 1000).startingAt(97).stoppingAt(30));
        assertShare(runs.outbreakFraction(), Models.outbreak(scenario, 97, "I"), 8000);
        assertThat(runs.outbreakFraction() + runs.extinctFraction()).isOne();
    }

    @Test
    void aModelTooLargeForAGeneratedLoopAgreesWithItsTotals() {
        Summary runs = Simulation.run(
                at(Models.seirByAge("0.4", 15), "first", 1, "n", 6000),
                Plan.of(1500, 2000).stoppingAt(20));
        assertShare(runs.outbreakFraction(), 0.5, 1500);
    }

    @ParameterizedTest
    @EnumSource
    void importedCasesArriveInAPulseAfterALongWait(Method method) {
        Scenario scenario = at(Models.parse("""
                compartments: [I]
                infected: [I]
                flows: [{to: I, rate: "if(t > 20.02 and t < 20.12, 40, 0)"}]
                """));
        Summary runs = Simulation.run(scenario, Plan.of(500, 21).by(method, method == Method.DTMC ? 0.01 : 1));
        assertThat(runs.meanInfections()).isCloseTo(4, within(4 * 2 / Math.sqrt(500)));
    }

    @ParameterizedTest
    @EnumSource
    void countsNeverGoNegativeAndTotalsAreKept(Method method) {
        Scenario scenario = at(Models.parse("""
                compartments: [S, I, R, V]
                infected: [I]
                flows:
                  - {from: S, to: I, rate: 0.3 * S * I}
                  - {from: S, to: V, rate: 3}
                  - {from: I, to: R, rate: 2 * I}
                  - {from: I, to: S, rate: I}
                initial: {S: 17.4, I: 2.6}
                """));
        List<double[]> states = new ArrayList<>();
        Simulation.run(
                scenario,
                Plan.of(100, 20).by(method, method == Method.DTMC ? 0.005 : 0.7),
                new Observers(null, OptionalDouble.of(0.7), (run, time, counts) -> states.add(counts), null));
        assertThat(states).hasSize(100 * 29).allSatisfy(counts -> {
            assertThat(Arrays.stream(counts).min().orElseThrow()).isNotNegative();
            assertThat(Arrays.stream(counts).sum()).isCloseTo(20, within(1e-12));
            assertThat(method == Method.SDE || counts[0] == Math.rint(counts[0]))
                    .isTrue();
        });
    }

    @ParameterizedTest
    @EnumSource
    void aReplicateDependsOnlyOnTheSeedAndItsNumber(Method method) {
        for (Scenario scenario :
                List.of(at(SIR, "birth_rate", 0.1), at(Models.sis("(1 + sin(t)) * b * I / n"), "n", 50))) {
            Plan plan = Plan.of(20, 30).by(method, 0.01).stoppingAt(25).withSeed(7);
            List<Replicate> alone = new ArrayList<>();
            List<Replicate> watched = new ArrayList<>();
            List<Replicate> others = new ArrayList<>();
            Simulation.run(scenario, plan, new Observers(alone::add, OptionalDouble.empty(), null, null));
            Simulation.run(
                    scenario,
                    Plan.of(30, 30).by(method, 0.01).stoppingAt(25).withSeed(7),
                    new Observers(watched::add, OptionalDouble.of(0.137), (run, time, counts) -> {}, band -> {}));
            Simulation.run(scenario, plan.withSeed(8), new Observers(others::add, OptionalDouble.empty(), null, null));
            assertThat(watched.subList(0, 20)).isEqualTo(alone).isNotEqualTo(others);
        }
    }

    @Test
    void aStepThatIsTooLongNamesOneThatWouldDo() {
        Scenario scenario = at(SIR, "transmission_rate", 2, "recovery_rate", 1);
        Plan plan = Plan.of(200, 100);
        assertThatThrownBy(() -> Simulation.run(scenario, plan.by(Method.DTMC, 0.5)))
                .isInstanceOfSatisfying(SolveFailedException.class, failure -> {
                    String[] words = failure.getMessage().split("the longest step that would do is ", -1);
                    double step = Double.parseDouble(words[1]);
                    assertThat(Simulation.run(scenario, plan.by(Method.DTMC, step))
                                    .extinctFraction())
                            .isOne();
                    assertThatThrownBy(() -> Simulation.run(scenario, plan.by(Method.DTMC, 1.02 * step)))
                            .hasMessageContaining("time_step is too long");
                });
    }

    @Test
    void bandsAreExactEvenWhenTheyTakeSeveralPasses() {
        // Each of 4 people has left by time t with the probability 1 - exp(-t / 2).
        List<Band> bands = new ArrayList<>();
        Simulation.run(
                at(SIR, "transmission_rate", 0, "initial_infected", 4),
                Plan.of(20000, 3),
                new Observers(null, OptionalDouble.of(0.02), null, bands::add));
        assertThat(bands)
                .hasSize(151 * 3)
                .filteredOn(band -> band.compartment().equals("I"))
                .allSatisfy(band ->
                        assertThat(band.mean()).isCloseTo(4 * exp(-band.time() / 2), within(4 / Math.sqrt(20000))));
        Band last = bands.get(bands.size() - 2);
        assertThat(last).isEqualTo(new Band(3, "I", last.mean(), 0, 0, 1, 1, 3));
    }

    @Test
    void runsThatAreOverAtOnceStopAtTheStart() {
        List<Replicate> runs = new ArrayList<>();
        Observers observers = new Observers(runs::add, OptionalDouble.empty(), null, null);
        Simulation.run(at(SIR, "initial_infected", 0), Plan.of(1, 9).startingAt(2), observers);
        Summary single = Simulation.run(at(SIR), Plan.of(1, 9).startingAt(2).stoppingAt(1), observers);
        assertThat(runs)
                .containsExactly(
                        new Replicate(0, 0, 0, 2, Outcome.EXTINCT), new Replicate(0, 0, 1, 2, Outcome.OUTBREAK));
        assertThat(single.sdInfections()).isEmpty();
    }

    @Test
    void valuesThatDoNotFitTogetherAreInvalid() {
        assertInvalid("method: sde", "sde needs a time_step");
        assertInvalid("start_time: 11", "end_time is 10; it must be at least start_time");
        assertInvalid("method: dtmc, time_step: 1e-12", "more than the limit");
        assertInvalid("initial_infected: 101", "initial S is -1");
        assertThatThrownBy(() -> Solving.solve(ON_SIR, "replicates: 1, end_time: 10", "paths"))
                .isInstanceOf(InvalidPointException.class)
                .hasMessage(
                        "bands and paths need an output_step; set it under parameters, or leave those tables out of details");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 9.9, 10, 300})
    void poissonDrawsFollowTheirDistribution(double mean) {
        RandomDraws random = new RandomDraws(1, 0);
        double[] draws = IntStream.range(0, 200_000)
                .mapToDouble(i -> random.poisson(mean))
                .toArray();
        PoissonDistribution exact = new PoissonDistribution(mean);
        for (double share : new double[] {0.01, 0.25, 0.5, 0.9, 0.999}) {
            int limit = exact.inverseCumulativeProbability(share);
            double below =
                    (double) Arrays.stream(draws).filter(draw -> draw <= limit).count();
            assertShare(below / draws.length, exact.cumulativeProbability(limit), draws.length);
        }
    }

    private static void assertInvalid(String values, String message) {
        assertThatThrownBy(() -> Solving.solve(ON_SIR, "replicates: 1, end_time: 10, " + values))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining(message);
    }

    private static void assertShare(double actual, double expected, int trials) {
        assertThat(actual).isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - expected) / trials)));
    }
}
