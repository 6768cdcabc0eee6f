package org.episweep.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Commands.episweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.episweep.jobs.Commands;
import org.episweep.jobs.store.FaultyFileSystem.Fault;
import org.episweep.jobs.store.FaultyFileSystem.Operation;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Makes one call of the file system go wrong in each run. The run must either succeed with the right rows, or fail with
 * a clear message and then resume to them. A seeded sample of the calls is tried, and {@code -Dfaults=all} tries all.
 */
class FileSystemFaultsTest {
    private static final String SWEEP = "solver: toy\nparameters: {x: [1, 2, 3, 4]}";
    private static final long SEED = 25;
    private static final int FAULTS_PER_SCENARIO = 8;

    /** What the results folder holds at first. */
    enum Start {
        NOTHING,
        UNFINISHED,
        OTHER_SWEEP,
        DAMAGED,
        CUT_MANIFEST
    }

    /** A fault in the call of an operation that has this many such calls before it. */
    private record Injection(Operation operation, int index, Fault fault) {}

    @TempDir
    Path folder;

    @AfterEach
    void mendTheDisk() {
        FaultyFileSystem.plan = FaultyFileSystem.NO_FAULTS;
    }

    private Path prepare(Start start) throws IOException {
        Path home = folder.resolve("start");
        if (start == Start.NOTHING) {
            return home;
        }
        if (start == Start.OTHER_SWEEP) {
            return Commands.results(home, "solver: toy\nparameters: {x: [7, 8, 9]}", "--chunk-size", 1);
        }
        Path out = Commands.results(home, SWEEP, "--chunk-size", 2);
        Path part = out.resolve("multiples/part-2.parquet");
        byte[] bytes = Files.readAllBytes(part);
        if (start == Start.DAMAGED) {
            bytes[30] ^= 1;
            Files.write(part, bytes);
            return out;
        }
        Files.write(part, Arrays.copyOf(bytes, 100));
        Folders.write(out.resolve("_tmp/points-left.episweep-tmp"), "half a file");
        if (start == Start.CUT_MANIFEST) {
            Files.writeString(out.resolve("_sweep.json"), "{");
        } else {
            Path other = Commands.results(folder.resolve("other"), SWEEP, "--chunk-size", 3);
            Files.copy(other.resolve("points/part-3.parquet"), out.resolve("points/part-3.parquet"));
        }
        return out;
    }

    private Finished run(String out, Start start) {
        List<Object> words = new ArrayList<>(List.of(
                "run",
                Folders.write(folder.resolve("sweep.yaml"), SWEEP),
                "--out",
                out,
                "--chunk-size",
                2,
                "--master",
                "local[1]"));
        if (start == Start.OTHER_SWEEP || start == Start.DAMAGED) {
            words.add(start == Start.DAMAGED ? "--verify" : "--overwrite");
        }
        return episweep(words.toArray());
    }

    /** Lists every fault that could strike these calls, in a seeded order that takes each kind of fault in turn. */
    private static List<Injection> injections(Map<Operation, Integer> calls, Random random) {
        List<List<Injection>> kinds = new ArrayList<>();
        for (Operation operation : Operation.values()) {
            for (Fault fault : Fault.values()) {
                int count = operation.allows(fault) ? calls.getOrDefault(operation, 0) : 0;
                List<Injection> kind = new ArrayList<>(IntStream.range(0, count)
                        .mapToObj(index -> new Injection(operation, index, fault))
                        .toList());
                Collections.shuffle(kind, random);
                kinds.add(kind);
            }
        }
        Collections.shuffle(kinds, random);
        return IntStream.range(0, Collections.max(calls.values()))
                .boxed()
                .flatMap(turn ->
                        kinds.stream().filter(kind -> turn < kind.size()).map(kind -> kind.get(turn)))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "faulty, NOTHING",
        "faulty, UNFINISHED",
        "faulty, OTHER_SWEEP",
        "faulty, DAMAGED",
        "faulty-store, OTHER_SWEEP",
        "faulty-store, CUT_MANIFEST"
    })
    void aRunSucceedsOrSaysWhyAndResumes(String scheme, Start start) throws IOException {
        Path expected = Commands.results(folder.resolve("undisturbed"), SWEEP, "--chunk-size", 4);
        assertThat(Duck.column(expected, "square")).containsExactly(1.0, 4.0, 9.0, 16.0);
        List<List<Object>> points = Duck.all(expected, "points");
        List<List<Object>> details = Duck.all(expected, "multiples");
        Path original = prepare(start);
        Map<Operation, Integer> calls = new ConcurrentHashMap<>();
        FaultyFileSystem.plan = (operation, path) -> {
            calls.merge(operation, 1, Integer::sum);
            return null;
        };
        Folders.copy(original, folder.resolve("counted"));
        run(scheme + "://" + folder.resolve("counted"), start).ok();

        List<Injection> injections = injections(calls, new Random(SEED + (scheme + start).hashCode()));
        int failures = 0;
        for (Injection injection :
                "all".equals(System.getProperty("faults")) ? injections : injections.subList(0, FAULTS_PER_SCENARIO)) {
            Path out = Files.createTempDirectory(folder, "case").resolve("out");
            Folders.copy(original, out);
            AtomicInteger seen = new AtomicInteger();
            FaultyFileSystem.plan = (operation, path) ->
                    operation == injection.operation() && seen.getAndIncrement() == injection.index()
                            ? injection.fault()
                            : null;
            Finished first = run(scheme + "://" + out, start);
            mendTheDisk();
            String description = injection + ": " + first.err();
            assertThat(seen).as(description).hasValueGreaterThan(injection.index());
            if (first.code() != 0) {
                failures++;
                assertThat(first.err()).as(description).doesNotContain("Exception", "\tat ", "null");
                assertThat(first.err().lines())
                        .as(description)
                        .last()
                        .asString()
                        .contains(out.toString());
                assertThat(run(scheme + "://" + out, start).code())
                        .as(description)
                        .isZero();
            }
            assertThat(Duck.all(out, "points")).as(description).isEqualTo(points);
            assertThat(Duck.all(out, "multiples")).as(description).isEqualTo(details);
            assertThat(ResultsFolder.at(out.toString()).manifest().completion())
                    .as(description)
                    .isNotNull();
            assertThat(episweep("status", out).ok().out())
                    .as(description)
                    .contains("complete", "4 ok")
                    .doesNotContain("Foreign");
        }
        assertThat(failures).isPositive();
    }

    @Test
    void overwriteStopsIfATableWillNotLetItsPartsGo() throws IOException {
        Path out = prepare(Start.OTHER_SWEEP);
        FaultyFileSystem.plan = (operation, path) ->
                operation == Operation.DELETE && path.toString().contains("/multiples/") ? Fault.RETURNS_FALSE : null;
        Finished refused = run("faulty://" + out, Start.OTHER_SWEEP);
        assertThat(refused.code()).isOne();
        assertThat(refused.err()).hasLineCount(1).contains("could not delete", "multiples/part-", "permissions");
        assertThat(episweep("status", out).ok().out()).contains("partial");
    }

    @Test
    void aPartThatAnotherRunSlipsInJustBeforeTheRenameIsReplaced() throws IOException {
        Path other = prepare(Start.OTHER_SWEEP);
        Path out = folder.resolve("out");
        AtomicBoolean done = new AtomicBoolean();
        FaultyFileSystem.plan = (operation, path) -> {
            if (operation == Operation.RENAME
                    && path.toString().endsWith("points/part-0.parquet")
                    && !done.getAndSet(true)) {
                Files.copy(other.resolve("points/part-0.parquet"), out.resolve("points/part-0.parquet"));
            }
            return null;
        };
        run("faulty://" + out, Start.NOTHING).ok();
        assertThat(done).isTrue();
        assertThat(Duck.column(out, "x")).containsExactly(1.0, 2.0, 3.0, 4.0);
    }

    @Test
    void aRunThatLosesTheFolderTakesItsPartsAway() throws IOException {
        Path winner = Commands.results(folder.resolve("winner"), SWEEP, "--chunk-size", 3);
        Path out = folder.resolve("out");
        // The other run begins and ends between this run's last look at the manifest and its rename.
        FaultyFileSystem.plan = (operation, path) -> {
            if (operation == Operation.RENAME && path.toString().endsWith("multiples/part-2.parquet")) {
                for (Path file : Folders.find(out, "")) {
                    if (!file.startsWith(out.resolve("_tmp"))) {
                        Files.delete(file);
                    }
                }
                Folders.copy(winner, out);
            }
            return null;
        };
        Finished loser = run("faulty://" + out, Start.NOTHING);
        assertThat(loser.code()).isOne();
        assertThat(loser.err()).hasLineCount(1).contains("another run has overwritten", "choose another --out");
        assertThat(Duck.all(out, "points")).isEqualTo(Duck.all(winner, "points"));
        assertThat(Duck.all(out, "multiples")).isEqualTo(Duck.all(winner, "multiples"));
    }

    @ParameterizedTest
    @CsvSource({
        "multiples/part-2.parquet, true, 1 damaged",
        "points/part-0.parquet, false, 1 damaged",
        "_sweep.json, true, restored"
    })
    void verifyRepairsAFileWhoseBlockThrowsAsOnHdfs(String name, boolean hasCopy, String message) throws IOException {
        Path out = Commands.results(folder, SWEEP, "--chunk-size", 2);
        List<List<Object>> details = Duck.all(out, "multiples");
        // The block stays damaged until the file is written again, which gives it a new date.
        assertThat(out.resolve(name).toFile().setLastModified(1000)).isTrue();
        FaultyFileSystem.plan = (operation, path) -> {
            if (operation == Operation.OPEN
                    && path.toString().endsWith(name)
                    && out.resolve(name).toFile().lastModified() == 1000) {
                throw hasCopy
                        ? new ChecksumException("Checksum error", 0)
                        : new BlockMissingException(name, "Could not obtain block", 0);
            }
            return null;
        };
        assertThat(run("faulty://" + out, Start.DAMAGED).ok().err()).contains(message);
        assertThat(out.resolve(name).toFile().lastModified()).isGreaterThan(1000);
        assertThat(Duck.all(out, "multiples")).isEqualTo(details);
    }
}
