package org.episweep.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;

/** A running Spark standalone cluster on loopback, whose workers have one core each. Closing it stops it. */
record Cluster(Path folder, Path spark, int workers, String url) implements AutoCloseable {
    /** Java's options for a short-lived process, which the optimising compiler and a parallel collector would slow. */
    static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    static final Path SCRIPT = Processes.ROOT.resolve("deploy/bin/episweep-cluster");

    static Cluster start(Path folder, Path spark, int workers) throws Exception {
        Files.createDirectories(folder);
        return new Cluster(
                folder,
                spark,
                workers,
                Processes.run(folder, environment(spark), SCRIPT, "start", folder, workers)
                        .ok()
                        .out()
                        .strip());
    }

    /** Starts spark-submit with this Spark, whatever the master. */
    static Processes.Running submit(Path spark, Path workingFolder, Object... arguments) throws Exception {
        return submit(spark, Map.of(), workingFolder, arguments);
    }

    static Processes.Running submit(
            Path spark, Map<String, String> moreEnvironment, Path workingFolder, Object... arguments) throws Exception {
        Map<String, String> environment = new HashMap<>(environment(spark));
        environment.putAll(moreEnvironment);
        return Processes.start(
                workingFolder,
                environment,
                Stream.concat(Stream.of(SCRIPT, "submit", "--conf", "spark.ui.enabled=false"), Arrays.stream(arguments))
                        .toArray());
    }

    /** Returns the options of spark-submit that make a job use this cluster, and wait for all its workers. */
    List<String> options() {
        return List.of(
                "--master",
                url,
                "--total-executor-cores",
                String.valueOf(workers),
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1");
    }

    /** Submits a job to this cluster, and waits for it to end. */
    Finished run(Path workingFolder, Object... arguments) throws Exception {
        try (Processes.Running job = submit(spark, workingFolder, options(), List.of(arguments))) {
            return job.finish();
        }
    }

    @Override
    public void close() throws Exception {
        Processes.run(folder, environment(spark), SCRIPT, "stop", folder).ok();
    }

    private static Map<String, String> environment(Path spark) throws Exception {
        String javaOptions =
                spark.equals(Processes.SPARK) ? QUICK_START + " " + SparkClassArchive.javaOptions() : QUICK_START;
        return Map.of("EPISWEEP_SPARK", spark.toString(), "JAVA_TOOL_OPTIONS", javaOptions);
    }

    /** Makes a Spark home that has links to the usual jars and to some more. */
    static Path sparkWith(Path home, List<Path> more) throws IOException {
        Folders.write(home.resolve("RELEASE"), "");
        Path jars = Files.createDirectories(home.resolve("jars"));
        for (Path jar : Stream.concat(Folders.find(Processes.SPARK, ".jar").stream(), more.stream())
                .toList()) {
            Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar.toAbsolutePath());
        }
        return home;
    }
}
