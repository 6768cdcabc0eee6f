package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.deploy.Processes.JAR;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs sweeps with spark-submit on a standalone cluster of two workers, and kills parts of it on the way. */
class ClusterIT {
    @TempDir
    static Path shared;

    private static Cluster cluster;
    private static ReferenceRun reference;
    private static Path sweep;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws Exception {
        reference = ReferenceRun.in(shared);
        sweep = reference.sweep();
        cluster = Cluster.start(shared.resolve("cluster"), Processes.SPARK, 2);
    }

    @AfterAll
    static void stop() throws Exception {
        cluster.close();
    }

    @Test
    void twoWorkersGiveTheSameRowsAsOneCore() throws Exception {
        Finished job = cluster.run(
                        folder,
                        "--conf",
                        "spark.serializer=org.apache.spark.serializer.KryoSerializer",
                        "--conf",
                        "spark.speculation=true",
                        "--conf",
                        "spark.speculation.quantile=0",
                        "--conf",
                        "spark.speculation.multiplier=0",
                        JAR,
                        "run",
                        sweep,
                        "--out",
                        "out",
                        "--chunk-size",
                        3)
                .ok();
        assertThat(job.out()).contains("40 ok");
        assertThat(job.err()).doesNotContain("INFO");
        reference.assertSameRows(folder.resolve("out"));
        for (String worker : List.of("worker-1", "worker-2")) {
            assertThat(Folders.find(cluster.folder().resolve(worker), "stderr"))
                    .anySatisfy(log -> assertThat(log).content().contains("Finished task"));
        }
    }

    @Test
    void clusterModeFindsShippedFiles() throws Exception {
        String files = Stream.of("sweep.yaml", "model.yaml", "rows.csv")
                .map(name -> shared.resolve(name).toString())
                .collect(Collectors.joining(","));
        try (Processes.Running job = Cluster.submit(
                Processes.SPARK,
                folder,
                "--master",
                cluster.url(),
                "--deploy-mode",
                "cluster",
                "--class",
                "org.episweep.jobs.cli.Main",
                "--conf",
                "spark.master.rest.enabled=false",
                "--conf",
                "spark.standalone.submit.waitAppCompletion=true",
                "--files",
                files,
                JAR,
                "run",
                "sweep.yaml",
                "--out",
                folder.resolve("out"))) {
            job.finish().ok();
        }
        reference.assertSameRows(folder.resolve("out"));
    }

    @Test
    void killingAnExecutorLosesNothing() throws Exception {
        Gate gate = Gate.closed(folder);
        try (Processes.Running job = Cluster.submit(
                Processes.SPARK, folder, cluster.options(), "--jars", gate.jar(), JAR, gate.run("out"))) {
            job.await(() -> gate.waiting().isPresent());
            ProcessHandle executor = gate.waiting().orElseThrow();
            assertThat(executor.pid()).isNotEqualTo(job.process().pid());
            executor.destroyForcibly();
            job.await(() -> !executor.isAlive());
            gate.open();
            job.finish().ok();
        }
        gate.assertWhole(folder.resolve("out"));
        assertThat(folder.resolve("out/_tmp")).isEmptyDirectory();
    }

    @Test
    void killingTheDriverLosesNothingAndFinishedFilesStay() throws Exception {
        Gate gate = Gate.closed(folder);
        Path out = folder.resolve("out");
        try (Processes.Running job = Cluster.submit(
                Processes.SPARK, folder, cluster.options(), "--jars", gate.jar(), JAR, gate.run("out"))) {
            job.await(() -> gate.waiting().isPresent()
                    && out.resolve("points").toFile().exists()
                    && out.resolve("points").toFile().list().length == 9);
            ProcessHandle executor = gate.waiting().orElseThrow();
            job.process().destroyForcibly().waitFor();
            executor.onExit().get(2, TimeUnit.MINUTES);
        }
        Map<Path, String> finished = Folders.stamps(out);
        assertThat(Processes.local(folder, "status", out).ok().out()).contains("partial", "90 of 100 done");

        gate.open();
        assertThat(Processes.local(folder, "--jars", gate.jar(), "run", gate.sweep(), "--out", out)
                        .ok()
                        .err())
                .contains("Resuming: 90 of 100");
        assertThat(Folders.stamps(out)).hasSize(20).containsAllEntriesOf(finished);
        gate.assertWhole(out);
    }

    @Test
    void aRunThatCanGetNoExecutorSaysSo() throws Exception {
        try (Processes.Running job = Cluster.submit(
                Processes.SPARK,
                folder,
                "--master",
                cluster.url(),
                "--executor-memory",
                "900g",
                JAR,
                "run",
                sweep,
                "--out",
                "out")) {
            job.await(() -> Files.readString(job.err()).contains("--executor-memory"));
            assertThat(job.err()).content().contains("waiting for an executor", "900g");
        }
    }

    @Test
    void anotherJobCallsTheSparkApi() throws Exception {
        Finished job = cluster.run(
                        folder, "--jars", JAR, "--class", "frame.FrameJob", UserJars.fromResource(folder, "FrameJob"))
                .ok();
        assertThat(Double.parseDouble(job.out())).as("Neal's Table 1").isCloseTo(0.423, within(5e-4));
    }
}
