package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.deploy.Processes.ROOT;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs episweep with little memory, no fonts, an unusable temporary folder or a nameless user. The tests that need
 * another user or a mount make them in a Linux user namespace, and are skipped where the system allows none.
 */
class UnusualMachineIT {
    private static final Path LAUNCHER = ROOT.resolve("local-run.sh");

    /** Runs a command as a user who has no entry in /etc/passwd and no privileges, but owns this user's files. */
    private static final List<String> AS_NAMELESS_USER =
            List.of("unshare", "--user", "--map-user=54321", "--map-group=54321");

    private static final List<String> WITH_OWN_MOUNTS = List.of("unshare", "--user", "--map-root-user", "--mount");

    @TempDir
    static Path shared;

    private static Path sweep;
    private static Path results;

    @TempDir
    Path folder;

    @BeforeAll
    static void runOnce() throws Exception {
        sweep = Folders.write(
                shared.resolve("sweep.yaml"), "solver: final-size\nparameters: {population: 5, r0: [1, 2]}");
        results = shared.resolve("out");
        Processes.local(shared, "run", sweep, "--out", results).ok();
    }

    private static Map<String, String> javaOptions(String options) {
        return Map.of("EPISWEEP_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 " + options);
    }

    /** Returns an environment with Java 25 if that is installed, and with no class archive to wait for. */
    private static Map<String, String> onNewestJava(String options) throws IOException {
        Map<String, String> environment = new HashMap<>(javaOptions(options));
        environment.put("JAVA_HOME", ArchiveIT.java25().map(Path::toString).orElse(System.getProperty("java.home")));
        environment.put("EPISWEEP_CACHE", "/dev/null/none");
        return environment;
    }

    private void assumeAllowed(List<String> command) throws Exception {
        assumeTrue(
                Processes.run(folder, Map.of(), "env", command, "true").code() == 0,
                "this system allows no user namespaces");
    }

    /** Returns the one line with which a command failed. */
    private static String failure(Finished command) {
        assertThat(command.code()).as(command.err()).isOne();
        List<String> lines = command.err()
                .lines()
                .filter(line -> !line.matches("Preparing a quick start.*|Picked up .*|[0-9]+% of .*"))
                .toList();
        assertThat(lines).hasSize(1);
        return lines.get(0);
    }

    @Test
    void aUserWithoutANameRunsAndPlots() throws Exception {
        assumeAllowed(AS_NAMELESS_USER);
        Processes.run(folder, Map.of(), AS_NAMELESS_USER, LAUNCHER, "run", sweep, "--out", "out")
                .ok();
        assertThat(Duck.all(folder.resolve("out"), "points")).isEqualTo(Duck.all(results, "points"));
        Processes.run(
                        folder,
                        Map.of(),
                        AS_NAMELESS_USER,
                        LAUNCHER,
                        "plot",
                        "out",
                        "--x",
                        "r0",
                        "--y",
                        "mean_final_size",
                        "--out",
                        "a.svg")
                .ok();
        assertThat(folder.toFile().list()).containsOnly("out", "a.svg");
    }

    @Test
    void theOldestSparkTooAcceptsANamelessUserAndExplainsASmallHeap() throws Exception {
        assumeAllowed(AS_NAMELESS_USER);
        Map<String, String> oldest = Map.of(
                "EPISWEEP_SPARK",
                Processes.OLDEST_SPARK.toString(),
                "EPISWEEP_CACHE",
                "/dev/null/none",
                "EPISWEEP_JAVA_OPTIONS",
                "-XX:TieredStopAtLevel=1 -XX:MaxRAM=1500m");
        // Spark asks for the user's name before it looks at the heap.
        assertThat(failure(Processes.run(
                        folder,
                        oldest,
                        AS_NAMELESS_USER,
                        ROOT.resolve("deploy/bin/episweep"),
                        "run",
                        sweep,
                        "--out",
                        "out")))
                .contains("Spark needs");
    }

    @Test
    void aTemporaryFolderThatAQueryFillsIsNamed() throws Exception {
        assertThat(failure(inMountedTemporaryFolder(
                        "size=4m", "sql", results, "SELECT count(DISTINCT xxhash64(id)) FROM range(1000000)")))
                .contains("the temporary folder", "is full");
    }

    @ParameterizedTest
    @CsvSource({"out/distribution, out", "out, out/new"})
    void aReadOnlyFolderIsNamed(String readOnly, String out) throws Exception {
        assumeAllowed(AS_NAMELESS_USER);
        Folders.copy(results, folder.resolve("out"));
        assertThat(folder.resolve(readOnly).toFile().setWritable(false, false)).isTrue();
        try {
            assertThat(failure(Processes.run(
                            folder,
                            Map.of(),
                            AS_NAMELESS_USER,
                            LAUNCHER,
                            "run",
                            sweep,
                            "--set",
                            "r0=3",
                            "--out",
                            out,
                            "--overwrite")))
                    .contains("read-only", readOnly, "Change its permissions");
        } finally {
            assertThat(folder.resolve(readOnly).toFile().setWritable(true)).isTrue();
        }
        assertThat(Duck.all(folder.resolve("out"), "distribution")).isEqualTo(Duck.all(results, "distribution"));
    }

    @ParameterizedTest
    @CsvSource({"size=64k, is full", "noexec, is mounted noexec", "ro, Read-only"})
    void anUnusableTemporaryFolderIsNamed(String mountOption, String problem) throws Exception {
        assertThat(failure(inMountedTemporaryFolder(mountOption, "run", sweep, "--out", "out")))
                .contains("the temporary folder " + folder.resolve("tmp"), problem, "-Djava.io.tmpdir=");
    }

    /** Runs a command whose temporary folder is a new file system, mounted with this option. */
    private Finished inMountedTemporaryFolder(String mountOption, Object... arguments) throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        List<String> mounted = new ArrayList<>(WITH_OWN_MOUNTS);
        mounted.addAll(List.of("sh", "-c", "mount -t tmpfs -o " + mountOption + " none tmp && exec \"$@\"", "sh"));
        assumeAllowed(mounted);
        return Processes.run(
                folder, javaOptions("-Djava.io.tmpdir=" + temporary), mounted, LAUNCHER, List.of(arguments));
    }

    @Test
    void whatAKilledRunLeftInTheTemporaryFolderIsClearedByTheNextCommand() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        Map<String, String> environment = onNewestJava("-Djava.io.tmpdir=" + temporary);
        Gate gate = Gate.closed(folder);
        try (Processes.Running job =
                Processes.start(folder, environment, LAUNCHER, gate.run("out"), "--jars", gate.jar())) {
            job.await(() -> gate.waiting().isPresent() && Files.exists(folder.resolve("out/points")));
            List<Path> libraries = Folders.find(temporary, ".so");
            Processes.run(folder, environment, LAUNCHER, "--version").ok();
            assertThat(libraries)
                    .as("the files of a run that is alive")
                    .isNotEmpty()
                    .allMatch(Files::exists);
        }
        assertThat(temporary).isNotEmptyDirectory();
        Processes.run(folder, environment, LAUNCHER, "--version").ok();
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aTaskOutOfMemoryGivesOneLine() throws Exception {
        Path jar = UserJars.fromResource(folder, "GreedySolver");
        Folders.write(folder.resolve("greedy.yaml"), "solver: greedy");
        for (List<String> command : List.of(
                List.of("run", "greedy.yaml", "--out", "out"),
                List.of("plan", "greedy.yaml"),
                List.of("eval", "greedy", "thread=other"))) {
            assertThat(failure(Processes.run(folder, javaOptions("-Xmx600m"), LAUNCHER, command, "--jars", jar)))
                    .contains("out of memory", "-Xmx");
        }
    }

    @Test
    void aSmallMachineIsToldWhatToSet() throws Exception {
        assertThat(failure(
                        Processes.run(folder, javaOptions("-XX:MaxRAM=1500m"), LAUNCHER, "run", sweep, "--out", "out")))
                .contains("Spark needs", "EPISWEEP_JAVA_OPTIONS=-Xmx700m");
        Processes.run(folder, javaOptions("-XX:MaxRAM=1500m -Xmx700m"), LAUNCHER, "run", sweep, "--out", "out")
                .ok();
    }

    @ParameterizedTest
    @CsvSource({
        "EPISWEEP_JAVA_OPTIONS, G1",
        "JAVA_TOOL_OPTIONS, Serial",
        "JDK_JAVA_OPTIONS, G1",
        "_JAVA_OPTIONS, Serial"
    })
    void theUsersGarbageCollectorIsUsed(String variable, String collector) throws Exception {
        String option = "-XX:+Use" + collector + "GC";
        assertThat(Processes.run(
                                folder, Map.of(variable, option + " -XX:+PrintCommandLineFlags"), LAUNCHER, "--version")
                        .ok()
                        .out())
                .contains(option, "episweep ")
                .doesNotContain("UseParallelGC");
    }

    @Test
    void aMachineWithoutFontsIsToldWhatToInstall() throws Exception {
        Path noFonts = Folders.write(
                folder.resolve("fonts.conf"), "<fontconfig><cachedir>" + folder + "</cachedir></fontconfig>");
        assumeTrue(System.getProperty("os.name").equals("Linux"), "only there does Java ask fontconfig for its fonts");
        Map<String, String> environment = onNewestJava("-Duser.home=" + folder);
        environment.put("FONTCONFIG_FILE", noFonts.toString());
        assertThat(failure(Processes.run(
                        folder,
                        environment,
                        LAUNCHER,
                        "plot",
                        results,
                        "--x",
                        "r0",
                        "--y",
                        "mean_final_size",
                        "--out",
                        "a.png")))
                .contains("install the fontconfig package");
    }

    /** The tests in {@code jobs} check these one by one on the oldest Spark, and this checks them on the newest. */
    @Test
    void queriesAreRightOnTheBundledSpark() throws Exception {
        Path odd = folder.resolve("r0=9 [a]: *");
        Processes.local(folder, "run", sweep, "--set", "r0=[1, 2, 3]", "--chunk-size", 1, "--out", odd)
                .ok();
        Files.delete(odd.resolve("points/part-2.parquet"));
        Folders.write(odd.resolve("points/.part-0.parquet.crc"), "crc\0\0\0\2\0stale checksums");
        Folders.write(folder.resolve("queries.sql"), """
                SELECT (SELECT r0 FROM points);
                SET TIME ZONE 'Asia/Tokyo';
                CREATE TABLE kept AS SELECT * FROM points;
                SELECT count(*), sum(r0), max('${year}'), max(timestamp_seconds(0)) /* a /* b; */ c; */ FROM kept;
                """);
        Finished session = Processes.run(
                folder,
                Map.of(),
                "bash",
                "-c",
                "exec \"$@\" <queries.sql",
                "bash",
                LAUNCHER,
                "sql",
                odd,
                "--format",
                "csv");
        assertThat(session.out().lines()).as(session.err()).endsWith("2,3,${year},1970-01-01 09:00:00.0");
        assertThat(session.err()).contains("SCALAR_SUBQUERY_TOO_MANY_ROWS");
        assertThat(folder.toFile().list()).containsOnly(odd.getFileName().toString(), "queries.sql");
    }

    @Test
    void outputToAFullDiskIsAFailure() throws Exception {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        assertThat(failure(Processes.run(
                        folder, Map.of(), "bash", "-c", "exec \"$@\" >/dev/full", "bash", LAUNCHER, "solvers")))
                .contains("output could not be written");
    }
}
