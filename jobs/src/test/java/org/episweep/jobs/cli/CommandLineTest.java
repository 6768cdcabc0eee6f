package org.episweep.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Commands.episweep;

import java.nio.file.Path;
import org.episweep.jobs.Commands;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    @TempDir
    static Path folder;

    private static Path out;

    @BeforeAll
    static void runOnce() {
        out = Commands.results(
                folder,
                "solver: toy\nrows: [{'=label': '=1+1'}, {'=label': '-a,\"b\"'}]\nparameters: {x: {from: 0, to: 0.3, step: 0.1}, scale_factor: -1}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run", "plan", "eval", "solvers", "sql", "status", "sensitivity", "plot"})
    void everyCommandHasHelp(String command) {
        assertThat(episweep(command, "--help").ok().out()).contains("episweep " + command, "--verbose");
    }

    @Test
    void mistakesOnTheCommandLineGetOneLine() {
        assertThat(episweep("rnu").refusal()).contains("did you mean \"run\"?");
        assertThat(episweep("run", "a.yaml", "--out", "b", "--overwite").refusal())
                .contains("did you mean \"--overwrite\"?");
        assertThat(episweep("run", "a.yaml").refusal()).contains("--out");
        assertThat(episweep("plan", "missing.yaml").refusal()).isEqualTo("missing.yaml: no such file");
        assertThat(episweep("status", folder).refusal()).contains("not a results folder");
        assertThat(episweep("eval", "toy", "x").refusal()).contains("NAME=VALUE");
        assertThat(episweep("eval", "toy", "x=[1, 2]").refusal()).contains("2 points");
        assertThat(episweep("eval", folder.resolve("sweep.yaml"), "--point", 8).refusal())
                .contains("from 0 to 7");
        assertThat(episweep("solvers", "houshold").refusal()).contains("did you mean \"household\"?");
        assertThat(episweep("sql", out, "SELECT sqare FROM points").refusal()).contains("sqare", "square");
        assertThat(episweep("sql", out, "SELECT * FROM nowhere").refusal())
                .contains("The tables are points, multiples.");
    }

    @Test
    void planCountsAndEstimatesWithoutSolvingEverything() {
        assertThat(episweep("plan", folder.resolve("sweep.yaml"), "--set", "x={from: 1, to: 2, count: 5e11}")
                        .ok()
                        .out())
                .contains("Points: 1,000,000,000,000", "x (500,000,000,000)", "=1+1");
    }

    @Test
    void planWaitsForAModelThatIsSlowToCompile() {
        assertThat(episweep("plan", "examples/towns.yaml").ok().out()).contains("Core time: about");
    }

    @Test
    void evalSaysWhyATableOfTheModelIsNull() {
        Path model = Folders.write(folder.resolve("model.yaml"), """
                groups: {age: [young, old]}
                compartments: [S, I]
                infected: [I]
                parameters: {people: {by: age, values: [100, 10]}}
                flows: [{from: S, to: I, rate: S * I}]
                initial: {S: people}
                """);
        assertThat(episweep("eval", "trajectory", "--model", model, "end_time=1")
                        .ok()
                        .err())
                .contains("the model's own values: people.");
        assertThat(episweep("eval", "trajectory", "--model", model, "end_time=1", "people=[1, 2]")
                        .ok()
                        .err())
                .isEmpty();
    }

    @Test
    void theSummaryOfARunOverDrawsPointsToSummarize(@TempDir Path other) {
        assertThat(Commands.run(
                                other,
                                "solver: toy\nsample: {method: sobol, size: 2}\nparameters: {x: {distribution: uniform, min: 0, max: 1}}")
                        .ok()
                        .out())
                .contains("summarize");
    }

    @Test
    void evalPrintsAPointOrItsDetails() {
        assertThat(episweep("eval", "toy", "x=1/2", "weights=[1, 2]").ok().out())
                .containsPattern("square +0.25")
                .containsPattern("total +3");
        assertThat(episweep("eval", "toy", "x=2", "--table", "multiples", "--format", "csv")
                        .ok()
                        .out()
                        .lines())
                .containsExactly("point_id,k,value,parity", "0,0,0,even", "0,1,2,odd");
        assertThat(episweep("eval", "toy", "x=2", "mode=fail", "--strict").code())
                .isEqualTo(3);
    }

    @Test
    void solversDescribesParametersAndAModels() {
        assertThat(episweep("solvers").ok().out()).contains("household", "toy");
        assertThat(episweep("solvers", "toy").ok().out())
                .containsPattern("x +required +days +a finite number, at least 0 +The input")
                .contains("solver: toy");
        assertThat(episweep("solvers", "floquet-r0", "--model", "seiqhr").ok().out())
                .containsPattern("beta0 +0.08");
    }

    @Test
    void csvKeepsTextFromRunningAsAFormula() {
        assertThat(episweep(
                                "sql",
                                out,
                                "SELECT `=label`, scale_factor FROM points WHERE x = 0.3 ORDER BY point_id",
                                "--format",
                                "csv")
                        .ok()
                        .out()
                        .lines())
                .containsExactly("'=label,scale_factor", "'=1+1,-1", "\"'-a,\"\"b\"\"\",-1");
    }

    @Test
    void aFileMayHoldSeveralStatements() {
        Path file = Folders.write(
                folder.resolve("q.sql"),
                "\ufeff-- a; comment\r\nCREATE TEMP VIEW v AS SELECT 'a;b' AS s;\r\nSELECT s /* ; */ FROM v");
        assertThat(episweep("sql", out, "--file", file).ok().out().lines()).containsExactly("s", "---", "a;b");
    }

    @Test
    void thePromptCarriesOnAfterAMistake() {
        Finished session = Commands.withInput(
                "SELECT nope;\nSELECT count(*)\n AS n FROM points;\nquit\nSELECT 99;", "sql", out, "--format", "csv");
        assertThat(session.out().lines()).containsExactly("n", "8");
        assertThat(session.err()).contains("nope");
        assertThat(session.code()).isEqualTo(2);
    }
}
