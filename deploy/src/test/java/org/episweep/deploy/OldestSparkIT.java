package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the job jar on a cluster of the oldest Spark that it supports. */
class OldestSparkIT {
    @Test
    void theSameJarRunsOnSpark35(@TempDir Path folder) throws Exception {
        assertThat(Processes.OLDEST_SPARK.resolve("jars/spark-core_2.12-3.5.10.jar"))
                .exists();
        Folders.write(Processes.OLDEST_SPARK.resolve("RELEASE"), "");
        ReferenceRun reference;
        try (Cluster old = Cluster.start(folder.resolve("cluster"), Processes.OLDEST_SPARK, 1)) {
            reference = ReferenceRun.in(folder);
            old.run(folder, Processes.JAR, "run", reference.sweep(), "--out", "run-T02:31", "--chunk-size", 7)
                    .ok();
            assertThat(old.run(folder, Processes.JAR, "sql", reference.results(), "SELECT count(*) FROM replicates")
                            .ok()
                            .out())
                    .contains("1200");
        }
        reference.assertSameRows(folder.resolve("run-T02:31"));
    }

    @Test
    void aTaskOutOfMemoryGivesAMessageOnSpark35(@TempDir Path folder) throws Exception {
        Folders.write(Processes.OLDEST_SPARK.resolve("RELEASE"), "");
        Folders.write(folder.resolve("greedy.yaml"), "solver: greedy");
        try (Processes.Running job = Cluster.submit(
                Processes.OLDEST_SPARK,
                java.util.Map.of("JDK_JAVA_OPTIONS", "-Xmx600m"),
                folder,
                "--master",
                "local[1]",
                "--jars",
                UserJars.fromResource(folder, "GreedySolver"),
                Processes.JAR,
                "run",
                "greedy.yaml",
                "--out",
                "out")) {
            Finished failed = job.finish();
            assertThat(failed.code()).as(failed.err()).isOne();
            assertThat(failed.err()).contains("episweep stopped: out of memory").doesNotContain("\tat ");
        }
    }
}
