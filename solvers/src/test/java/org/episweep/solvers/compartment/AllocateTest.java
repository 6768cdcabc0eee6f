package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.at;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.episweep.solvers.numerics.random.Moments;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Priority lists, against shares worked out by hand. */
class AllocateTest {
    private static final String MODEL = """
            groups: {age: [young, middle, old], risk: [low, high]}
            compartments: [S, V, I]
            infected: [I]
            parameters:
              doses: 0
              people: {by: [age, risk], values: [[400, 100], [0, 0], [200, 50]]}
              by_age: {by: age, values: [2, 1, 1]}
              by_both: {by: [age, risk], values: [[4, 2], [0, 0], [3, 1]]}
              allocate: 0
            flows:
              - {from: S, to: I, rate: allocate * S * sum(I)}
              - {from: I, to: S, per_head: 1}
            %s
            initial: {S: people}
            """;

    private static double[] vaccinated(double[] counts) {
        return Arrays.copyOfRange(counts, 6, 12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0    | doses, S, by_age                  | 0 0 0 0 0 0
            100  | doses, S, by_age                  | 0 0 0 0 80 20
            250  | doses, S, by_age                  | 0 0 0 0 200 50
            300  | doses, S, by_age                  | 40 10 0 0 200 50
            9000 | doses, S, by_age                  | 400 100 0 0 200 50
            0    | inf, S, by_age                    | 400 100 0 0 200 50
            200  | doses, S, by_both                 | 0 100 0 0 50 50
            75   | doses, S, 1                       | 40 10 0 0 20 5
            450  | doses, S, -S                      | 400 0 0 0 50 0
            200  | doses, S - 100, by_age            | 100 0 0 0 100 0
            30   | doses, each(10), by_both          | 0 0 0 0 0 10
            60   | doses, if(S > 0, inf, 0), by_age  | 0 0 0 0 30 30
            """)
    void theLowestRanksAreFilledFirst(double doses, String arguments, String expected) {
        Scenario scenario = at(
                Models.parse(MODEL.formatted(
                        "events: [{at: 0, from: S, to: V, amount: 'allocate(%s)'}]".formatted(arguments))),
                "doses",
                doses);
        double[] byHand = Arrays.stream(expected.split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(vaccinated(Models.finalState(scenario, 1))).containsExactly(byHand, within(1e-10));
        List<double[]> rows = new ArrayList<>();
        Simulation.run(
                scenario,
                Simulation.Plan.of(1, 1),
                new Simulation.Observers(null, OptionalDouble.of(1), (run, time, counts) -> rows.add(counts), null));
        assertThat(vaccinated(rows.get(1))).containsExactly(byHand, within(0.0));
    }

    /** The 250 old take all 25 doses a day until 25 of them are left, on day 9. Those then fall as exp(-t), and the young get the rest. */
    @Test
    void aRankThatFillsUpPassesItsDosesOn() {
        Scenario scenario = at(
                Models.parse(MODEL.formatted("  - {from: S, to: V, rate: 'allocate(doses, S, by_age)'}")), "doses", 25);
        double old = 250 - 25 * Math.exp(-3);
        double[] expected = {0.8 * (300 - old), 0.2 * (300 - old), 0, 0, 0.8 * old, 0.2 * old};
        assertThat(vaccinated(Models.finalState(scenario, 12))).containsExactly(expected, within(1e-4));

        // While there is room, the doses given are a Poisson process, whichever rank takes them.
        for (Simulation.Plan plan : List.of(
                Simulation.Plan.of(400, 12), Simulation.Plan.of(400, 12).by(Simulation.Method.TAU_LEAP, 0.05))) {
            Moments given = new Moments();
            Simulation.run(
                    scenario,
                    plan,
                    new Simulation.Observers(
                            null,
                            OptionalDouble.of(12),
                            (run, time, counts) -> {
                                if (time > 0) {
                                    given.add(Arrays.stream(vaccinated(counts)).sum());
                                }
                            },
                            null));
            assertThat(given.total() / 400).isCloseTo(300, within(4 * Math.sqrt(300.0 / 400)));
        }
    }

    /** While cases are few, all are treated if there is any capacity at all, and none is otherwise. */
    @ParameterizedTest
    @CsvSource({"0, 4", "5, 1"})
    void r0CountsTheTreatmentOfTheFirstCases(double capacity, double r0) {
        Scenario scenario = at(Models.parse("""
                groups: {age: [young, old]}
                compartments: [S, I]
                infected: [I]
                parameters: {capacity: 0, rank: {by: age, values: [2, 1]}}
                flows:
                  - {from: S, to: I, rate: 2 * S * sum(I) / 1000}
                  - {from: I, to: S, rate: '0.5 * I + allocate(capacity, 1.5 * I, rank)'}
                initial: {S: each(499), I: each(1)}
                disease_free: {S: each(500)}
                """), "capacity", capacity);
        assertThat(Models.r0(scenario)).isCloseTo(r0, within(1e-8));
        assertThat(Models.outbreak(scenario, 0, "I.old")).isCloseTo(1 - 1 / r0, within(1e-6));
        // At the equilibrium, 2 I (1 - I / 1000) = 0.5 I + capacity.
        assertThat(PeriodicOrbit.solve(at(Models.parse("""
                groups: {age: [young, old]}
                compartments: [S, I]
                infected: [I]
                parameters: {capacity: 0, rank: {by: age, values: [1, 1]}}
                flows:
                  - {from: S, to: I, rate: 2 * S * sum(I) / 1000}
                  - {from: I, to: S, rate: '0.5 * I + allocate(capacity, 1.5 * I, rank)'}
                initial: {S: each(400), I: each(100)}
                """), "capacity", capacity), 1)
                        .infected()
                        .mean())
                .isCloseTo((1.5 + Math.sqrt(2.25 - 0.008 * capacity)) / 0.004, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            S, S, by_age            | its total is by age and risk; take its sum
            1, sum(S, age), by_both | the rank of allocate varies by age and its room does not
            """)
    void whatCouldMeanTwoThingsIsRefused(String arguments, String advice) {
        assertThatThrownBy(() -> Models.parse(
                        MODEL.formatted("  - {from: S, to: V, rate: 'allocate(%s)'}".formatted(arguments))))
                .hasMessageContaining(advice);
    }
}
