package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.episweep.solvers.compartment.Models.at;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables with a default, against the same tables written out whole. */
class SparseTablesTest {
    private static final int TOWNS = 30;

    private static final String MODEL = """
            groups: {age: [young, old], town: %s}
            compartments: [S, I]
            infected: [I]
            period: 10
            parameters:
              beta: 0.3
              trips: {by: [town, town], %s}
              people: {by: town, values: {t7: 0, t3: 250}, default: 100}
            define:
              x: I / people
              u: 1 + people / 100
              season: 1 + 0.3 * sin(2 * pi * t / period)
            flows:
              - {from: S, to: I, rate: 'S * (beta * sum(x, age) / 2 + 0.02 * (%s))'}
              - {from: I, to: S, per_head: 0.2}
              - {from: [S, I], into: {town: '%s'}, per_head: 0.002}
            initial: {S: each(people), I: 'each(5) * (town = "t1")'}
            disease_free: {S: each(people)}
            outputs: {y: 'final(sum(u * I))'}
            """;

    /** A lopsided matrix with some entries on its diagonal, and nothing to or from the empty town. */
    private static double[][] trips(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] trips = new double[TOWNS][TOWNS];
        for (int link = 0; link < 4 * TOWNS; link++) {
            int from = link % TOWNS;
            int to = link < TOWNS ? (from + 2) % TOWNS : link % 17 == 0 ? from : random.nextInt(TOWNS);
            trips[from][to] = from == 7 || to == 7 ? 0 : random.nextInt(1, 9) / 4.0;
        }
        return trips;
    }

    private static CompartmentModel model(double[][] trips, boolean sparse, String force, String travel) {
        Map<String, Map<String, Double>> listed = new TreeMap<>();
        for (int index = 0; index < TOWNS * TOWNS; index++) {
            if (trips[index / TOWNS][index % TOWNS] != 0) {
                listed.computeIfAbsent("t" + index / TOWNS, town -> new TreeMap<>())
                        .put("t" + index % TOWNS, trips[index / TOWNS][index % TOWNS]);
            }
        }
        String table = sparse ? "default: 0, values: " + Json.line(listed) : "values: " + Arrays.deepToString(trips);
        return Models.parse(MODEL.formatted(labels(TOWNS), table, force, travel));
    }

    private static List<String> labels(int count) {
        return IntStream.range(0, count).mapToObj(i -> "t" + i).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mix(trips, x)                                      | trips
            mix(transpose(u * trips) / radius(trips), x)       | transpose(u * trips)
            mix(season * trips + beta * transpose(trips), x)   | season * trips + 0 * transpose(trips)
            """)
    void aSparseMatrixGivesWhatTheWholeOneGives(String force, String travel) {
        Scenario sparse = at(model(trips(1), true, force, travel));
        Scenario whole = at(model(trips(1), false, force, travel));
        assertThat(Models.finalState(sparse, 30)).containsExactly(Models.finalState(whole, 30), within(1e-7));
        Models.assertRelative(Models.r0(sparse), Models.r0(whole), 1e-7);
        Models.assertRelative(Models.outbreak(sparse, 0, "I.old.t2"), Models.outbreak(whole, 0, "I.old.t2"), 1e-6);
        for (Simulation.Plan plan :
                List.of(Simulation.Plan.of(20, 10), Simulation.Plan.of(20, 10).by(Simulation.Method.TAU_LEAP, 0.5))) {
            assertThat(Simulation.run(sparse, plan)).isEqualTo(Simulation.run(whole, plan));
        }
    }

    @Test
    void aSparseMatrixLeadsToTheSameCycle() {
        double[] means = Stream.of(true, false)
                .mapToDouble(sparse -> PeriodicOrbit.solve(
                                at(model(trips(1), sparse, "season * mix(trips, x)", "0 * trips")), 1)
                        .infected()
                        .mean())
                .toArray();
        assertThat(means[0]).isGreaterThan(1000).isCloseTo(means[1], withinPercentage(1e-5));
    }

    @Test
    void aPointMayReplaceASparseMatrixWithOneOfAnotherPattern() {
        CompartmentModel sparse = model(trips(1), true, "mix(trips, x)", "trips");
        for (double[][] other : List.of(trips(2), new double[TOWNS][TOWNS])) {
            assertThat(Models.finalState(sparse.withValues(Map.of("trips", other)), 30))
                    .containsExactly(
                            Models.finalState(at(model(other, false, "mix(trips, x)", "trips")), 30), within(1e-7));
        }
    }

    /** Laid out whole, this matrix would have 25 million elements. Cases go round a ring, so their places are Poisson. */
    @Test
    void aSparseMatrixMayBeFarLargerThanAWholeOne() {
        int towns = 5000;
        String ring = IntStream.range(0, towns)
                .mapToObj(i -> "t%d: {t%d: 1}".formatted(i, (i + 1) % towns))
                .collect(Collectors.joining(", "));
        double[] state = Models.finalState(at(Models.parse("""
                groups: {town: %s}
                compartments: [I, S]
                infected: [I]
                parameters: {beta: 0, next_door: {by: [town, town], default: 0, values: {%s}}}
                flows:
                  - {from: S, to: I, rate: 'S * mix(beta * next_door, I)'}
                  - {from: I, into: {town: next_door}, per_head: 1}
                initial: {I: 'town = "t0"'}
                """.formatted(labels(towns), ring))), 2);
        Models.assertRelative(state[3], Math.exp(-2) * 8 / 6, 1e-6);
    }

    @Test
    void aCurveMayLeaveOutLabelsAtSomeTimes() {
        Scenario scenario = at(Models.parse("""
                groups: {age: [young, old]}
                compartments: [I]
                infected: [I]
                parameters:
                  more: 5
                  imports: {by: [time, age], between: steps, default: 1, values: {0: {old: more}, 2: {young: 3}}}
                flows: [{to: I, rate: imports}]
                """));
        assertThat(Models.finalState(scenario, 3)).containsExactly(new double[] {2 + 3, 10 + 1}, within(1e-9));
    }
}
