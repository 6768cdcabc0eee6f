package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.deploy.Processes.JAR;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs sweeps on YARN in cluster mode, with results behind a viewfs mount that only Spark's configuration has. */
class YarnIT {
    @TempDir
    static Path shared;

    private static MiniDFSCluster hdfs;
    private static MiniYARNCluster yarn;
    private static Path spark;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws Exception {
        Configuration settings = new YarnConfiguration();
        Map.of(
                        "yarn.nodemanager.disk-health-checker.enable",
                        "false",
                        "yarn.nodemanager.vmem-check-enabled",
                        "false",
                        "yarn.nodemanager.pmem-check-enabled",
                        "false",
                        "yarn.scheduler.capacity.root.queues",
                        "default",
                        "yarn.scheduler.capacity.root.default.capacity",
                        "100",
                        "yarn.scheduler.capacity.maximum-am-resource-percent",
                        "1",
                        "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms",
                        "100",
                        "yarn.resourcemanager.hostname",
                        "127.0.0.1",
                        "yarn.nodemanager.hostname",
                        "127.0.0.1",
                        "yarn.nodemanager.bind-host",
                        "127.0.0.1")
                .forEach(settings::set);
        hdfs = new MiniDFSCluster.Builder(settings, shared.resolve("dfs").toFile()).build();
        yarn = new MiniYARNCluster("yarn", 1, 1, 1);
        yarn.init(settings);
        yarn.start();
        assertThat(yarn.waitForNodeManagersToConnect(60_000)).isTrue();
        String root = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
        Configuration site = new Configuration(false);
        List.of(
                        YarnConfiguration.RM_ADDRESS,
                        YarnConfiguration.RM_SCHEDULER_ADDRESS,
                        YarnConfiguration.RM_WEBAPP_ADDRESS)
                .forEach(key -> site.set(key, yarn.getConfig().get(key)));
        site.set("fs.defaultFS", root);
        site.set("fs.viewfs.mounttable.lab.link./data", root + "/");
        try (OutputStream out = Files.newOutputStream(
                Files.createDirectories(shared.resolve("conf")).resolve("yarn-site.xml"))) {
            site.writeXml(out);
        }
        spark = Cluster.sparkWith(shared.resolve("spark"), Folders.find(Path.of("target/yarn"), ".jar"));
    }

    @AfterAll
    static void stop() {
        yarn.stop();
        hdfs.close();
    }

    private Processes.Running submit(Object... arguments) throws Exception {
        String javaOptions = Cluster.QUICK_START + " " + SparkClassArchive.javaOptions();
        String usualJars = Processes.SPARK + "/jars/*";
        List<String> settings = Stream.concat(
                        Stream.of(
                                "spark.yarn.jars=local:" + spark + "/jars/*",
                                // The containers can use the class archive only if their class paths begin with the
                                // usual jars.
                                "spark.driver.extraClassPath=" + usualJars,
                                "spark.executor.extraClassPath=" + usualJars,
                                "spark.yarn.report.interval=200ms",
                                "spark.yarn.scheduler.heartbeat.interval-ms=200ms",
                                "spark.executor.instances=1",
                                "spark.executor.cores=2",
                                "spark.hadoop.fs.defaultFS=hdfs://127.0.0.1:" + hdfs.getNameNodePort()),
                        Stream.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")
                                .flatMap(prefix -> Stream.of(
                                        prefix + "SPARK_LOCAL_IP=127.0.0.1",
                                        prefix + "JAVA_HOME=" + System.getProperty("java.home"),
                                        prefix + "JAVA_TOOL_OPTIONS=" + javaOptions)))
                .flatMap(setting -> Stream.of("--conf", setting))
                .toList();
        return Cluster.submit(
                spark,
                Map.of("HADOOP_CONF_DIR", shared.resolve("conf").toString()),
                folder,
                "--master",
                "yarn",
                "--deploy-mode",
                "cluster",
                "--driver-memory",
                "512m",
                "--executor-memory",
                "512m",
                settings,
                List.of(arguments));
    }

    private Finished finish(Object... arguments) throws Exception {
        try (Processes.Running job = submit(arguments)) {
            return job.finish();
        }
    }

    /** Returns the modification time of each part of {@code points}, by name. */
    private static Map<String, Long> parts() throws IOException {
        org.apache.hadoop.fs.Path points = new org.apache.hadoop.fs.Path("/out/points");
        FileSystem files = hdfs.getFileSystem();
        return !files.exists(points)
                ? Map.of()
                : Arrays.stream(files.listStatus(points))
                        .collect(Collectors.toMap(part -> part.getPath().getName(), FileStatus::getModificationTime));
    }

    @Test
    void aKilledAttemptResumesAndARerunSucceeds() throws Exception {
        Gate gate = Gate.closed(folder);
        List<Object> run = List.of(
                "--files",
                gate.sweep(),
                "--jars",
                gate.jar(),
                JAR,
                "run",
                "gate.yaml",
                "--out",
                "viewfs://lab/data/out",
                "--chunk-size",
                10);
        Map<String, Long> finished;
        try (Processes.Running job =
                submit(Stream.concat(run.stream(), Stream.of("--overwrite")).toArray())) {
            job.await(() -> gate.waiting().isPresent() && parts().size() == 9);
            finished = parts();
            ProcessHandle executor = gate.waiting().orElseThrow();
            // The node manager is in this process, so the containers descend from it.
            List<ProcessHandle> driver = ProcessHandle.current()
                    .descendants()
                    .filter(process -> process.info().commandLine().orElse("").contains("yarn.ApplicationMaster"))
                    .toList();
            assertThat(driver).isNotEmpty();
            driver.forEach(ProcessHandle::destroyForcibly);
            job.await(() -> !executor.isAlive());
            gate.open();
            job.finish().ok();
        }
        assertThat(parts()).hasSize(10).containsAllEntriesOf(finished);
        finished = parts();
        finish(run.toArray()).ok();
        assertThat(parts()).isEqualTo(finished);
        hdfs.getFileSystem()
                .copyToLocalFile(
                        false,
                        new org.apache.hadoop.fs.Path("/out"),
                        new org.apache.hadoop.fs.Path(folder.resolve("out").toUri()),
                        true);
        gate.assertWhole(folder.resolve("out"));
    }

    @Test
    void onePosteriorRunsOnTwoExecutorsAndHasTheBitsOfOneCore() throws Exception {
        Path sweep = Folders.write(folder.resolve("posterior.yaml"), """
                solver: trajectory
                model: sir
                parameters: {end_time: 200}
                targets: {peak_time: {distribution: normal, mean: 40, sd: 2}}
                posterior: {draws: 100, priors: {transmission_rate: {distribution: uniform, min: 0.1, max: 2}}}
                """);
        // Waiting for both executors keeps the first from doing all the work before the second has started.
        Finished job = finish(
                "--num-executors",
                2,
                "--executor-cores",
                1,
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1",
                "--conf",
                "spark.eventLog.enabled=true",
                "--conf",
                "spark.eventLog.compress=false",
                "--conf",
                "spark.eventLog.rolling.enabled=false",
                "--conf",
                "spark.eventLog.dir=" + folder.toUri(),
                "--files",
                sweep,
                JAR,
                "run",
                "posterior.yaml",
                "--out",
                folder.resolve("out").toUri());
        job.ok();
        try (Stream<Path> files = Files.list(folder)) {
            Path events = files.filter(file -> file.getFileName().toString().startsWith("application_"))
                    .findFirst()
                    .orElseThrow();
            assertThat(Files.readAllLines(events))
                    .filteredOn(line -> line.contains("SparkListenerTaskEnd"))
                    .anyMatch(line -> line.contains("\"Executor ID\":\"1\""))
                    .anyMatch(line -> line.contains("\"Executor ID\":\"2\""));
        }
        String alone = Processes.local(folder, "eval", sweep, "--point", 0, "--table", "draws", "--format", "csv")
                .ok()
                .out();
        assertThat(Duck.query("SELECT transmission_rate FROM " + Duck.table(folder.resolve("out"), "draws")
                        + " ORDER BY draw"))
                .isEqualTo(alone.lines()
                        .skip(1)
                        .map(line -> List.of(Double.parseDouble(line.split(",", -1)[3])))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        parameters: {r0: -1} | status 2: sweep.yaml:2: r0 is -1
        rows: [{r0: -1}]     | status 3
        """)
    void aBadSweepFailsWithItsStatusAndReason(String line, String diagnostics) throws Exception {
        Finished job = finish(
                "--conf",
                "spark.yarn.maxAppAttempts=1",
                "--files",
                Folders.write(folder.resolve("sweep.yaml"), "solver: branching\n" + line),
                JAR,
                "run",
                "sweep.yaml",
                "--out",
                "/strict",
                "--strict");
        assertThat(job.code()).isNotZero();
        assertThat(job.err()).contains(diagnostics);
    }
}
