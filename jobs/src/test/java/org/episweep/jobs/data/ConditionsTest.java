package org.episweep.jobs.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionsTest {
    private static final String SCHOOLS = """
        school,pupils,time,ill
        north,700,3,9
        south,200,2,4
        north,700,6,81
        south,200,4,12
        north,700,9,207
        west,200,4,7
        south,200,8,61
        """;

    private static final String OUTBREAK = """
        model:
          compartments: [S, I, R]
          infected: [I]
          parameters: {beta: 1.1, size: 100, reporting: 1}
          flows: [{from: S, to: I, rate: beta * S * I / size}, {from: I, to: R, per_head: 0.4}]
          initial: {S: size - 1, I: 1}
        """;

    private static final String HOUSEHOLDS = """
        solver: household-study
        data:
          rows: data.csv
          conditions: [people, ill]
          observe: {rows: {distribution: frequency, probability: probability}}
        parameters:
          members: [people]
          cases: [ill]
          index_cases: [1]
          at_least_one: true
          recovery_rate: 1
        """;

    /** Three of eight pairs have a second case, whose chance is rate / (rate + 1), and somebody lives alone. */
    private static final String PAIRS = "people,ill\n2,1\n2,2\n2,1\n1,1\n2,1\n2,2\n2,2\n2,1\n2,1\n";

    @TempDir
    Path folder;

    private Path sweep(String yaml, String data) {
        Folders.write(folder.resolve("data.csv"), data);
        return Folders.write(folder.resolve("sweep.yaml"), yaml);
    }

    private List<Map<String, Object>> rows(String yaml, String data) {
        return Sweeps.rows(Sweeps.load(sweep(yaml, data), warning -> {}));
    }

    private double number(String name, String yaml, String data) {
        Map<String, Object> row = rows(yaml, data).get(0);
        assertThat(row).as("%s", row.get("message")).containsEntry("status", "ok");
        return (Double) row.get(name);
    }

    private List<Map<String, String>> fit(String yaml, String data) {
        return Commands.jsonRows(
                episweep("eval", sweep(yaml, data), "--point", 0, "--table", "fit", "--format", "json"));
    }

    private static String schools(String solver, String conditions, String parameters) {
        return "solver: " + solver + "\n" + OUTBREAK + "data:\n  rows: data.csv\n" + conditions
                + "  observe: {ill: {distribution: poisson, mean: reporting * I + 0.5}}\nparameters: {" + parameters
                + "}\n";
    }

    @Test
    void aFitOverConditionsIsTheSumOfSeparateLikelihoods() {
        double separate = rows(
                        schools("trajectory", "", "size: pupils, reporting: 20 / sqrt(pupils)")
                                + "rows: [{school: north, pupils: 700}, {school: south, pupils: 200}, {school: west, pupils: 200}]",
                        SCHOOLS)
                .stream()
                .mapToDouble(row -> (Double) row.get("log_likelihood"))
                .sum();
        String joint =
                schools("trajectory", "  conditions: [school, pupils]\n", "size: pupils, reporting: 20 / sqrt(pupils)");
        assertThat(number("log_likelihood", joint, SCHOOLS)).isCloseTo(separate, within(1e-5));
        assertThat(rows(joint, SCHOOLS).get(0))
                .containsEntry("size", null)
                .containsEntry("peak_infected", null)
                .containsEntry("beta", 1.1);
        List<Map<String, String>> fit = fit(joint, SCHOOLS);
        assertThat(fit)
                .extracting(row -> row.get("school") + row.get("pupils"))
                .containsExactly("north700", "north700", "north700", "south200", "south200", "south200", "west200");
        assertThat(fit.stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("log_density")))
                        .sum())
                .isCloseTo(separate, within(1e-5));
    }

    @Test
    void aFilterOverConditionsIsTheSumOfSeparateFiltersWithTheirOwnRandomNumbers() {
        String parameters = "size: pupils, method: binomial, time_step: 0.25, replicates: 20000";
        double separate = rows(
                        schools("simulate", "", parameters)
                                + "rows: [{school: north, pupils: 700}, {school: south, pupils: 200}, {school: west, pupils: 200}]",
                        SCHOOLS)
                .stream()
                .mapToDouble(row -> (Double) row.get("log_likelihood"))
                .sum();
        String joint = schools("simulate", "  conditions: [school, pupils]\n", parameters);
        assertThat(number("log_likelihood", joint, SCHOOLS)).isCloseTo(separate, within(0.5));
        assertThat(number("fewest_effective", joint, SCHOOLS)).isBetween(10.0, 20000.0);
        assertThat(fit(joint, "school,pupils,time,ill\na,200,4,12\nb,200,4,12\n"))
                .extracting(row -> row.get("expected"))
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    @Test
    void eachRowCountsOnceAndLikeHouseholdsGiveTheExpectedCounts() {
        String sweep = HOUSEHOLDS + "optimize: {maximize: log_likelihood, over: {household_rate: [0.01, 5]}}";
        assertThat(number("household_rate", sweep, PAIRS)).isCloseTo(3.0 / 5, within(1e-5));
        assertThat(fit(HOUSEHOLDS + "  household_rate: 3", PAIRS))
                .extracting(row ->
                        String.join(" ", row.get("people"), row.get("ill"), row.get("observed"), row.get("expected")))
                .containsExactly("2 1 5 2", "2 2 3 6", "1 1 1 1");
    }

    @Test
    void aPosteriorOverConditionsHasItsClosedForm() {
        String sweep = HOUSEHOLDS
                + "  household_rate: chance / (1 - chance)\nposterior: {priors: {chance: {distribution: uniform, min: 0, max: 1}}}";
        Map<String, Object> row = rows(sweep, PAIRS).get(0);
        // The posterior is beta(4, 6).
        assertThat((Double) row.get("chance_mean")).isCloseTo(0.4, within(0.015));
        assertThat((Double) row.get("log_evidence")).isCloseTo(Math.log(1.0 / 504), within(0.1));
        assertThat(row).containsEntry("probability", null);
    }

    @Test
    void noCountIsExpectedIfAConditionIsBothTheUnitAndItsOutcome() {
        String sweep = HOUSEHOLDS.replace("[people, ill]", "[well, ill]").replace("[people]", "[well + ill]")
                + "  household_rate: 3";
        assertThat(fit(sweep, "well,ill\n1,1\n0,2\n")).hasSize(2).allSatisfy(row -> {
            assertThat(row.get("expected")).isIn(null, "null");
            assertThat(Double.parseDouble(row.get("log_density"))).isIn(Math.log(0.25), Math.log(0.75));
        });
    }

    @Test
    void aConditionMaySetAParameterAndBeAKeyOrAChoice() {
        String sweep = """
            solver: household-final-size
            data:
              rows: data.csv
              conditions: [size, index_cases, allocation]
              observe: {homes: {distribution: frequency, probability: probability}}
            parameters: {household_size: size, escape_probability: 1, household_rate: 3, recovery_rate: 1, coverage: 0.5}
            """;
        assertThat(
                        number(
                                "log_likelihood",
                                sweep,
                                "size,cases,index_cases,allocation,homes\n2,2,1,people,3\n2,2,1,households,1\n2,2,2,people,4\n"))
                .isCloseTo(3 * Math.log(0.375) + Math.log(0.75), within(1e-12));
    }

    @Test
    void anyOutputMayBeObservedInRepeatedUnitsOfEachPointsOwnRows() {
        String sweep = """
            solver: household-standard
            data:
              rows: data.csv
              conditions: [quarantined]
              observe: {outbreaks: {distribution: binomial, size: introductions, probability: outbreak_probability}}
            rows: [{region: a}, {region: b}]
            parameters: {household_size: 1, household_rate: 0, recovery_rate: 1, community_rate: 4, quarantine_rate: quarantined}
            """;
        List<Map<String, Object>> rows = rows(
                sweep,
                "region,quarantined,introductions,outbreaks\na,FALSE,1,1\na,TRUE,2,1\na,TRUE,1,0\nb,FALSE,1,0\n");
        assertThat((Double) rows.get(0).get("log_likelihood")).isCloseTo(Math.log(0.75 * 0.5 * 0.5), within(1e-12));
        assertThat((Double) rows.get(1).get("log_likelihood")).isCloseTo(Math.log(0.25), within(1e-12));
    }

    @Test
    void theRowIsNoBetterThanItsWorstCondition() {
        Map<String, Object> row =
                rows(HOUSEHOLDS + "  household_rate: 1", PAIRS + "2,3\n").get(0);
        assertThat(row).containsEntry("status", "invalid").containsEntry("log_likelihood", null);
        assertThat((String) row.get("message")).startsWith("for people 2, ill 3, cases is 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        '  people: 2'                                                 | 2,1  | the sweep gives it too
        'where: people > 1'                                           | 2,1  | so where cannot use it
        'outputs: {twice: 2 * mean_cases}'                            | 2,1  | so twice cannot use it
        'solve: {for: shape, until: probability = 0.5, between: [1, 2]}' | 2,1  | so until cannot use it
        'optimize: {maximize: log_likelihood, over: {shape: [1, people]}}' | 2,1  | so the unknown shape cannot use it
        ''                                                            | '2,' | data.csv:3: ill is empty
        ''                                                            | 2x,1 | data.csv:3
        """)
    void mistakesAreRefused(String line, String row, String message) {
        assertThatThrownBy(() -> rows(HOUSEHOLDS + "  household_rate: 1\n" + line, "people,ill\n2,2\n" + row + "\n"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSecondSweepDrawsFromAFitOverConditions() {
        String fitted = schools(
                        "trajectory",
                        "  conditions: [school, pupils]\n",
                        "size: pupils, reporting: seen * 20 / sqrt(pupils)")
                + "posterior: {draws: 400, priors: {beta: {distribution: uniform, min: 0.5, max: 2}, seen: {distribution: uniform, min: 0.2, max: 2}}}";
        assertThat(episweep("run", sweep(fitted, SCHOOLS), "--out", folder.resolve("fit"))
                        .code())
                .isZero();
        List<String> warnings = new ArrayList<>();
        Sweep next = Sweeps.load(
                Folders.write(
                        folder.resolve("next.yaml"),
                        "solver: trajectory\n" + OUTBREAK
                                + "parameters: {size: 5000, end_time: 40}\nsample: {from: fit, size: 20}"),
                warnings::add);
        assertThat(Sweeps.column(next, "status")).hasSize(20).containsOnly("ok");
        assertThat(Sweeps.numbers(next, "beta")).doesNotContain(1.1);
        assertThat(warnings).singleElement().asString().contains("held reporting at a value for each condition");
    }

    @Test
    void aGroupUnderAnotherHeaderIsNotTakenForACondition() {
        String sweep = "solver: trajectory\n"
                + OUTBREAK.replace("model:", "model:\n  groups: {age: [child, adult]}")
                        .replace("{S: size - 1, I: 1}", "{S: each(99), I: each(1)}")
                + "data:\n  rows: data.csv\n  observe: {ill: {distribution: poisson, mean: sum(I)}}\n";
        for (String more : List.of("", "  conditions: [age_group]")) {
            assertThatThrownBy(() -> rows(sweep + more, "time,age_group,ill\n1,child,2\n1,adult,3\n"))
                    .hasMessageContaining("columns: {age: age_group}");
        }
    }
}
