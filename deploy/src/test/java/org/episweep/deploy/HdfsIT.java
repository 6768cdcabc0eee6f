package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads a sweep from HDFS and keeps its results there, using a small HDFS cluster inside this JVM. */
class HdfsIT {
    @TempDir
    Path folder;

    private static org.apache.hadoop.fs.Path remote(String path) {
        return new org.apache.hadoop.fs.Path(path);
    }

    private static void put(FileSystem hdfs, String path, String text) throws IOException {
        try (OutputStream out = hdfs.create(remote(path), true)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
    }

    @Test
    void resultsAreWrittenResumedAndQueriedOnHdfs() throws Exception {
        Gate gate = Gate.closed(folder);
        try (MiniDFSCluster cluster = new MiniDFSCluster.Builder(
                        new Configuration(), folder.resolve("dfs").toFile())
                .build()) {
            FileSystem hdfs = cluster.getFileSystem();
            String root = "hdfs://127.0.0.1:" + cluster.getNameNodePort();
            put(hdfs, "/in/rows.csv", "gate\n" + folder.resolve("gate"));
            put(hdfs, "/in/sweep.yaml", "solver: gate\nrows: rows.csv\nparameters: {x: {from: 0, to: 99, step: 1}}");
            List<Object> run = List.of(
                    "run",
                    root + "/in/sweep.yaml",
                    "--out",
                    root + "/out",
                    "--chunk-size",
                    10,
                    "--jars",
                    gate.jar(),
                    "--master",
                    "local[2]");

            try (Processes.Running job =
                    Processes.start(folder, Map.of(), Processes.ROOT.resolve("local-run.sh"), run)) {
                job.await(() -> gate.waiting().isPresent()
                        && hdfs.exists(remote("/out/points"))
                        && hdfs.listStatus(remote("/out/points")).length == 9);
            }
            put(hdfs, "/out/pair/part-0.parquet", "PAR1, cut short");
            long untouched =
                    hdfs.getFileStatus(remote("/out/points/part-90.parquet")).getModificationTime();
            assertThat(Processes.local(folder, "status", root + "/out").ok().out())
                    .contains("partial", "80 of 100 done");

            gate.open();
            assertThat(Processes.local(folder, run.toArray()).ok().err()).contains("Resuming: 80 of 100");
            assertThat(hdfs.getFileStatus(remote("/out/points/part-90.parquet")).getModificationTime())
                    .isEqualTo(untouched);
            assertThat(hdfs.listStatus(remote("/out/_tmp"))).isEmpty();

            // HDFS throws on reading a damaged block, where a local disk would return its bytes.
            cluster.corruptBlockOnDataNodes(((DistributedFileSystem) hdfs)
                    .getClient()
                    .getLocatedBlocks("/out/pair/part-20.parquet", 0)
                    .get(0)
                    .getBlock());
            // The client would otherwise wait for many seconds between its attempts to find a good copy.
            Map<String, String> impatient = Map.of(
                    "EPISWEEP_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 -Dspark.hadoop.dfs.client.retry.window.base=10");
            assertThat(Processes.run(folder, impatient, Processes.ROOT.resolve("local-run.sh"), run, "--verify")
                            .ok()
                            .err())
                    .contains("1 damaged: pair/part-20.parquet", "Resuming: 90 of 100");

            // Under spark-submit, a bare path is on the default file system.
            try (Processes.Running query = Cluster.submit(
                    Processes.SPARK,
                    folder,
                    "--master",
                    "local[2]",
                    "--conf",
                    "spark.hadoop.fs.defaultFS=" + root,
                    Processes.JAR,
                    "sql",
                    "/out",
                    "--format",
                    "csv",
                    "SELECT count(*), count(DISTINCT point_id), sum(abs(value)) FROM pair JOIN points USING (point_id)")) {
                assertThat(query.finish().ok().out().lines()).endsWith("200,100,10000");
            }
        }
    }
}
