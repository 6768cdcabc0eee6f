package org.episweep.deploy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Objects;
import org.episweep.jobs.testing.Folders;

/**
 * A class data sharing (CDS) archive of Spark's own classes. The tests start dozens of masters, workers, drivers and
 * executors, which would otherwise spend much of their short lives loading the same classes.
 *
 * <p>A JVM uses the archive only if its class path begins with the jars of {@link Processes#SPARK}, and otherwise just
 * starts more slowly. The job jar is not on that class path, so it must still reach each process as a user's would.
 */
final class SparkClassArchive {
    private static final Path FOLDER = Processes.ROOT.resolve("deploy/target/spark-classes");

    private SparkClassArchive() {}

    /** Returns the options with which Java uses the archive, and first makes it if no test has yet done so. */
    static synchronized String javaOptions() throws Exception {
        Path archive = Files.createDirectories(FOLDER).resolve(key() + ".jsa");
        // The lock, which closing releases, makes the tests in other JVMs wait for this one archive.
        try (FileChannel lock =
                FileChannel.open(FOLDER.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            if (!Files.exists(archive)) {
                create(archive);
            }
        }
        // A JVM that cannot use the archive would say so on standard output, which the tests read.
        return "-Xlog:disable -XX:SharedArchiveFile=" + archive;
    }

    /** Returns a name that changes with the JDK and with Spark's jars, as the archive must. */
    private static String key() throws IOException {
        long newestJar = Folders.find(Processes.SPARK, ".jar").stream()
                .mapToLong(jar -> jar.toFile().lastModified())
                .max()
                .orElseThrow();
        return Integer.toHexString(Objects.hash(Runtime.version().toString(), Processes.SPARK.toString(), newestJar));
    }

    /** Runs a small sweep under spark-submit, with the web UI that masters and workers have, and keeps its classes. */
    private static void create(Path archive) throws Exception {
        Path scratch = Files.createTempDirectory(FOLDER, "warm-up");
        Processes.run(
                        scratch,
                        Map.of(
                                "EPISWEEP_SPARK",
                                Processes.SPARK.toString(),
                                "JAVA_TOOL_OPTIONS",
                                Cluster.QUICK_START + " -Xlog:disable -XX:ArchiveClassesAtExit=classes.jsa"),
                        Cluster.SCRIPT,
                        "submit",
                        "--master",
                        "local[1]",
                        "--conf",
                        "spark.ui.port=0",
                        Processes.JAR,
                        "run",
                        Processes.ROOT.resolve("deploy/conf/warm-up.yaml"),
                        "--out",
                        "out")
                .ok();
        Files.move(scratch.resolve("classes.jsa"), archive);
    }
}
