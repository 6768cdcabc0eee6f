package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.episweep.solvers.compartment.Models.assertRelative;
import static org.episweep.solvers.compartment.Models.at;
import static org.episweep.solvers.compartment.Models.outbreak;
import static org.episweep.solvers.compartment.Models.r0;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.InputException;
import org.episweep.solvers.SolveFailedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A model with groups against the same model written out cell by cell. */
class GroupsTest {
    /** SEIRS by age and place, with contacts by age, travel, ageing and births. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Random2d(
            int ages, int places, double[][] contacts, double[][] travel, double[][] people, double[] recovery) {
        static Random2d of(long seed) {
            Random random = new Random(seed);
            int ages = 1 + random.nextInt(4);
            int places = 1 + random.nextInt(3);
            return new Random2d(
                    ages,
                    places,
                    table(random, ages, ages, 1.0 / ages),
                    table(random, places, places, 0.05),
                    table(random, ages, places, 1e4),
                    table(random, 1, ages, 0.2)[0]);
        }

        private static double[][] table(Random random, int rows, int columns, double scale) {
            return Stream.generate(
                            () -> random.doubles(columns, 0.3 * scale, scale).toArray())
                    .limit(rows)
                    .toArray(double[][]::new);
        }

        Scenario grouped() {
            return at(Models.parse("""
        groups: {age: [%s], place: [%s]}
        compartments: [S, E, I, R]
        infected: [E, I]
        period: 50
        parameters:
          contacts: {by: [age, age], values: %s}
          travel: {by: [place, place], values: %s}
          people: {by: [age, place], values: %s}
          recovery: {by: age, values: %s}
        flows:
          - {from: S, to: E, rate: "(1 + 0.2 * sin(2 * pi * t / period)) * mix(contacts, I / (S + E + I + R)) * S"}
          - {from: E, to: I, per_head: 0.5}
          - {from: I, to: R, per_head: recovery}
          - {from: R, to: S, per_head: 0.05}
          - {from: [S, E, I, R], into: {place: travel}, per_head: 1}
          - {from: [S, E, I, R], into: {age: next}, per_head: 0.01}
          - {from: [S, E, I, R], per_head: 0.02}
          - {to: S, rate: 0.02 * people}
        initial: {S: people, I: 0.001 * people}
        disease_free: {S: people}
        """.formatted(
                            joined(ages, a -> "a" + a, ", "),
                            joined(places, p -> "p" + p, ", "),
                            Arrays.deepToString(contacts),
                            Arrays.deepToString(travel),
                            Arrays.deepToString(people),
                            Arrays.toString(recovery))));
        }

        Scenario flat() {
            List<String> flows = new ArrayList<>();
            for (int cell = 0; cell < ages * places; cell++) {
                int a = cell / places;
                int p = cell % places;
                String force = joined(
                        ages,
                        b -> (contacts[a][b] + " * I# / (S# + E# + I# + R#)").replace("#", "" + (b * places + p)),
                        " + ");
                List<String> own = new ArrayList<>(List.of(
                        "from: S#, to: E#, rate: (1 + 0.2 * sin(2 * pi * t / period)) * (" + force + ") * S#",
                        "from: E#, to: I#, rate: 0.5 * E#",
                        "from: I#, to: R#, rate: I# * " + recovery[a],
                        "from: R#, to: S#, rate: 0.05 * R#",
                        "to: S#, rate: 0.02 * " + people[a][p]));
                for (String kind : List.of("S", "E", "I", "R")) {
                    own.add("from: %s#, rate: 0.02 * %1$s#".formatted(kind));
                    if (a + 1 < ages) {
                        own.add("from: %s#, to: %1$s%d, rate: 0.01 * %1$s#".formatted(kind, cell + places));
                    }
                    for (int q = 0; q < places; q++) {
                        if (q != p) {
                            own.add("from: %s#, to: %1$s%d, rate: %s * %1$s#"
                                    .formatted(kind, a * places + q, travel[p][q]));
                        }
                    }
                }
                for (String flow : own) {
                    flows.add("{" + flow.replace("#", "" + cell) + "}");
                }
            }
            return at(Models.parse("compartments: [" + cells("S#") + ", " + cells("E#") + ", " + cells("I#") + ", "
                    + cells("R#") + "]\ninfected: [" + cells("E#, I#") + "]\nperiod: 50\nflows: " + flows
                    + "\ninitial: {" + cells("S#: @, I#: 0.001 * @") + "}\ndisease_free: {" + cells("S#: @") + "}"));
        }

        private String cells(String pattern) {
            return joined(
                    ages * places,
                    cell -> pattern.replace("#", "" + cell).replace("@", "" + people[cell / places][cell % places]),
                    ", ");
        }
    }

    private static String joined(int count, IntFunction<String> item, String separator) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
    }

    @ParameterizedTest
    @ValueSource(longs = {11, 2048, 4096, 6001, 70_000, 123_456})
    void aRandomGroupedModelIsItsCellsWrittenOut(long seed) {
        Random2d model = Random2d.of(seed * 0x9E3779B97F4A7C15L);
        Scenario grouped = model.grouped();
        Scenario flat = model.flat();
        double[] expected = Models.finalState(flat, 80);
        double[] actual = Models.finalState(grouped, 80);
        assertThat(actual).hasSameSizeAs(expected);
        IntStream.range(0, expected.length).forEach(cell -> assertRelative(actual[cell], expected[cell], 1e-7));
        assertRelative(r0(grouped), r0(flat), 1e-8);
        assertRelative(outbreak(grouped, 7, "I.a0.p0"), outbreak(flat, 7, "I0"), 1e-8);
        assertRelative(
                PeriodicOrbit.solve(grouped, 2).infected().maximum(),
                PeriodicOrbit.solve(flat, 2).infected().maximum(),
                1e-6);
    }

    @Test
    void identicalGroupsAreNoGroups() {
        Scenario split = at(Models.parse("""
        groups: {age: [a, b, c, d, e], sex: [f, m]}
        compartments: [S, E, I, R]
        infected: [E, I]
        period: 365
        flows:
          - {from: S, to: E, rate: (0.5 + 0.1 * cos(2 * pi * t / 365)) * S * sum(I) / 1e6}
          - {from: E, to: I, per_head: 0.25}
          - {from: I, to: R, per_head: 0.2}
          - {from: R, to: S, per_head: 0.002}
        initial: {S: each(99999), I: each(1)}
        disease_free: {S: each(1e5)}
        """));
        Scenario whole = at(Models.seir("0.5 + 0.1 * cos(2 * pi * t / 365)"));
        assertRelative(r0(split), r0(whole), 1e-8);
        assertRelative(outbreak(split, 100, "E.c.m"), outbreak(whole, 100, "E"), 1e-8);
        assertRelative(
                Trajectory.solve(split, 700).infections(),
                Trajectory.solve(whole, 700).infections(),
                1e-7);
        assertRelative(
                PeriodicOrbit.solve(split, 4).infected().mean(),
                PeriodicOrbit.solve(whole, 4).infected().mean(),
                1e-6);
    }

    /** One group's multiplier comes from a whole matrix on the run's own steps, and five groups' from vectors on longer ones. */
    @ParameterizedTest
    @CsvSource({"0.6, 0.3, 0", "0.45, 0.3, 0", "0.6, 0.1, 0.05", "0.2002, 0.01, 0"})
    void identicalGroupsHaveTheCycleOfOne(double beta, double swing, double vaccinated) {
        String model = """
        groups: {age: [%s]}
        compartments: [S, E, I, R]
        infected: [E, I]
        period: 365
        flows:
          - {from: S, to: E, rate: %s * (1 + %s * cos(2 * pi * t / 365)) * S * sum(I) / sum(S + E + I + R)}
          - {from: E, to: I, per_head: 1 / 3}
          - {from: I, to: R, per_head: 0.2}
          - {from: R, to: S, per_head: 1 / 730}
        events: [{at: 100, every: 365, from: S, to: R, share: %s}]
        initial: {S: each(%s * 99999), I: each(%5$s)}
        """;
        PeriodicOrbit.Result one =
                PeriodicOrbit.solve(at(Models.parse(model.formatted("a", beta, swing, vaccinated, 5))), 4);
        PeriodicOrbit.Result five =
                PeriodicOrbit.solve(at(Models.parse(model.formatted("a, b, c, d, e", beta, swing, vaccinated, 1))), 4);
        assertThat(five.periodMultiple()).isPresent().isEqualTo(one.periodMultiple());
        assertRelative(five.infected().minimum(), one.infected().minimum(), 1e-6);
        assertRelative(
                five.largestMultiplier().orElseThrow(), one.largestMultiplier().orElseThrow(), 1e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        initial: {I: 10}                                    | each(
        series: {alive: S + H}                              | sum(S, dose)
        series: {x: 'age = "teen"'}                         | teen
        events: [{at: 1, from: S, to: I, amount: 5}]        | age
        events: [{at: 1, from: S, into: {dose: two}, share: 1}] | two
        outputs: {x: peak(sum(new(cases)))}                 | new(
        parameters: {p: {by: age, values: [1, 2, 3]}}       | 2 labels
        parameters: {p: {by: age, values: {child: 1}}}      | adult
        parameters: {p: {by: time, values: {0: 1, 5: 2}}}   | between
        """)
    void whatCouldMeanTwoThingsIsRefusedAtItsLine(String line, String advice) {
        assertThatThrownBy(() -> Models.parse(line + """

        groups: {age: [child, adult], dose: [none, one]}
        compartments: {S: [age, dose], I: [age, dose], H: [age]}
        infected: [I]
        flows: [{from: S, to: I, rate: S * sum(I), name: cases}, {from: I, to: H, per_head: 1}]
        """))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("model.yaml:1: ")
                .hasMessageContaining(advice);
    }

    @Test
    void aFailureNamesTheFlowAndTheCell() {
        Scenario model = at(Models.parse("""
        groups: {age: [child, adult]}
        compartments: [S, I]
        infected: [I]
        flows: [{from: S, to: I, rate: S * sum(I) * (1 - t * (age = "adult")) / 1000}]
        initial: {S: each(100), I: each(1)}
        """));
        assertThatThrownBy(() -> Trajectory.solve(model, 5))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContainingAll("flow 1", "S.adult", "negative");
    }
}
