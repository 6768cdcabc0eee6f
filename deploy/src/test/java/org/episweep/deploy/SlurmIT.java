package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the Slurm recipe to a Slurm of one node. Only the script {@code test-clusters} runs this test. */
@Tag("system")
class SlurmIT {
    private static final String SLURM = """
        ClusterName=test
        SlurmctldHost=%1$s(127.0.0.1)
        SlurmUser=root
        AuthType=auth/munge
        AuthInfo=socket=%2$s/munge.socket,cred_expire=10
        StateSaveLocation=%2$s/state
        SlurmdSpoolDir=%2$s/spool
        SlurmctldPidFile=%2$s/slurmctld.pid
        SlurmdPidFile=%2$s/slurmd.pid
        SlurmdParameters=config_overrides
        ProctrackType=proctrack/linuxproc
        TaskPlugin=task/affinity
        SelectType=select/cons_tres
        MpiDefault=none
        NodeName=%1$s NodeAddr=127.0.0.1 CPUs=2 RealMemory=8192
        PartitionName=all Nodes=ALL Default=YES
        """;

    /** A stand-in for {@code bin/spark-class}, which Spark's distribution has and its Maven jars lack. */
    private static final String SPARK_CLASS = """
        #!/usr/bin/env bash
        mapfile -d '' words < <(java -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main "$@")
        words=("${words[@]#$'\\n'}")
        [ -n "${words[0]}" ] || words=("${words[@]:1}")
        exec "${words[@]}"
        """;

    private static final Path RECIPE = Processes.ROOT.resolve("deploy/recipes/slurm.sbatch");

    @TempDir
    Path folder;

    private Map<String, String> environment;

    private static void script(Path file, String text) throws IOException {
        Files.setPosixFilePermissions(Folders.write(file, text), PosixFilePermissions.fromString("rwx------"));
    }

    private Finished command(Object... words) throws Exception {
        return Processes.run(folder, environment, words);
    }

    private Processes.Running submit(Path recipe, String memory, Gate gate, int minutes) throws IOException {
        return Processes.start(
                folder,
                environment,
                "sbatch",
                "--wait",
                "--nodes=1",
                "--cpus-per-task=2",
                memory,
                "--time=" + minutes,
                "--output=job.log",
                recipe,
                Processes.JAR,
                gate.sweep(),
                folder.resolve("out"),
                "--chunk-size",
                10);
    }

    private void assertNothingIsLeft(Processes.Running controller) throws Exception {
        controller.await(() -> command("squeue", "--noheader").ok().out().isBlank());
        assertThat(folder.resolve("scratch")).isEmptyDirectory();
        assertThat(folder).isDirectoryNotContaining("glob:**/.spark-*");
        assertThat(ProcessHandle.allProcesses()
                        .map(process -> process.info().commandLine().orElse("")))
                .noneMatch(line -> line.contains(folder.resolve("spark").toString()));
    }

    @Test
    void aJobSurvivesItsTimeLimitAndARequeue() throws Exception {
        Gate gate = Gate.closed(folder);
        Path spark = Cluster.sparkWith(folder.resolve("spark"), List.of());
        script(spark.resolve("bin/spark-class"), SPARK_CLASS);
        script(
                spark.resolve("bin/spark-submit"),
                "#!/bin/sh\nexec \"$SPARK_HOME/bin/spark-class\" org.apache.spark.deploy.SparkSubmit \"$@\"\n");
        environment = Map.of(
                "SLURM_CONF",
                folder.resolve("slurm.conf").toString(),
                "SPARK_HOME",
                spark.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_MASTER_HOST",
                "127.0.0.1",
                "TMPDIR",
                Files.createDirectories(folder.resolve("scratch")).toString(),
                "JAVA_TOOL_OPTIONS",
                Cluster.QUICK_START,
                "EPISWEEP_SUBMIT_OPTIONS",
                "--jars " + gate.jar());
        Folders.write(
                folder.resolve("slurm.conf"),
                SLURM.formatted(command("hostname", "-s").ok().out().strip(), folder));
        Files.createDirectories(folder.resolve("spool"));
        command("/usr/sbin/mungekey", "--keyfile", folder.resolve("munge.key")).ok();
        try (Processes.Running munge = Processes.start(
                folder,
                environment,
                "/usr/sbin/munged",
                "--foreground",
                "--force",
                Stream.of("key-file=munge.key", "socket=munge.socket", "pid-file=munge.pid", "seed-file=munge.seed")
                        .map(option -> "--" + option.replace("=", "=" + folder + "/"))
                        .toList())) {
            munge.await(() -> Files.exists(folder.resolve("munge.socket")));
            try (Processes.Running controller = Processes.start(folder, environment, "/usr/sbin/slurmctld", "-D");
                    Processes.Running node = Processes.start(folder, environment, "/usr/sbin/slurmd", "-D")) {
                node.await(() -> command("sinfo", "--noheader", "--format=%t")
                        .out()
                        .strip()
                        .equals("idle"));
                try (Processes.Running job = submit(RECIPE, "--mem=4G", gate, 1)) {
                    job.await(() -> gate.waiting().isPresent());
                    assertThat(command(
                                            "taskset",
                                            "-p",
                                            gate.waiting().orElseThrow().pid())
                                    .ok()
                                    .out()
                                    .strip())
                            .as("both of its CPUs")
                            .endsWith("3");
                    job.finish();
                }
                assertNothingIsLeft(controller);
                assertThat(folder.resolve("job.log")).content().contains("DUE TO TIME LIMIT");
                // The recipe says to edit its --mem line in this way.
                Path perCpu = Folders.write(
                        folder.resolve("per-cpu.sbatch"),
                        Files.readString(RECIPE).replace("#SBATCH --mem=32G", "#SBATCH --mem-per-cpu=8G"));
                try (Processes.Running job = submit(perCpu, "--mem-per-cpu=2G", gate, 5)) {
                    job.await(() -> gate.waiting().isPresent());
                    String id = command("squeue", "--noheader", "--format=%A")
                            .ok()
                            .out()
                            .strip();
                    command("scontrol", "requeuehold", id).ok();
                    job.await(() -> command("squeue", "--noheader", "--format=%t")
                            .out()
                            .strip()
                            .matches("PD|RH"));
                    // If a node fails, the job's first attempt has no chance to remove this.
                    Folders.write(
                            folder.resolve(".spark-" + id + "/spark-defaults.conf"), "spark.authenticate.secret old");
                    gate.open();
                    // Slurm itself delays a requeued job until the credential of its last attempt has expired.
                    command("scontrol", "release", id).ok();
                    // The exit code of sbatch --wait may be that of the first attempt, so the job's own record decides.
                    node.await(() -> command("squeue", "--noheader").ok().out().isBlank());
                    assertThat(command("scontrol", "show", "job", id).ok().out())
                            .as(Files.readString(folder.resolve("job.log")))
                            .contains("JobState=COMPLETED", "ExitCode=0:0", "Restarts=1");
                }
                assertNothingIsLeft(controller);
                assertThat(folder.resolve("job.log")).content().contains("Resuming: 90 of 100");
            }
        }
        gate.assertWhole(folder.resolve("out"));
    }
}
