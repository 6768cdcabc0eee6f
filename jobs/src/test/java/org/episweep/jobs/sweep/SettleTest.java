package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs that start from the settled state, against closed forms and against long burn-ins. */
class SettleTest {
    /** Measles in a city, in years. The cycle lasts one year with weak seasons and two with strong ones, and is then chaotic. */
    private static final String MEASLES = """
            model:
              compartments: [S, E, I, D]
              infected: [E, I]
              period: 1
              start: first
              parameters: {strength: 0.2, coverage: 0, first: 0, contact: 1800, policy_at: 0}
              flows:
                - {to: S, rate: 0.02 * 5e6 * (1 - coverage * (t >= policy_at))}
                - {from: S, to: E, rate: contact * (1 + strength * cos(2 * pi * t)) * S * I / 5e6, name: cases}
                - {from: E, to: I, per_head: 35.84}
                - {from: I, to: D, per_head: 0.1}
                - {from: I, per_head: 99.9}
                - {from: [S, E, I], per_head: 0.02}
              initial: {S: 280000, E: 1000, I: 300}
              outputs:
                year: value_at(cases, policy_at + 1) - value_at(cases, policy_at)
                later: value_at(cases, policy_at + 3) - value_at(cases, policy_at)
                dead: value_at(D, first)
            """;

    private static final String SETTLE = "  settle: {coverage: 0}\n";

    private static final String SIS = """
            model:
              compartments: [S, I]
              infected: [I]
              parameters: {beta: 0.5, cut: 0, kept: 1 - cut, when: 5}
              switches: {alarm: {starts: t > 50}}
              flows:
                - {from: S, to: I, rate: beta * %s * (1 - alarm) * S * I / 1000}
                - {from: I, to: S, per_head: 0.2}
              initial: {S: 990, I: 10}
              outputs: {at_first: 'value_at(I, 0)'}
            """;

    private static Sweep sweep(String solver, String model, String rest) {
        return Sweeps.load("solver: " + solver + "\n" + model + rest);
    }

    /** The burn-in ends in either year of the cycle. The year with the higher peak also has more cases. */
    @ParameterizedTest
    @CsvSource({"0", "0.55"})
    void eachPhaseOfABiennialCycleMatchesALongBurnIn(double season) {
        Sweep burnt = sweep(
                "trajectory",
                MEASLES,
                "parameters: {coverage: 0.3, years: [400, 401], policy_at: years + %s, end_time: policy_at + 3}"
                        .formatted(season));
        Sweep settled = sweep(
                "trajectory",
                MEASLES + SETTLE,
                "parameters: {coverage: 0.3, settled_phase: [0, 1, 2, -1], first: %s, policy_at: first, end_time: first + 3}"
                        .formatted(season));
        double[] years = Sweeps.numbers(burnt, "year");
        int high = years[0] > years[1] ? 0 : 1;
        assertThat(years[high]).isGreaterThan(1.2 * years[1 - high]);
        for (String output : List.of("year", "later")) {
            double[] expected = Sweeps.numbers(burnt, output);
            assertThat(Sweeps.numbers(settled, output))
                    .containsExactly(
                            new double[] {expected[high], expected[1 - high], expected[high], expected[1 - high]},
                            within(0.5));
        }
        assertThat(Sweeps.numbers(settled, "settled_multiple")).containsOnly(2);
        assertThat(Sweeps.numbers(settled, "dead")).containsOnly(0);
    }

    @Test
    void aCycleMayLastOneYearOrThreeAndChaosFails() {
        List<Map<String, Object>> rows =
                Sweeps.rows(sweep("trajectory", MEASLES + SETTLE, "parameters: {strength: [0.02, 0.28], end_time: 3}"));
        assertThat(rows.get(0)).containsEntry("settled_multiple", 1L);
        assertThat(rows.get(1)).containsEntry("status", "failed");
        assertThat((String) rows.get(1).get("message")).contains("never settles");

        // With these seasons a cycle of three years lies beside the annual one, and this start leads to it.
        String model = MEASLES.replace("S: 280000, E: 1000, I: 300", "S: 330000, E: 3, I: 1");
        String values = "strength: 0.12, contact: 1300, ";
        double[] burnt = Sweeps.numbers(
                sweep("trajectory", model, "parameters: {" + values + "policy_at: [600, 601, 602], end_time: 605}"),
                "year");
        Sweep settled = sweep(
                "trajectory", model + SETTLE, "parameters: {" + values + "settled_phase: [0, 1, 2], end_time: 3}");
        assertThat(Sweeps.numbers(settled, "settled_multiple")).containsOnly(3);
        int high = IntStream.range(0, 3)
                .boxed()
                .max(Comparator.comparingDouble(year -> burnt[year]))
                .orElseThrow();
        assertThat(Sweeps.numbers(settled, "year"))
                .containsExactly(new double[] {burnt[high], burnt[(high + 1) % 3], burnt[(high + 2) % 3]}, within(0.5));
    }

    @Test
    void anEquilibriumIsTheClosedFormAndADefaultFollowsTheListedValue() {
        Sweep sweep = sweep(
                "trajectory",
                SIS.formatted("kept") + "  settle: {cut: 0}\n",
                "parameters: {beta: [0.1, 0.5], cut: [0, 1], end_time: 5}");
        assertThat(Sweeps.numbers(sweep, "at_first")).containsExactly(new double[] {0, 0, 600, 600}, within(1e-7));
        assertThat(Sweeps.numbers(sweep, "infections"))
                .containsExactly(new double[] {0, 0, 0.2 * 600 * 5, 0}, within(1e-6));
        assertThat(Sweeps.numbers(sweep, "settled_multiple")).containsOnly(1);
        assertThat(Sweeps.numbers(
                        sweep(
                                "trajectory",
                                SIS.formatted("kept") + "  settle: {cut: 0, beta: 2 * beta}\n",
                                "parameters: {kept: 0.5, end_time: 5}"),
                        "at_first"))
                .containsExactly(new double[] {600}, within(1e-7));
    }

    @Test
    void randomRunsStartThereTooAndTheOtherSolversIgnoreIt() {
        String model = SIS.formatted("(1 - cut)")
                        .replace("{alarm: {starts: t > 50}}", "{}")
                        .replace("(1 - alarm)", "1") + "  settle: {cut: 0}\n  disease_free: {S: 1000}\n";
        Map<String, Object> row = Sweeps.rows(sweep(
                        "[simulate, floquet-r0, periodic-orbit]",
                        model,
                        "parameters: {cut: 0.5, replicates: 3, end_time: 1}"))
                .get(0);
        assertThat(row).containsEntry("mean_at_first", 600.0).containsEntry("settled_multiple", 1L);
        assertThat((Double) row.get("r0")).isCloseTo(1.25, within(1e-9));
        assertThat((Double) row.get("infected_mean")).isCloseTo(200, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (1 - cut * (t > when)) | {}          | ''                                                     | invalid | changes with t
            (1 - cut * (t > when)) | {cut: 0}    | ''                                                     | ok      |
            (1 - cut * (t > when)) | {when: inf} | ''                                                     | ok      |
            (1 - cut * (t > when)) | {}          | 'period: 2'                                            | invalid | does not repeat
            1                      | {}          | 'events: [{at: 1, from: I, to: S, share: cut}]'        | ok      |
            1                      | {}          | 'events: [{at: 1, every: 7, from: I, share: cut}]'     | invalid | keeps happening
            1                      | {cut: 0}    | 'events: [{at: 1, every: 7, from: I, share: cut}]'     | ok      |
            1                      | {when: inf} | 'events: [{at: when, every: 7, from: I, share: cut}]'  | ok      |
            """)
    void whatDoesNotRepeatIsTurnedOffOrMakesTheRowInvalid(
            String factor, String settle, String more, String status, @Nullable String message) {
        Map<String, Object> row = Sweeps.rows(sweep(
                        "trajectory",
                        SIS.formatted(factor) + "  settle: " + settle + "\n  " + more + "\n",
                        "parameters: {cut: 0.5, end_time: 9}"))
                .get(0);
        assertThat(row).containsEntry("status", status);
        if (message == null) {
            assertThat((Double) row.get("at_first")).isCloseTo(600, within(1e-7));
        } else {
            assertThat((String) row.get("message")).startsWith("while settling").contains(message);
        }
    }

    /** I halves by itself in each period, and gains 100 at an instant, so it is 200 just after that and 100 just before. */
    @ParameterizedTest
    @CsvSource({"0, 0, 200", "10, 0, 200", "3, 3, 200", "13, 3, 200", "-7, 23, 200", "3, 8, 141.42135623731"})
    void anEventAtTheStartHappensOnce(double at, double start, double expected) {
        assertThat(Sweeps.numbers(Sweeps.load("""
                solver: trajectory
                model:
                  compartments: [I]
                  infected: [I]
                  period: 10
                  start: %s
                  flows: [{to: I, rate: 0 * I}, {from: I, per_head: log(2) / 10}]
                  events: [{at: %s, every: 10, to: I, amount: 100}]
                  initial: {I: 1}
                  settle: {}
                parameters: {end_time: %1$s + 1}
                """.formatted(start, at)), "peak_infected"))
                .containsExactly(new double[] {expected}, within(1e-6 * expected));
    }

    /** At the equilibrium I = 1000 (1 - 0.2 / beta), so 600 cases give beta = 0.5. */
    @Test
    void aFitAPosteriorAndABaselineSettleAtEachValue() {
        String model = SIS.formatted("(1 - cut)") + "  settle: {cut: 0}\n";
        String data = "data: {rows: [{time: 1, ill: 600}], observe: {ill: {distribution: normal, mean: I, sd: 4}}}\n";
        assertThat(Sweeps.numbers(
                        sweep(
                                "trajectory",
                                model,
                                data + "optimize: {maximize: log_likelihood, over: {beta: [0.25, 2]}}"),
                        "beta"))
                .containsExactly(new double[] {0.5}, within(1e-6));
        Map<String, Object> posterior = Sweeps.rows(sweep(
                        "trajectory",
                        model,
                        data + "posterior: {draws: 400, priors: {beta: {distribution: uniform, min: 0.4, max: 0.6}}}"))
                .get(0);
        assertThat((Double) posterior.get("beta")).isCloseTo(0.5, within(0.0015));
        assertThat(Sweeps.numbers(sweep("trajectory", model, """
                parameters: {cut: [0, 1], end_time: 10}
                baseline: {cut: 0}
                outputs: {averted: baseline(infections) - infections}
                """), "averted"))
                .containsExactly(new double[] {0, 1200}, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {betta: 0}   | did you mean "beta"
            {beta: I}    | cannot depend on compartments
            {beta: [1]}  | in settle, beta
            """)
    void aMistakeIsRefusedAtItsLine(String settle, String advice) {
        assertThatThrownBy(() -> sweep(
                        "trajectory", SIS.formatted("1") + "  settle: " + settle + "\n", "parameters: {end_time: 1}"))
                .hasMessageContaining("sweep.yaml:12")
                .hasMessageContaining(advice);
    }
}
