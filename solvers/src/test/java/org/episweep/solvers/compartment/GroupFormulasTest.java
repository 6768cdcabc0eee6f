package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.episweep.solvers.compartment.Models.at;

import java.util.DoubleSummaryStatistics;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scaled matrices, comparisons of groups and functions along a group, against the same model written without them. */
class GroupFormulasTest {
    private static final String MODEL = """
            groups: {home: [a, b, c], place: [c, a, b]}
            compartments: [S, I]
            infected: [I]
            period: 20
            parameters:
              m: {by: [home, home], values: [[3, 1, 0], [2, 4, 1], [0.5, 0, 2]]}
              u: {by: home, values: [0.5, 1, 2]}
              scaled: {by: [home, home], values: [[1.5, 0.5, 0], [2, 4, 1], [1, 0, 4]]}
              same: {by: [home, place], values: [[0, 1, 0], [0, 0, 1], [1, 0, 0]]}
            define:
              season: 1 + 0.3 * u * sin(2 * pi * t / period)
              careful: 1 / (1 + u * sum(I, place) / 50)
              x: I / 100
              a: sum(I * (home = "a"), home)
              b: sum(I * (home = "b"), home)
              c: sum(I * (home = "c"), home)
              running: a + b * (home >= "b") + c * (home = "c")
              wave: 0.3 * sin(2 * pi * t / period)
            flows:
              - {from: S, to: I, rate: '0.3 * S * (%s)'}
              - {from: I, to: S, per_head: 0.2}
              - {from: I, into: {home: '%s'}, per_head: 0.02}
            initial: {S: each(100), I: 'each(1) + (home = "a")'}
            disease_free: {S: each(100)}
            outputs: {y: 'final(sum(u * I * (1 + same)))'}
            """;

    private static Scenario model(String force, String travel) {
        return at(Models.parse(MODEL.formatted(force, travel)));
    }

    private static double[] results(Scenario scenario) {
        DoubleSummaryStatistics random = new DoubleSummaryStatistics();
        Simulation.outputs(
                scenario,
                Simulation.Plan.of(200, 4),
                (run, outputs) -> random.accept(outputs.get("y").orElseThrow()));
        return new double[] {
            Trajectory.outputs(scenario, 10).get("y").orElseThrow(),
            Models.r0(scenario),
            Models.outbreak(scenario, 0, "I.a.a"),
            PeriodicOrbit.outputs(scenario, 1).get("y").orElseThrow(),
            random.getAverage()
        };
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mix(u * m, x)                             | mix(scaled, x)                                   | u * m | scaled
            mix(transpose(u * m), x) / radius(u * m)  | mix(transpose(scaled), x) / radius(scaled)       | m     | m
            mix(season * m + m / 2, x)                | season * mix(m, x) + mix(m, x) / 2               | m     | m
            mix(u * transpose(careful * m), x)        | u * mix(transpose(m), careful * x)               | m     | m
            mix(transpose(transpose(careful * m)), x) | careful * mix(m, x)                              | m     | m
            mix(m, x) * (1 + (home = place))          | mix(m, x) * (1 + same)                           | m     | m
            mix(m, x) * (1 + (place != home))         | mix(m, x) * (2 - same)                           | m     | m
            cumsum(x, home) + 0.1 * sum(x)            | running / 100 + 0.1 * sum(x)                               | m     | m
            cumsum(cumsum(each(0.5), place), home) * sum(x) / 9 | (1 + (home >= "b") + (home = "c")) * (1 + (place >= "a") + (place = "b")) * sum(x) / 18 | m | m
            mix(m, x) / (1 + max(I, home) / 50)       | mix(m, x) / (1 + max(a, b, c) / 50)                        | m     | m
            mix(m, x) / (1 + min(I, home) / 50)       | mix(m, x) / (1 + min(a, b, c) / 50)                        | m     | m
            mix(m, x) * max(season, home) * min(u, home) | mix(m, x) * (1 + max(0.5 * wave, 2 * wave)) / 2 | m | m
            mix(m, x) * max(u * S, home, place) / 200 | mix(m, x) * max(max(u * S, place), home) / 200             | m     | m
            """)
    void everySolverGivesWhatTheLongFormGives(String force, String longForce, String travel, String longTravel) {
        double[] actual = results(model(force, travel));
        double[] expected = results(model(longForce, longTravel));
        for (int solver = 0; solver < 4; solver++) {
            assertThat(actual[solver]).isPositive().isCloseTo(expected[solver], withinPercentage(1e-4));
        }
        assertThat(actual[4]).isCloseTo(expected[4], withinPercentage(10));
    }

    /** A row factor of the matrix can as well be written in the rate. */
    @Test
    void theRowsOfTheMatrixOfIntoMayVary() {
        Scenario inRate = at(
                Models.parse(MODEL.formatted("mix(m, x)", "m").replace("per_head: 0.02", "per_head: 0.02 * careful")));
        assertThat(Models.finalState(model("mix(m, x)", "careful * m"), 10))
                .containsExactly(Models.finalState(inRate, 10), within(1e-5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mix(m * u, x)       | m                      | to scale its rows write x * m
            mix(m / u, x)       | m                      | to scale its rows write x * m
            mix(same * m, x)    | m                      | by the same group
            cumsum(u, place) * x | m                      | u does not vary by place, so it has no running total
            max(u, place) * x    | m                      | u does not vary by place, so it has no max
            x * (home < place)  | m                      | only be compared with = or !=
            x                   | transpose(careful * m) | columns of the matrix of into
            """)
    void whatCouldMeanTwoThingsIsRefused(String force, String travel, String advice) {
        assertThatThrownBy(() -> model(force, travel))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(advice);
    }

    @Test
    void groupsWithOtherLabelsCannotBeCompared() {
        assertThatThrownBy(() ->
                        Models.parse(MODEL.formatted("x * (home = place)", "m").replace("[c, a, b]", "[d, a, b]")))
                .hasMessageContaining("place has the label \"d\" and home does not");
    }
}
