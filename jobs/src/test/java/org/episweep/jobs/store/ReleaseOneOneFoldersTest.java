package org.episweep.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.episweep.jobs.Commands.episweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Table;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Release 1.1.0 wrote these folders, and they are never regenerated. Each sweep has four points in two chunks.
 * {@code results} is the finished run, and {@code unfinished} has the manifest as the run first wrote it, with only the
 * first chunk's parts.
 */
@ParameterizedClass
@ValueSource(strings = {"groups", "fit", "threshold", "rows", "sample", "simulate"})
class ReleaseOneOneFoldersTest {
    private static final Path FIXTURES = Path.of("src/test/resources/release-1.1.0");

    /** The sweeps whose solver has a new version, and so must not add its rows to those of the release. */
    private static final Set<String> OF_TRAJECTORY = Set.of("groups", "fit");

    @Parameter
    String name;

    @TempDir
    Path folder;

    @BeforeEach
    void copy() throws IOException {
        Folders.copy(FIXTURES.resolve(name), folder);
    }

    private Finished runInto(Path out) {
        return episweep("run", folder.resolve("sweep.yaml"), "--out", out).ok();
    }

    @Test
    void aFinishedFolderOpensAndIsLeftAlone() throws IOException {
        Path out = folder.resolve("results");
        Map<Path, String> before = Folders.stamps(out);
        assertThat(episweep("status", out, "--verify").ok().out())
                .contains("complete", "4 ok", "episweep 1.1.0", "none is damaged");
        assertThat(runInto(out).err()).contains("Nothing to do");
        assertThat(Folders.stamps(out)).isNotEmpty().isEqualTo(before);
        assertThat(out.resolve("_sweep.json")).hasSameBinaryContentAs(FIXTURES.resolve(name + "/results/_sweep.json"));
        assertThat(episweep("sql", out, "SELECT count(*) AS n FROM points", "--format", "csv")
                        .ok()
                        .out())
                .isEqualTo("n\n4\n");
    }

    @Test
    void anUnfinishedFolderResumesToTheRowsOfTheReleaseUnlessItsSolverHasChanged() throws IOException {
        Path out = folder.resolve("unfinished");
        Map<Path, String> before = Folders.stamps(out);
        assertThat(episweep("status", out).ok().out()).contains("partial", "2 of 4 done");
        if (OF_TRAJECTORY.contains(name)) {
            assertRefusedAndLeftAlone(out);
            assertANewRunAgrees();
            return;
        }
        assertThat(runInto(out).err()).contains("Resuming: 2 of 4");
        assertThat(Folders.stamps(out)).hasSize(2 * before.size()).containsAllEntriesOf(before);
        assertSameRowsAsTheRelease(out);
    }

    @Test
    void aLostPartIsRedoneToTheRowsOfTheReleaseUnlessItsSolverHasChanged() throws IOException {
        Path out = folder.resolve("results");
        for (Path part : Folders.find(out, "part-0.parquet")) {
            Files.delete(part);
        }
        if (OF_TRAJECTORY.contains(name)) {
            assertRefusedAndLeftAlone(out);
            return;
        }
        assertThat(runInto(out).err()).contains("Resuming: 2 of 4");
        assertSameRowsAsTheRelease(out);
    }

    /** Starts the sweep again, and compares its numbers with the release's to the accuracy that the manual states. */
    private void assertANewRunAgrees() {
        Path out = folder.resolve("again");
        runInto(out);
        List<String> columns = name.equals("fit")
                ? List.of("beta", "seeded", "log_likelihood", "peak_infected", "infections")
                : List.of("peak_infected", "peak_time", "infections");
        for (String column : columns) {
            assertThat(Duck.column(out, column))
                    .as(column)
                    .hasSize(4)
                    .zipSatisfy(
                            Duck.column(FIXTURES.resolve(name + "/results"), column),
                            (got, want) -> assertThat((Double) got).isCloseTo((Double) want, withinPercentage(1e-4)));
        }
    }

    private void assertRefusedAndLeftAlone(Path out) throws IOException {
        Map<Path, String> before = Folders.stamps(out);

        assertThat(episweep("run", folder.resolve("sweep.yaml"), "--out", out).refusal())
                .contains("trajectory version 2 in episweep 1.1.0", "this is version 3", "--overwrite");
        assertThat(Folders.stamps(out)).isEqualTo(before);
    }

    private void assertSameRowsAsTheRelease(Path out) throws IOException {
        List<Table> tables = ResultsFolder.at(out.toString()).manifest().tables();
        assertThat(tables)
                .isNotEmpty()
                .allSatisfy(table -> assertThat(Duck.all(out, table.name()))
                        .as(table.name())
                        .isNotEmpty()
                        .isEqualTo(Duck.all(FIXTURES.resolve(name + "/results"), table.name())));
    }
}
