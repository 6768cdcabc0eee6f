package org.episweep.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Commands.episweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These folders were written by release 1.0.0, whose solvers have changed since. They are never regenerated. */
class ReleasedFoldersTest {
    private static final Path FIXTURES = Path.of("src/test/resources/release-1.0.0");

    @TempDir
    Path folder;

    private Finished runAgain() {
        return episweep("run", folder.resolve("sweep.yaml"), "--out", folder.resolve("results"));
    }

    @ParameterizedTest
    @CsvSource({"trajectory, 4", "simulate, 4", "sample, 8"})
    void aScriptThatRunsAndThenQueriesGoesOnWorking(String name, int points) throws IOException {
        Folders.copy(FIXTURES.resolve(name), folder);
        Path out = folder.resolve("results");
        Map<Path, String> before = Folders.stamps(out);
        Finished again = runAgain().ok();
        assertThat(again.err()).contains("Nothing to do", "version 1 in episweep 1.0.0", "--overwrite");
        assertThat(again.out()).contains(points + " ok");
        assertThat(Folders.stamps(out)).isEqualTo(before);
        assertThat(out.resolve("_sweep.json")).hasSameBinaryContentAs(FIXTURES.resolve(name + "/results/_sweep.json"));
        assertThat(episweep("sql", out, "SELECT count(*) AS n FROM points", "--format", "csv")
                        .ok()
                        .out())
                .isEqualTo("n\n" + points + "\n");
    }

    @ParameterizedTest
    @CsvSource({"trajectory, 3", "simulate, 2", "sample, 2"})
    void anUnfinishedOneIsRefusedWithBothVersions(String name, int version) throws IOException {
        Folders.copy(FIXTURES.resolve(name), folder);
        Files.delete(folder.resolve("results/points/part-0.parquet"));
        assertThat(runAgain().refusal())
                .contains("version 1 in episweep 1.0.0", "this is version " + version, "--overwrite");
    }

    /** The folders pin rows, samples and equations, and this pins the other kinds of value. */
    @Test
    void theFingerprintIsThatOfTheRelease() {
        assertThat(Sweeps.load("""
solver: network-stages
parameters:
  degree_distribution: [poisson, geometric]
  mean_degree: {from: 2, to: 3, count: 1001}
  tiny: 1e-7 + 2.5e16 / inf
  entry: [[1, 0], [1 - tiny, tiny]]
  transitions: [[0, 1 / 3], [0, 0]]
  recovery_rates: [0, "if(mean_degree >= 2 or mean_degree != 1, 2 ^ -1, mod(5, 3))"]
  transmission_rates: [0, 1]
where: mean_degree = 2
details: []
""").fingerprint().value()).isEqualTo("c05748b449e2b3a4e7b24c4f7c3b8c49");
    }
}
