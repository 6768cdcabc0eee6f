package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.episweep.jobs.Commands.episweep;
import static org.episweep.jobs.Commands.results;
import static org.episweep.jobs.Commands.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.ToySolver;
import org.episweep.jobs.store.ChunkWriter;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Tally;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResumeTest {
    private static final String SWEEP = "solver: toy\nrows: rows.csv\nparameters: {x: {from: 1, to: 20, step: 1}}\n";

    @TempDir
    Path folder;

    private Path out;
    private List<List<Object>> points;
    private List<List<Object>> details;

    @BeforeEach
    void runOnce() {
        Folders.write(folder.resolve("rows.csv"), "terms\n2\n3\n");
        out = results(folder, SWEEP, "--chunk-size", 10);
        points = Duck.all(out, "points");
        details = Duck.all(out, "multiples");
    }

    private void assertWhole() {
        assertThat(Duck.all(out, "points")).isEqualTo(points);
        assertThat(Duck.all(out, "multiples")).isEqualTo(details);
        assertThat(out.resolve("_tmp")).isEmptyDirectory();
    }

    @Test
    void aFinishedRunIsLeftAlone() throws IOException {
        Map<Path, String> before = Folders.stamps(out);
        Finished again = run(folder, "# reformatted\n" + SWEEP).ok();
        assertThat(again.err()).contains("Nothing to do");
        assertThat(again.out()).contains("40 ok");
        assertThat(Folders.stamps(out)).isEqualTo(before);
    }

    @Test
    void onlyMissingTruncatedAndMisplacedPartsAreRedone() throws IOException {
        Path truncated = out.resolve("multiples/part-10.parquet");
        Files.write(truncated, Arrays.copyOf(Files.readAllBytes(truncated), 200));
        Files.delete(out.resolve("points/part-20.parquet"));
        Files.copy(
                out.resolve("points/part-0.parquet"),
                out.resolve("points/part-30.parquet"),
                StandardCopyOption.REPLACE_EXISTING);
        Folders.write(out.resolve("_tmp/points-left.episweep-tmp"), "half a file");
        Map<Path, String> whole = Folders.stamps(out);
        whole.keySet().removeAll(List.of(truncated, out.resolve("points/part-30.parquet")));

        assertThat(episweep("status", out).ok().out()).contains("partial", "10 of 40 done");
        Finished query = episweep(
                        "sql",
                        out,
                        "SELECT (SELECT count(*) FROM points) p, (SELECT count(*) FROM multiples) m",
                        "--format",
                        "csv")
                .ok();
        assertThat(query.out()).contains("10,20");
        assertThat(query.err()).contains("partial");

        assertThat(run(folder, SWEEP, "--master", "local[3]", "--chunk-size", 3)
                        .ok()
                        .err())
                .contains("Resuming: 10 of 40", "keeps its chunk size of 10");
        assertWhole();
        assertThat(Folders.stamps(out)).containsAllEntriesOf(whole);
    }

    @Test
    void aRunWithNoPartsCanBeQueried() throws IOException {
        for (Path part : Folders.find(out, ".parquet")) {
            Files.delete(part);
        }
        assertThat(episweep("sql", out, "SELECT count(square) n FROM points", "--format", "json")
                        .ok()
                        .out())
                .contains("\"n\":0");
    }

    @Test
    void aChangeIsRefusedByName() throws IOException {
        assertThat(run(folder, SWEEP, "--set", "scale_factor=2").refusal())
                .contains("changed: parameter scale_factor)", "--overwrite");
        assertThat(run(folder, SWEEP + "seed: 1\nwhere: x > 1").refusal()).contains("changed: seed, where)");
        Folders.write(folder.resolve("rows.csv"), "terms\n2\n4\n");
        assertThat(run(folder, SWEEP).refusal()).contains("changed: rows)");
        Folders.write(folder.resolve("rows.csv"), "terms\n2\n3\n");
        assertThat(run(folder, SWEEP + "details: []").refusal()).contains("changed: details)");
        assertWhole();
    }

    @AfterEach
    void restoreTheSolver() {
        ToySolver.edition = ToySolver.Edition.FIRST;
    }

    @Test
    void swappedAxesAreRefused() {
        results(folder.resolve("other"), "solver: toy\nparameters: {x: [1, 2], terms: [1, 2]}");
        assertThat(run(folder.resolve("other"), "solver: toy\nparameters: {terms: [1, 2], x: [1, 2]}")
                        .refusal())
                .contains("changed: order of columns)");
    }

    @ParameterizedTest
    @EnumSource(names = {"WITH_MORE_COLUMNS", "WITH_OTHER_ROWS"})
    void aFinishedRunOutlivesItsSolver(ToySolver.Edition edition) throws IOException {
        Map<Path, String> before = Folders.stamps(out);
        ToySolver.edition = edition;
        assertThat(run(folder, SWEEP).ok().err()).contains("Nothing to do", "solver has changed", "--overwrite");
        assertThat(Folders.stamps(out)).isEqualTo(before);
        assertThat(run(folder, SWEEP, "--set", "scale_factor=2").refusal())
                .contains("changed: parameter scale_factor)");
    }

    @Test
    void anUnfinishedRunResumesOnlyIfTheRowsAreTheSame() throws IOException {
        Files.delete(out.resolve("points/part-20.parquet"));
        Files.delete(out.resolve("multiples/part-20.parquet"));
        ToySolver.edition = ToySolver.Edition.WITH_OTHER_ROWS;
        assertThat(run(folder, SWEEP).refusal()).contains("toy version 1", "this is version 2", "--overwrite");
        ToySolver.edition = ToySolver.Edition.WITH_MORE_COLUMNS;
        assertThat(run(folder, SWEEP).ok().err()).contains("Resuming: 30 of 40");
        assertWhole();
    }

    @Test
    void aChangedModelFileIsRefused() {
        String model =
                "compartments: [I]\ninfected: [I]\nflows: [{to: I, rate: 2 * I}, {from: I, rate: I}]\ndisease_free: {I: 0}\n";
        Folders.write(folder.resolve("other/model.yaml"), model);
        results(folder.resolve("other"), "solver: floquet-r0\nmodel: model.yaml");
        Folders.write(folder.resolve("other/model.yaml"), model.replace("2 * I", "3 * I"));
        assertThat(run(folder.resolve("other"), "solver: floquet-r0\nmodel: model.yaml")
                        .refusal())
                .contains("changed: model)");
    }

    @Test
    void tasksThatRaceForAChunkLeaveOneCopy() throws Exception {
        for (Path part : Folders.find(out, ".parquet")) {
            Files.delete(part);
        }
        ResultsFolder results = ResultsFolder.at(out.toString());
        Sweep sweep = Sweeps.load(folder.resolve("sweep.yaml"), warning -> {});
        List<Callable<Tally>> tasks = IntStream.range(0, 32)
                .<Callable<Tally>>mapToObj(i -> () -> new ChunkWriter(
                                results,
                                sweep,
                                sweep.tables(),
                                sweep.fingerprint().value(),
                                new Chunks(40, 10),
                                i / 8,
                                Scheduler.THIS_THREAD)
                        .write(() -> false))
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try {
            for (Future<Tally> task : threads.invokeAll(tasks)) {
                assertThat(task.get().rows()).isEqualTo(10);
            }
        } finally {
            threads.shutdown();
        }
        assertWhole();
    }

    @Test
    void aKilledTaskLeavesNothingAndAStaleOneReplacesNothing() throws IOException {
        ResultsFolder results = ResultsFolder.at(out.toString());
        Sweep other = Sweeps.toy("parameters: {x: 1}", "repeat: 40");
        ChunkWriter stale = new ChunkWriter(
                results,
                other,
                other.tables(),
                other.fingerprint().value(),
                new Chunks(40, 10),
                0,
                Scheduler.THIS_THREAD);
        assertThatThrownBy(() -> stale.write(() -> true)).isInstanceOf(CancellationException.class);
        assertThatThrownBy(() -> stale.write(() -> false)).hasMessageContaining("another run has overwritten");
        assertWhole();
    }
}
