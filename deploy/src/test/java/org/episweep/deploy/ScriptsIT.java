package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.deploy.Processes.ROOT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the shell scripts with stand-ins for the programs that they start, so that no JVM or cluster is needed. */
class ScriptsIT {
    /** Prints its arguments. As the warm-up, it makes the archive, or waits for Ctrl-C and then exits as Java does. */
    private static final String JAVA = """
            for word in "$@"; do
              [[ $word == -XX:ArchiveClassesAtExit=* ]] || continue
              trap 'exit 130' INT
              [ -z "${WAIT:-}" ] || { echo $PPID >"$WAIT.new"; mv "$WAIT.new" "$WAIT"; sleep 60; }
              echo classes >"${word#*=}"
            done
            printf '%s\\n' "$@"
            """;

    /** Logs the states of a driver's pod in the form of Spark's {@code LoggingPodStatusWatcher}, and exits with 0. */
    private static final String KUBERNETES_SUBMIT = """
            printf '%s\\n' "$@" >arguments
            for phase in Pending Running $PHASE; do
              printf 'INFO LoggingPodStatusWatcherImpl: State changed, new state: \\n\\t pod name: sweep-1-driver\\n\\t phase: %s\\n' $phase >&2
              echo "INFO LoggingPodStatusWatcherImpl: Application status for spark-1 (phase: $phase)" >&2
            done
            [ -z "$CODE" ] || printf 'Container final statuses:\\n\\n\\t container state: terminated\\n\\t exit code: %s\\n' $CODE >&2
            exit ${SUBMIT_CODE:-0}
            """;

    @TempDir
    Path folder;

    private void script(String name, String text) throws IOException {
        Files.setPosixFilePermissions(
                Folders.write(folder.resolve(name), "#!/usr/bin/env bash\n" + text),
                PosixFilePermissions.fromString("rwx------"));
    }

    /** Lays out a release with a stand-in for Java, and returns the environment in which to run it. */
    private Map<String, String> release() throws IOException {
        Folders.copy(ROOT.resolve("deploy/bin"), folder.resolve("bin"));
        Folders.copy(ROOT.resolve("deploy/conf"), folder.resolve("conf"));
        Folders.write(folder.resolve("lib/episweep.jar"), "first");
        Folders.write(folder.resolve("jdk/release"), "JAVA_VERSION=\"17\"\n");
        script("jdk/bin/java", JAVA);
        return new HashMap<>(Map.of(
                "JAVA_HOME",
                folder.resolve("jdk").toString(),
                "EPISWEEP_CACHE",
                folder.resolve("cache").toString()));
    }

    private Finished launch(Map<String, String> environment) throws Exception {
        return Processes.run(folder, environment, "bash", "bin/episweep", "run").ok();
    }

    @Test
    void aReplacedJarGetsANewArchiveWhateverItsDate() throws Exception {
        Map<String, String> environment = release();
        Path jar = folder.resolve("lib/episweep.jar");
        for (String content : List.of("older", "the same date, and longer")) {
            assertThat(launch(environment).out()).contains("-XX:SharedArchiveFile=");
            assertThat(launch(environment).err()).isEmpty();
            Files.setLastModifiedTime(Files.writeString(jar, content), FileTime.fromMillis(1_000_000_000_000L));
            assertThat(Processes.run(folder, environment, "bash", "bin/episweep", "status")
                            .ok()
                            .out())
                    .doesNotContain("-XX:SharedArchiveFile=");
            assertThat(launch(environment).err()).contains("Preparing a quick start");
        }
    }

    @Test
    void byDefaultTheCommandEndsBeforeItsArchiveIsMade() throws Exception {
        Map<String, String> environment = release();
        environment.put("EPISWEEP_QUICK_START", "");
        Finished first = launch(environment);
        assertThat(first.out()).doesNotContain("-XX:SharedArchiveFile=");
        assertThat(first.err()).isEmpty();
        Path cache = folder.resolve("cache");
        BooleanSupplier finished = () -> Stream.ofNullable(cache.toFile().list())
                .anyMatch(names -> Stream.of(names).anyMatch(name -> name.endsWith(".tried"))
                        && Stream.of(names).noneMatch(name -> name.endsWith(".making")));
        for (int waited = 0; waited < 600 && !finished.getAsBoolean(); waited++) {
            Thread.sleep(100);
        }
        assertThat(launch(environment).out()).contains("-XX:SharedArchiveFile=");
    }

    @Test
    void controlCDuringTheWarmUpEndsTheCommandAndTheNextOneTriesAgain() throws Exception {
        Map<String, String> environment = release();
        Path waiting = folder.resolve("waiting");
        environment.put("WAIT", waiting.toString());
        // As in a terminal, the command gets a process group of its own, and a SIGINT that is not ignored.
        try (Processes.Running command = Processes.start(
                folder,
                environment,
                "perl",
                "-e",
                "setpgrp; $SIG{INT} = 'DEFAULT'; exec @ARGV",
                "bash",
                "bin/episweep",
                "run")) {
            command.await(() -> Files.exists(waiting)
                    && command.process()
                            .descendants()
                            .anyMatch(child ->
                                    child.info().commandLine().orElse("").endsWith("sleep 60")));
            Processes.run(
                            folder,
                            Map.of(),
                            "bash",
                            "-c",
                            "kill -INT -- -" + command.process().pid())
                    .ok();
            Finished interrupted = command.finish();
            assertThat(interrupted.code()).isEqualTo(130);
            assertThat(interrupted.out()).isEmpty();
        }
        assertThat(folder.resolve("cache")).isEmptyDirectory();
        environment.remove("WAIT");
        assertThat(launch(environment).out()).contains("-XX:SharedArchiveFile=");
    }

    private Finished kubernetes(Map<String, String> ending, Object... options) throws Exception {
        script("spark/bin/spark-submit", KUBERNETES_SUBMIT);
        Map<String, String> environment = new HashMap<>(ending);
        environment.put("SPARK_HOME", folder.resolve("spark").toString());
        return Processes.run(
                folder,
                environment,
                ROOT.resolve("deploy/recipes/kubernetes.sh"),
                "k8s://master",
                "image",
                "sweep.yaml",
                "results",
                List.of(options));
    }

    @ParameterizedTest
    @CsvSource({
        "Succeeded, 0, 0, 0, phase: Succeeded",
        "Failed, 3, 0, 3, kubectl logs sweep-1-driver",
        "Failed, '', 0, 1, the driver failed",
        "'', '', 0, 1, did not report the driver's end",
        "'', '', 101, 101, phase: Running"
    })
    void theKubernetesRecipeExitsAsTheDriverDid(
            String phase, String driverCode, String submitCode, int expected, String message) throws Exception {
        Finished job = kubernetes(Map.of("PHASE", phase, "CODE", driverCode, "SUBMIT_CODE", submitCode));
        assertThat(job.code()).isEqualTo(expected);
        assertThat(job.err()).contains(message);
    }

    @Test
    void theKubernetesRecipeGivesEachOptionToTheRightProgram() throws Exception {
        kubernetes(
                        Map.of("PHASE", "Succeeded", "EPISWEEP_SUBMIT_OPTIONS", "--jars own.jar"),
                        "--conf",
                        "spark.executor.cores=8",
                        "--strict",
                        "--conf=spark.app.name=two words")
                .ok();
        assertThat(Files.readAllLines(folder.resolve("arguments")))
                .containsSubsequence(
                        "spark.executor.cores=4",
                        "spark.executor.cores=8",
                        "spark.app.name=two words",
                        "--jars",
                        "own.jar",
                        "--class")
                .endsWith("local:///opt/episweep/episweep.jar", "run", "sweep.yaml", "--out", "results", "--strict");
        assertThat(kubernetes(Map.of(), "--conf").refusal()).contains("NAME=VALUE");
        assertThat(kubernetes(Map.of(), "--help").ok().out()).startsWith("Usage:");
    }

    @Test
    void askingTestClustersForHelpInstallsNothing() throws Exception {
        for (String program : List.of("apt-get", "dpkg", "mvn")) {
            script("programs/" + program, "touch '" + folder.resolve("called") + "'");
        }
        Map<String, String> environment = Map.of("PATH", folder.resolve("programs") + ":" + System.getenv("PATH"));
        Path script = ROOT.resolve("deploy/test-clusters");
        assertThat(Processes.run(folder, environment, script, "--help").ok().out())
                .startsWith("Usage:");
        assertThat(Processes.run(folder, environment, script, "help").refusal()).contains("--help");
        assertThat(folder.resolve("called")).doesNotExist();
    }

    @Test
    void slurmsAdviceOnMemoryNamesTheOptionThatTheRecipeUses() throws Exception {
        Path recipe = ROOT.resolve("deploy/recipes/slurm.sbatch");
        assertThat(recipe).content().contains("#SBATCH --mem=");
        assertThat(Processes.run(
                                folder,
                                Map.of("SLURM_MEM_PER_NODE", "1000"),
                                "bash",
                                recipe,
                                "a.jar",
                                "sweep.yaml",
                                "out")
                        .refusal())
                .contains("--mem=4G")
                .doesNotContain("--mem-per-cpu");
    }
}
