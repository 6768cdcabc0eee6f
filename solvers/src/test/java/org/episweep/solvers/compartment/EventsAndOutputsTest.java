package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;
import static org.episweep.solvers.compartment.Models.outbreak;
import static org.episweep.solvers.compartment.Models.r0;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Solver;
import org.episweep.solvers.Solving;
import org.episweep.solvers.formula.Formula;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stages, events, switches, curves and outputs, against closed forms and each other. */
class EventsAndOutputsTest {
    private static final String SIR = """
        compartments: [S, I, R, V]
        infected: [I]
        parameters: {k: 1, n: 1e6}
        initial: {S: n, I: n / 1000}
        disease_free: {S: n}
        flows:
          - {from: S, to: I, rate: 0.5 * S * I / n, name: cases}
          - {from: I, to: R, per_head: 0.2, stages: k, name: recoveries}
        """;
    private static final String DECAY = """
        compartments: [S, I]
        infected: [I]
        initial: {I: 1000}
        flows: [{from: S, to: I, rate: 0 * S}, {from: I, per_head: 0.5, name: gone}]
        """;

    private static double output(String model, double end) {
        return Trajectory.outputs(at(Models.parse(model)), end).get("x").orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 40})
    void withStagesTheOutbreakProbabilityIsTheKnownRoot(int k) {
        double extinct = 0;
        for (int i = 0; i < 500; i++) {
            extinct = Math.pow(1 + 2.5 * (1 - extinct) / k, -k);
        }
        Scenario model = at(Models.parse(SIR), "k", k);
        assertRelative(outbreak(model, 0, "I"), 1 - extinct, 1e-8);
        assertRelative(r0(model), 2.5, 1e-9);
    }

    @Test
    void anEventIsTheLimitOfAPulse() {
        Scenario event = at(
                Models.parse(
                        SIR
                                + "  - {from: V, to: S, per_head: 0.02}\nperiod: 100\nevents: [{at: 10, every: 100, from: S, to: V, share: 1 - exp(-1)}]"));
        Scenario pulse = at(
                Models.parse(
                        SIR
                                + "  - {from: V, to: S, per_head: 0.02}\n  - {from: S, to: V, per_head: 'steps([9.9995, 10.0005], [1000, 0])'}\nperiod: 100"));
        assertRelative(
                Trajectory.solve(event, 150).infections(),
                Trajectory.solve(pulse, 150).infections(),
                1e-4);
        assertRelative(r0(event), r0(pulse), 1e-4);
        assertRelative(outbreak(event, 5, "I"), outbreak(pulse, 5, "I"), 1e-4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        final(I)                 | 1000 * exp(-50)
        value_at(I, 3)           | 1000 * exp(-1.5)
        integral(I)              | 2000
        integral(I > 10)         | 2 * log(100)
        first_time(I < 1)        | 2 * log(1000)
        last_time(I > 1)     | 2 * log(1000)
        last_time(I < 1)     | 100
        episodes(I > 1)      | 1
        episodes(sin(t) > 0) | 16
        last_time(sin(t) > 0) | 31 * pi
        episodes(t * I > 735) | 1
        peak(t * I)              | 2000 * exp(-1)
        peak_time(t * I)         | 2
        lowest(I + t)            | 2 + 2 * log(500)
        final(new(gone, 7))      | 1000 * (exp(-46.5) - exp(-50))
        """)
    void summariesHaveTheirClosedForms(String formula, String expected) {
        assertRelative(
                output(DECAY + "outputs: {x: '" + formula + "'}", 100),
                Formula.parse(Yaml.parse(expected, "expected"), "it").constant(),
                1e-7);
    }

    @Test
    void aTestThatNeverHoldsHasNoLastTimeAndNoEpisodes() {
        String model = DECAY
                + "parameters: {episodes: 2000}\noutputs: {last_time: last_time(I > episodes), x: episodes(I > episodes)}";
        assertThat(Trajectory.outputs(at(Models.parse(model)), 10))
                .containsEntry("last_time", OptionalDouble.empty())
                .containsEntry("x", OptionalDouble.of(0));
    }

    /** Each week's import of 100 decays at the rate 0.5, so I is above 50 for a while after each. */
    @Test
    void eventsAndSwitchesMakeEpisodes() {
        String model = DECAY.replace("I: 1000", "I: 0")
                + "events: [{at: 1, every: 7, to: I, amount: 100}]\nswitches: {alert: {starts: I > 50, ends: I < 20}}\noutputs:\n  x: ";
        double afterLastImport = 100 * (1 - FastMath.exp(-3.5 * 10)) / (1 - FastMath.exp(-3.5));
        assertThat(output(model + "episodes(I > 50)", 70)).isEqualTo(10);
        assertThat(output(model + "episodes(alert)", 70)).isEqualTo(10);
        assertRelative(output(model + "last_time(alert)", 70), 64 + 2 * FastMath.log(afterLastImport / 20), 1e-7);
    }

    /** I follows its yearly import closely, so it is above its mean of 10 for one spell, which runs over the new year. */
    @Test
    void aSpellThatCrossesTheEndOfACycleIsOneEpisode() {
        String model = """
            compartments: [S, I]
            infected: [I]
            period: 365
            initial: {I: 10}
            flows:
              - {from: S, to: I, rate: 0 * S}
              - {to: I, rate: 10 + 5 * cos(2 * pi * t / 365)}
              - {from: I, per_head: 1}
            outputs: {x: episodes(I > 10), low: episodes(I < 10), always: episodes(I > 1)}
            """;
        assertThat(PeriodicOrbit.outputs(at(Models.parse(model)), 2).values())
                .hasSize(3)
                .containsOnly(OptionalDouble.of(1));
        assertThat(output(model, 3650)).isEqualTo(11);
    }

    /** I stays positive, so the test holds exactly when the sine is above the level. */
    @Test
    void noEpisodeIsMissedOrCountedTwice() {
        SplittableRandom random = new SplittableRandom(29);
        for (int trial = 0; trial < 40; trial++) {
            double level = random.nextDouble(0.01, 0.999);
            double frequency = random.nextDouble(0.05, 3);
            String test = "I * sin(" + frequency + " * t) > " + level + " * I";
            assertThat(output(DECAY + "outputs: {x: 'episodes(" + test + ")'}", 30))
                    .as(test)
                    .isEqualTo(Math.ceil((30 * frequency - FastMath.asin(level)) / (2 * Math.PI)));
        }
    }

    /** In a chain that alternates between two states at the rate 1, the spells in the first number 1 + t / 2 - (1 - exp(-2 t)) / 4 on average. */
    @Test
    void theEpisodesOfRandomRunsHaveTheirMean() {
        String model = """
            compartments: [S, I]
            infected: [I]
            initial: {I: 1}
            flows: [{from: S, to: I, per_head: 1}, {from: I, to: S, per_head: 1}]
            outputs: {x: episodes(I > 0)}
            """;
        DoubleSummaryStatistics counts = new DoubleSummaryStatistics();
        Simulation.outputs(
                at(Models.parse(model)),
                Simulation.Plan.of(20_000, 10),
                (run, outputs) -> counts.accept(outputs.get("x").orElseThrow()));
        assertThat(counts.getAverage()).isCloseTo(5.75, within(0.05));
    }

    @Test
    void aSwitchIsLocatedExactlyAndStartsOnce() {
        String model = DECAY
                + "switches: {low: {starts: I < 100, ends: I < 10}, once: {starts: t > 30, lasts: 28}}\noutputs:\n  x: ";
        assertRelative(output(model + "integral(low)", 100), 2 * Math.log(10), 1e-7);
        assertRelative(output(model + "integral(once)", 100), 28, 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"steps, 30", "linear, 40"})
    void aCurveHoldsItsEnds(String between, double area) {
        assertRelative(
                output(
                        DECAY + "start_date: 2020-02-25\nparameters: {c: {by: time, between: " + between
                                + ", values: {2020-03-01: 1, 2020-03-11: 3}}}\noutputs: {x: integral(c)}",
                        20),
                area,
                1e-9);
    }

    @Test
    void outputsDoNotDependOnTheRows() {
        Solver solver = Solving.solver(
                "trajectory",
                Yaml.parse(
                        SIR + "series: {weekly: 'new(cases, 7)', recent: new(cases)}\noutputs: {x: peak(weekly)}",
                        "m.yaml"));
        double alone = Solving.solve(solver, "end_time: 90").number("x").orElseThrow();
        for (String rows : List.of("output_step: 0.1", "output_step: 45", "output_times: [3, 50]")) {
            assertThat(Solving.solve(solver, "end_time: 90, " + rows, "trajectory")
                            .number("x"))
                    .hasValue(alone);
        }
    }

    private static Scenario town() {
        return at(Models.parse("""
        groups: {age: [child, adult]}
        compartments: [S, I, R]
        infected: [I]
        parameters: {people: {by: age, values: [20000, 40000]}, contacts: {by: [age, age], values: [[6, 3], [1.5, 4]]}}
        switches: {closed: {starts: sum(I) > 6000, lasts: 5}}
        flows:
          - {from: S, to: I, rate: "0.08 * (1 - closed / 2) * mix(contacts, I / people) * S", name: cases}
          - {from: I, to: R, per_head: 0.25, stages: 3}
        events:
          - {at: 4, every: 10, from: [S, I, R], into: {age: next}, share: 0.1}
          - {at: 6, from: S, to: R, amount: 0.1 * people}
        initial: {S: 0.98 * people, I: 0.02 * people}
        outputs: {children: 'final(sum(cases * (age = "child")))', load: integral(sum(I)), everybody: lowest(sum(S + I + R)), most: peak(sum(S + I + R))}
        """));
    }

    @ParameterizedTest
    @EnumSource(names = {"GILLESPIE", "TAU_LEAP", "SDE"})
    void runsKeepEverybodyAndMeetTheEquations(Simulation.Method method) {
        Map<String, OptionalDouble> exact = Trajectory.outputs(town(), 60);
        Map<String, Double> means = new HashMap<>();
        Simulation.outputs(
                town(),
                Simulation.Plan.of(12, 60).by(method, 0.02),
                (run, outputs) ->
                        outputs.forEach((name, value) -> means.merge(name, value.orElseThrow() / 12, Double::sum)));
        for (String name : List.of("everybody", "most")) {
            assertRelative(exact.get(name).orElseThrow(), 60_000, 1e-10);
            assertRelative(means.get(name), 60_000, 1e-10);
        }
        for (String name : List.of("children", "load")) {
            assertRelative(means.get(name), exact.get(name).orElseThrow(), 0.015);
        }
    }
}
