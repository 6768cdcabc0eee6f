package org.episweep.solvers.compartment;

import static java.lang.StrictMath.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.model.StepCode;
import org.episweep.solvers.formula.terms.EvaluatorPool;
import org.junit.jupiter.api.Test;

/** The tolerance of a sweep's runs, against the far tighter one of a search, on random models. */
class StepToleranceTest {
    private static final int ROUNDS = 27;
    private static final int POINTS_PER_MODEL = 20;
    private static final double PROMISE = 1e-6;

    private static final List<String> FORCES = List.of(
            "b * I / n",
            "b * (1 + 0.3 * cos(2 * pi * t / 365)) * I / n",
            "b * if(t >= 0.2 * span and t < 0.4 * span, 0.4, 1) * I / n",
            "b * I / (1 + I / 1000) / n",
            "b * I / (S + E + I + H + R)",
            "b * min(I, 0.01 * n) / n",
            "b * max(0.3, 1 - H / (0.002 * n)) * I / n",
            "b * (1 - 0.6 * closed) * I / n",
            "b * mix(contacts, I / n)");

    private static final List<String> EVENTS = List.of(
            "",
            "events: [{at: 0.3 * span, from: S, to: R, share: 0.25}]",
            "events: [{at: 0.1 * span, every: 0.13 * span, to: I, amount: each(5)}]");

    private static CompartmentModel model(Random random, String force) {
        boolean grouped = force.contains("mix");
        return Models.parse("""
                %s
                compartments: [S, E, I, H, R]
                infected: [E, I]
                parameters: {b: 1, kappa: 1, gamma: 1, omega: 0, first: 1, span: 100, n: 1e6%s}
                %s
                flows:
                  - {from: S, to: E, rate: "%s * S"}
                  - {from: E, to: I, per_head: kappa, stages: %s, name: onsets}
                  - {from: I, to: H, per_head: 0.05 * gamma}
                  - {from: I, to: R, per_head: 0.95 * gamma}
                  - {from: H, to: R, per_head: 0.1}
                  - {from: R, to: S, per_head: omega}
                %s
                initial: {S: each(n), I: each(first)}
                series: {cases: new(onsets), weekly: "new(onsets, 7)"}
                outputs:
                  beds: peak(sum(H))
                  bed_days: integral(sum(H))
                  halfway: value_at(sum(I), span / 2)
                  %s
                """.formatted(
                grouped ? "groups: {age: [a, b, c]}" : "",
                grouped
                        ? ", contacts: {by: [age, age], values: [[1, 0.2, 0.01], [0.2, 0.6, 0.1], [0.01, 0.1, 0.3]]}"
                        : "",
                force.contains("closed") ? "switches: {closed: {starts: H > 0.001 * n, ends: H < 0.0003 * n}}" : "",
                force,
                1 + random.nextInt(2),
                EVENTS.get(random.nextInt(EVENTS.size())),
                random.nextBoolean() ? "" : "busy: first_time(sum(H) > 0.0005 * n)"));
    }

    private static Map<String, Double> values(Random random) {
        double gamma = random.nextDouble(0.05, 0.6);
        return Map.of(
                "gamma",
                gamma,
                "b",
                gamma * exp(random.nextDouble(-0.3, 2.5)),
                "kappa",
                exp(random.nextDouble(-3, 1.5)),
                "omega",
                random.nextInt(3) * random.nextDouble(0.02),
                "first",
                exp(random.nextDouble(-8, 8)),
                "span",
                exp(random.nextDouble(3, 7.5)));
    }

    private static Scenario at(CompartmentModel model, Map<String, Double> values, SolverOptions.Accuracy accuracy) {
        SolverDescriptor descriptor = SolverDescriptor.builder("model", "")
                .parameters(model.parameters().toArray(Parameter[]::new))
                .build();
        return model.at(
                Point.of(descriptor, values, 0), model.parameters(), EvaluatorPool.fresh(Backend.PLAIN), accuracy);
    }

    /** The peak's time and height, the infections and the outputs, followed by the given number of rows. */
    private static double[] solve(Scenario scenario, double end, int rows) {
        DoubleStream.Builder seen = DoubleStream.builder();
        double[] times = IntStream.range(0, rows)
                .mapToDouble(k -> end * (k + 0.5) / rows)
                .toArray();
        Course.Result run = Trajectory.run(
                scenario,
                end,
                List.of(Trajectory.rows(
                        scenario, times, (time, row) -> Arrays.stream(row).forEach(seen))));
        return Stream.of(
                        DoubleStream.of(run.infected().time(), run.infected().value(), run.infections()),
                        Arrays.stream(run.outputs()),
                        seen.build())
                .flatMapToDouble(values -> values)
                .toArray();
    }

    private static boolean agree(double got, double want) {
        return Double.compare(got, want) == 0 || Math.abs(got - want) <= PROMISE * want;
    }

    @Test
    void everyValueKeepsThePromiseWithKinksEventsAndSwitches() {
        Random random = new Random(1);
        int loosened = 0;
        int plateaus = 0;

        for (int round = 0; round < ROUNDS; round++) {
            String force = FORCES.get(round % FORCES.size());
            CompartmentModel model = model(random, force);
            for (int point = 0; point < POINTS_PER_MODEL; point++) {
                Map<String, Double> values = values(random);
                double end = Objects.requireNonNull(values.get("span"));
                double[] got = solve(at(model, values, SolverOptions.Accuracy.REPORTED), end, 61);
                Scenario strict = at(model, values, SolverOptions.Accuracy.SMOOTH);
                double[] want = solve(strict, end, 61);
                loosened += Arrays.equals(got, want) ? 0 : 1;
                assertThat(IntStream.range(1, want.length).filter(i -> !agree(got[i], want[i])))
                        .as("%s at %s", force, values)
                        .isEmpty();
                if (!agree(got[0], want[0])) {
                    // On a plateau, any time at which the curve is level with its peak is as good as another.
                    Trajectory.Result untilThen = Trajectory.solve(strict, got[0]);
                    assertThat(untilThen.peakInfected()).isCloseTo(want[1], withinPercentage(1e-6));
                    plateaus++;
                }
            }
        }
        assertThat(plateaus).isLessThan(5);
        assertThat(loosened).isEqualTo(ROUNDS * POINTS_PER_MODEL);
    }

    @Test
    void aStepAcrossAKinkIsAccurateEnoughForALongTail() {
        CompartmentModel model = Models.parse("""
                compartments: [S, E, I, R]
                infected: [E, I]
                parameters: {b: 1}
                flows:
                  - {from: S, to: E, rate: "b * min(I, 1e4) / 1e6 * S"}
                  - {from: E, to: I, per_head: 0.06}
                  - {from: I, to: R, per_head: 0.52}
                initial: {S: 1e6, I: 1800}
                """);
        for (double b = 1.5; b < 2; b += 0.002) {
            double[] got = solve(at(model, Map.of("b", b), SolverOptions.Accuracy.REPORTED), 1200, 5);
            double[] want = solve(at(model, Map.of("b", b), SolverOptions.Accuracy.SMOOTH), 1200, 5);
            assertThat(IntStream.range(0, want.length).filter(i -> !agree(got[i], want[i])))
                    .as("b = %s", b)
                    .isEmpty();
        }
    }

    @Test
    void noValueDependsOnTheRowsThatAreAskedFor() {
        Random random = new Random(2);
        for (String force : FORCES) {
            Map<String, Double> values = values(random);
            Scenario scenario = at(model(random, force), values, SolverOptions.Accuracy.REPORTED);
            double end = Objects.requireNonNull(values.get("span"));
            double[] alone = solve(scenario, end, 0);
            assertThat(Arrays.copyOf(solve(scenario, end, 200), alone.length)).isEqualTo(alone);
        }
    }

    @Test
    void aModelGivesTheSameBitsOnceItsWholeStepIsCompiled() {

        for (String force : List.of(
                "b * min(I, 2e4) / n",
                "b * steps([0, 20], [1, 0.5]) * sqrt(I * I + 1) / n",
                "b * mix(contacts, (I / n)^0.97)")) {
            Scenario scenario = at(Models.parse("""
                    groups: {age: [a, b]}
                    compartments: [S, E, I, R]
                    infected: [E, I]
                    parameters: {b: 0.6, n: 1e6, contacts: {by: [age, age], values: [[1, 0.2], [0, 0.6]]}}
                    flows:
                      - {from: S, to: E, rate: "%s * S"}
                      - {from: E, to: I, per_head: 0.3, stages: 2, name: onsets}
                      - {from: I, to: R, per_head: 0.2}
                    initial: {S: each(n), I: each(3)}
                    series: {cases: new(onsets)}
                    """.formatted(force)), Map.of(), SolverOptions.Accuracy.REPORTED);
            StepCode code = scenario.whole().model().derived().slopes().countingStep();
            double[] byLoops = solve(scenario, 200, 50);
            assertThat(code.forNextStep()).isNull();
            assertThat(Stream.generate(code::forNextStep).limit(10_000)).anyMatch(Objects::nonNull);
            assertThat(solve(scenario, 200, 50)).isEqualTo(byLoops);
        }
    }

    @Test
    void aFlatCrestBesideAFastRateIsTimed() {
        CompartmentModel model = Models.seir("1 / (1 + I / 1000)");
        for (double first = 0.001; first < 200; first *= 1.5) {
            Map<String, Double> values =
                    Map.of("gamma", 0.529, "b", 6.09, "kappa", 0.111, "omega", 0.0322, "first", first);
            assertThat(Trajectory.solve(at(model, values, SolverOptions.Accuracy.REPORTED), 1500)
                            .peakTime())
                    .isCloseTo(
                            Trajectory.solve(at(model, values, SolverOptions.Accuracy.SMOOTH), 1500)
                                    .peakTime(),
                            withinPercentage(100 * PROMISE));
        }
    }
}
