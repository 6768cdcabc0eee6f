package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.stochastic.RunPlan;
import org.episweep.solvers.compartment.stochastic.RunState;
import org.episweep.solvers.compartment.stochastic.RunStepper;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A random run's state holds all that its future depends on, so it can be copied, set aside and taken up again. */
class RunStateTest {
    private static final int ROWS = 16;
    private static final double ROW_STEP = 0.73;

    private static final String SIR = """
        compartments: [S, I, R]
        infected: [I]
        initial: {S: 300, I: 20}
        flows:
          - {from: S, to: I, rate: 0.6 * S * I / 320}
          - {from: I, to: R, per_head: 0.2}
        """;

    private static final String EVERYTHING = """
        switches:
          closed: {starts: 'sum(new(cases, 2)) > 10', lasts: 1.9}
          late: {starts: t > 3.3 and sum(I) > 25, lasts: 3}
        events:
          - {at: 0, every: 3, from: S, to: R, share: 0.05}
          - {at: 5.1, from: S, to: I, share: 0.02, name: cases}
        series: {weekly: 'new(cases, 3)', sinceRow: new(cases)}
        outputs:
          busiest: peak(sum(new(cases, 3)))
          when: peak_time(sum(I) * (2 + cos(t)))
          load: integral(sum(I) + closed)
          early: value_at(sum(I), 2)
          later: value_at(sum(I), 9)
          crossing: first_time(sum(cases) > 60)
        """;

    /** A model whose towns have three channels each, so that 50 towns are drawn from a tree of sums. */
    private static String towns(int count, String contact) {
        return """
        groups: {town: [%s]}
        compartments: [S, I, R]
        infected: [I]
        initial: {S: each(%d), I: each(%d)}
        flows:
          - {from: S, to: I, rate: %s * S * I / (S + I + R + 1), name: cases}
          - {from: I, to: R, per_head: 0.2}
          - {from: R, to: S, per_head: 0.05}
        """.formatted(
                        IntStream.range(0, count).mapToObj(i -> "t" + i).collect(Collectors.joining(", ")),
                        600 / count,
                        50 / count,
                        contact);
    }

    static Stream<Arguments> cases() {
        String seasonal = "0.6 * (1 + 0.5 * cos(t)) * (1 + (t > 4.4))";
        Map<String, String> models = new LinkedHashMap<>();
        models.put("generated loop", SIR);
        models.put(
                "direct method with everything",
                SIR.replace("/ 320}", "/ 320 * (1 - closed / 2), name: cases}") + EVERYTHING);
        models.put(
                "generated loop with outputs and switches",
                SIR.replace("/ 320}", "/ 320 * (1 - closed / 2), name: cases}")
                        + EVERYTHING
                                .replace("new(cases, 2)", "cases")
                                .replace("new(cases, 3)", "cases")
                                .replace(" * (2 + cos(t))", ""));
        models.put("rates that rise with the counts", towns(2, "0.002").replace(" / (S + I + R + 1)", ""));
        models.put("many towns", towns(50, "0.6"));
        models.put("many seasonal towns", towns(50, seasonal));
        models.put("seasonal towns with everything", towns(3, seasonal + " * (1 - closed / 2)") + EVERYTHING);
        models.put(
                "infection that dies out and returns",
                SIR.replace("I: 20", "I: 1").replace("0.2}", "0.7}") + "events: [{at: 8, from: S, to: I, amount: 30}]");
        return models.entrySet().stream()
                .flatMap(model -> Arrays.stream(RunPlan.Stepping.values())
                        .map(method -> Arguments.of(Named.of(model.getKey(), model.getValue()), method)));
    }

    private static RunStepper stepper(Scenario scenario, RunPlan.Stepping method) {
        double step = method == RunPlan.Stepping.DTMC ? 0.002 : 0.17;
        return new RunStepper(
                scenario.whole(),
                new RunPlan(method, 1, 0, ROWS * ROW_STEP, step, Double.POSITIVE_INFINITY, 0),
                scenario.whole().initial(0));
    }

    /** Advances a run through some rows, and returns all that can be seen of it there, and its results after the last. */
    private static List<Double> rows(RunStepper stepper, RunState run, int first, int last, RandomDraws random) {
        List<Double> seen = new ArrayList<>();
        for (int row = first; row <= last; row++) {
            stepper.advance(run, row * ROW_STEP, random);
            stepper.readRow(run, row * ROW_STEP, state -> Arrays.stream(state).forEach(seen::add));
            seen.addAll(List.of(run.time, run.infected, run.peak, run.infections, run.stopTime()));
        }
        if (last == ROWS) {
            stepper.finish(run);
            Arrays.stream(run.counts).forEach(seen::add);
        }
        return seen;
    }

    private static RunState runTo(RunStepper stepper, int row, long seed) {
        RandomDraws random = new RandomDraws(seed, 0);
        RunState run = stepper.start(random);
        rows(stepper, run, 1, row, random);
        return run;
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aCopyContinuesAsItsOriginalWouldAndNeitherAffectsTheOther(String model, RunPlan.Stepping method) {
        Scenario scenario = Models.at(Models.parse(model));
        RunStepper stepper = stepper(scenario, method);
        for (int row : new int[] {0, 4, 7}) {
            List<Double> neverCopied = rows(stepper, runTo(stepper, row, 1), row + 1, ROWS, new RandomDraws(2, 0));
            RunState original = runTo(stepper, row, 1);
            RunState copy = original.copy();
            RunState overwritten = runTo(stepper, 13, 3);
            overwritten.copyFrom(original);
            overwritten.copyFrom(overwritten);

            assertThat(rows(stepper, original.copy(), row + 1, ROWS, new RandomDraws(4, 0)))
                    .isNotEqualTo(neverCopied);
            assertThat(rows(stepper, overwritten, row + 1, ROWS, new RandomDraws(2, 0)))
                    .isEqualTo(neverCopied);
            assertThat(rows(stepper, original, row + 1, ROWS, new RandomDraws(2, 0)))
                    .isEqualTo(neverCopied);
            assertThat(rows(stepper(scenario, method), copy, row + 1, ROWS, new RandomDraws(2, 0)))
                    .isEqualTo(neverCopied);
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void runsThatTakeTurnsOnOneStepperEqualRunsMadeAlone(String model, RunPlan.Stepping method) {
        Scenario scenario = Models.at(Models.parse(model));
        RunStepper shared = stepper(scenario, method);
        List<RandomDraws> streams =
                IntStream.range(0, 3).mapToObj(i -> new RandomDraws(5, i)).toList();
        List<RunState> runs = streams.stream().map(shared::start).toList();
        List<List<Double>> seen = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int row = 1; row <= ROWS; row++) {
            for (int i = 0; i < runs.size(); i++) {
                seen.get(i).addAll(rows(shared, runs.get(i), row, row, streams.get(i)));
            }
        }

        for (int i = 0; i < runs.size(); i++) {
            RunStepper alone = stepper(scenario, method);
            RandomDraws random = new RandomDraws(5, i);
            assertThat(seen.get(i)).isEqualTo(rows(alone, alone.start(random), 1, ROWS, random));
        }
        assertThat(seen).doesNotHaveDuplicates();
    }

    @Test
    void aStateOfAnotherModelIsRefused() {
        RunState small = runTo(stepper(Models.at(Models.parse(SIR)), RunPlan.Stepping.GILLESPIE), 1, 1);
        RunState large = runTo(stepper(Models.at(Models.parse(towns(2, "1"))), RunPlan.Stepping.GILLESPIE), 1, 1);

        assertThatThrownBy(() -> small.copyFrom(large)).isInstanceOf(IllegalArgumentException.class);
    }
}
