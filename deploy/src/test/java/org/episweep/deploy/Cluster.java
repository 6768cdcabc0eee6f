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

/** A standalone master with two workers of one core each. */
record Cluster(Path folder, Path spark, String url) implements AutoCloseable {
    /** These processes are short-lived, so compiling their code well would only slow the tests. */
    static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    private static final Path SCRIPT = Processes.ROOT.resolve("deploy/bin/episweep-cluster");

    static Cluster start(Path folder, Path spark) throws Exception {
        Files.createDirectories(folder);
        return new Cluster(
                folder,
                spark,
                Processes.run(folder, environment(spark), SCRIPT, "start", folder)
                        .ok()
                        .out()
                        .strip());
    }

    /** Starts spark-submit with this Spark, whatever the master. */
    static Processes.Running submit(Path spark, Path workingFolder, Object... arguments) throws IOException {
        return submit(spark, Map.of(), workingFolder, arguments);
    }

    static Processes.Running submit(Path spark, Map<String, String> more, Path workingFolder, Object... arguments)
            throws IOException {
        Map<String, String> environment = new HashMap<>(environment(spark));
        environment.putAll(more);
        return Processes.start(
                workingFolder,
                environment,
                Stream.concat(Stream.of(SCRIPT, "submit", "--conf", "spark.ui.enabled=false"), Arrays.stream(arguments))
                        .toArray());
    }

    /** The options that make a job wait for both workers. */
    List<String> options() {
        return List.of(
                "--master",
                url,
                "--total-executor-cores",
                "2",
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1");
    }

    Finished run(Path workingFolder, Object... arguments) throws Exception {
        try (Processes.Running job = submit(spark, workingFolder, options(), List.of(arguments))) {
            return job.finish();
        }
    }

    @Override
    public void close() throws Exception {
        Processes.run(folder, environment(spark), SCRIPT, "stop", folder).ok();
    }

    private static Map<String, String> environment(Path spark) {

        return Map.of("EPISWEEP_SPARK", spark.toString(), "JAVA_TOOL_OPTIONS", QUICK_START);
    }

    /** A Spark home of links to the usual jars and to these. */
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
