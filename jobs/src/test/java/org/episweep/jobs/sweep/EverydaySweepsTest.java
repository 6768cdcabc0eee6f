package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.episweep.jobs.Commands.episweep;

import java.nio.file.Path;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps that are natural to write, and in which something could be lost or misread without a word. */
class EverydaySweepsTest {
    private static final String MODEL = """
        model:
          compartments: [S, I]
          infected: [I]
          parameters: {R0: 2, b: 1, B: 1, masks: false}
          define: {contact: R0 * b / B * (1 - masks / 2)}
          flows: [{from: S, to: I, rate: contact * S * I / 100}, {from: I, rate: I}]
          initial: {S: 99, I: 1}
          disease_free: {S: 100}
        """;

    @TempDir
    Path folder;

    @Test
    void whereTakesRoundingForEquality() {
        assertThat(Sweeps.rows(Sweeps.toy(
                        "parameters: {x: {from: 0, to: 1, step: 0.05}, y: {from: 0, to: 1, step: 0.05}}",
                        "where: x + 2 * y = 0.9")))
                .hasSize(10);
        assertThat(Sweeps.rows(Sweeps.toy("parameters: {x: [0.1, 0.2]}", "where: 3 * x > 0.3")))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"contact", "S"})
    void aColumnThatTheModelWouldIgnoreIsRefused(String name) {
        assertThatThrownBy(() -> Sweeps.load("solver: floquet-r0\n" + MODEL + "rows: [{" + name + ": 3}]"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(name);
    }

    @Test
    void namesThatDifferInCaseOrClashGetASuffixAndTruthsAreNumbers() {
        Finished run = Commands.run(
                        folder,
                        "solver: floquet-r0\n" + MODEL + "parameters: {R0: 3, b: 4, B: 2, masks: [TRUE, false]}")
                .ok();
        assertThat(run.err()).contains("R0_parameter");
        assertThat(Duck.column(folder.resolve("out"), "round(r0 / R0_parameter, 9)"))
                .containsExactly(1.0, 2.0);
    }

    @Test
    void marksBetweenThousandsAreReadWhereThereIsNoDoubt() {
        Folders.write(folder.resolve("rows.csv"), "x\n\"1,234,567\"\n\"2,500\"\n");
        assertThat(Duck.column(Commands.results(folder, "solver: toy\nrows: rows.csv"), "x"))
                .containsExactly(1234567.0, 2500.0);
    }

    @Test
    void aStochasticSolveDoesNotReturnTheEndOfAFlatStretch() {
        assertThat(Sweeps.rows(
                                Sweeps.load(
                                        "solver: simulate\n" + MODEL
                                                + "parameters: {replicates: 50, end_time: 100, outbreak_threshold: 15}\nsolve: {for: R0, until: outbreak_fraction = 0, between: [0.1, 4]}"))
                        .get(0))
                .containsEntry("status", "failed");
    }

    @Test
    void anSbmlFileIsNotAModel() {
        Folders.write(folder.resolve("sir.xml"), "<?xml version=\"1.0\"?>\n<sbml level=\"3\">\n</sbml>\n");
        assertThat(Commands.run(folder, "solver: floquet-r0\nmodel: sir.xml").refusal())
                .contains("SBML");
    }

    @Test
    void aNameInAJoinIsTheColumnOfThatSpelling() {
        Path out = Commands.results(
                folder, "solver: trajectory\n" + MODEL + "parameters: {s: [5], R0: s, end_time: 1, output_step: 1}");
        assertThat(episweep(
                                "sql",
                                out,
                                "SELECT S, s FROM trajectory JOIN points USING (point_id) WHERE time = 0",
                                "--format",
                                "csv")
                        .ok()
                        .out())
                .contains("99,5");
    }

    @Test
    void sensitivitySaysWhatUnderminesIt() {
        Path out = Commands.results(folder, """
        solver: toy
        sample: {method: saltelli, size: 64}
        parameters:
          x: {distribution: uniform, min: 1, max: 2}
          scale_factor: {distribution: uniform, min: 0, max: x}
          flat: (x + 0.1) - x
        where: x < 1.9 and flat > 0
        """);
        assertThat(episweep("sensitivity", out, "--output", "square").ok().err())
                .contains("depends on x", "Left out 24 more rows");
        assertThat(episweep("sensitivity", out, "--output", "flat", "--format", "json")
                        .ok()
                        .out())
                .contains("\"total\":null")
                .doesNotContainPattern("\"total\":[0-9]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"[[1, 2], [3]]", "[[1, 2], [3, -1]]"})
    void aRaggedOrNegativeMatrixIsRefusedWithItsLine(String matrix) {
        assertThatThrownBy(() -> Sweeps.load(
                        "solver: attack-rate\nparameters:\n  r0: 2\n  people: [1, 1]\n  contacts: " + matrix))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("sweep.yaml:5: ");
    }
}
