package org.episweep.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Commands;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The folder under test was written by release 1.0.0. Every later release must open it, so it is never regenerated. */
class FormatOneTest {
    private static final Path FIXTURE = Path.of("src/test/resources/format-1");

    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void copy() throws IOException {
        Folders.copy(FIXTURE, folder);
        out = folder.resolve("results");
    }

    @Test
    void opensWhole() {
        assertThat(episweep("status", out).ok().out()).contains("complete", "6 of 6 done", "3 ok, 2 invalid");
        List<Map<String, String>> rows = Commands.jsonRows(episweep(
                "sql",
                out,
                "--format",
                "json",
                "SELECT town, mean_final_size, sum(final_size * probability) AS mean FROM points JOIN distribution USING (point_id)"
                        + " WHERE r0 = 2 GROUP BY point_id, town, mean_final_size ORDER BY point_id"));
        assertThat(rows).map(row -> row.get("town")).containsExactly("Åre", "007");
        double[] wangTable5 = {8.117944, 38.34319};
        for (int i = 0; i < 2; i++) {
            assertThat(Double.parseDouble(rows.get(i).get("mean"))).isCloseTo(wangTable5[i], within(5e-6));
            assertThat(Double.parseDouble(rows.get(i).get("mean_final_size"))).isCloseTo(wangTable5[i], within(5e-6));
        }
    }

    @Test
    void itsSweepStillHasTheSameFingerprintAndResumes() throws IOException {
        Files.delete(out.resolve("distribution/part-2.parquet"));
        assertThat(episweep("run", folder.resolve("sweep.yaml"), "--out", out)
                        .ok()
                        .err())
                .contains("Resuming: 4 of 6");
        assertThat(Duck.all(out, "distribution")).isEqualTo(Duck.all(FIXTURE.resolve("results"), "distribution"));
    }

    @Test
    void aNewerFormatIsRefusedByEveryCommand() throws IOException {
        Path manifest = out.resolve("_sweep.json");
        Files.writeString(
                manifest, Files.readString(manifest).replace("\"format_version\": 1", "\"format_version\": 2"));
        assertThat(List.of(
                        episweep("status", out),
                        episweep("sql", out, "SELECT 1"),
                        episweep("run", folder.resolve("sweep.yaml"), "--out", out, "--overwrite")))
                .allSatisfy(finished -> assertThat(finished.refusal()).contains("in format 2", "use a newer episweep"));
    }

    @Test
    void aDamagedManifestIsNamed() {
        Folders.write(out.resolve("_sweep.json"), "{\"format_version\": 1, \"sol");
        assertThat(episweep("status", out).refusal()).contains("_sweep.json: this file is empty or cut short");
    }
}
