package org.episweep.jobs.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Commands;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Elasticities, and the analysis of a detail table. */
class OverTimeTest {
    private static final String DECAY = """
        solver: trajectory
        model:
          groups: {age: [young, old]}
          compartments: [S, I]
          infected: [I]
          parameters: {pace: 0.3, first: 100}
          flows: [{from: S, to: I, rate: 0 * S}, {from: I, per_head: pace * (1 + (age = "old"))}]
          initial: {I: each(first)}
          outputs: {halved: first_time(sum(I * (age = "young")) < 50)}
        """;

    @TempDir
    Path folder;

    private static List<Map<String, String>> sensitivity(Path out, String table, String output) {
        return Commands.jsonRows(
                episweep("sensitivity", out, "--table", table, "--output", output, "--format", "json"));
    }

    @Test
    void elasticitiesHaveSixDigits() {
        Path out = Commands.results(
                folder,
                DECAY + "parameters: {end_time: 10, output_step: 5}\nsample: {method: local, vary: [pace, first]}");
        assertThat(sensitivity(out, "points", "halved"))
                .hasSize(2)
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get("elasticity")))
                        .isCloseTo(row.get("parameter").equals("pace") ? -1 : 1 / Math.log(2), within(1e-6)));
        assertThat(sensitivity(out, "trajectory", "I"))
                .hasSize(12)
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get("elasticity")))
                        .isCloseTo(
                                row.get("parameter").equals("first")
                                        ? 1
                                        : -Double.parseDouble(row.get("time"))
                                                * (row.get("age").equals("old") ? 0.6 : 0.3),
                                within(1e-6)));
    }

    @Test
    void aSampleHasIndicesAndASpreadAtEachTime() throws IOException {
        Path out = Commands.results(folder, DECAY + """
        parameters:
          end_time: 10
          output_step: 10
          first: {distribution: uniform, min: 99, max: 101}
          pace: {distribution: uniform, min: 0.1, max: 0.3}
        sample: {method: saltelli, size: 256}
        """);
        assertThat(sensitivity(out, "trajectory", "I"))
                .hasSize(8)
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get("total")))
                        .isCloseTo(
                                row.get("parameter").equals("first")
                                                == row.get("time").equals("0")
                                        ? 1
                                        : 0,
                                within(0.05)));
        Path picture = folder.resolve("spread.svg");
        episweep(
                        "plot",
                        out,
                        "--table",
                        "trajectory",
                        "--x",
                        "time",
                        "--y",
                        "I",
                        "--spread",
                        "--facet",
                        "age",
                        "--out",
                        picture)
                .ok();
        assertThat(Files.readString(picture)).containsSubsequence("young", "old");
    }
}
