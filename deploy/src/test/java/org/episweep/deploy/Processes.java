package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Finished;

/** Starts the product's scripts as real processes. */
final class Processes {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final Path JAR = ROOT.resolve("jobs/target/episweep.jar");
    static final Path SPARK = Path.of(System.getProperty("episweep.spark"));
    static final Path OLDEST_SPARK = ROOT.resolve("deploy/oldest-spark/target");

    private static final Duration TIMEOUT = Duration.ofMinutes(8);

    /** A process that a test may wait for or kill. Closing it ends it, with whatever it started. */
    record Running(Process process, Path out, Path err) implements AutoCloseable {
        Finished finish() throws Exception {
            boolean ended = process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
            assertThat(ended).as(Files.readString(err)).isTrue();
            return new Finished(process.exitValue(), Files.readString(out), Files.readString(err));
        }

        /** Waits until a condition holds, and fails if the process ends first or the wait is too long. */
        void await(Callable<Boolean> condition) throws Exception {
            for (long waited = 0; !condition.call(); waited += 100) {
                assertThat(process.isAlive() && waited < TIMEOUT.toMillis())
                        .as(Files.readString(err))
                        .isTrue();
                Thread.sleep(100);
            }
        }

        @Override
        public void close() throws IOException {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
            Files.delete(out);
            Files.delete(err);
        }
    }

    private Processes() {}

    /** Starts a command. A word that is a list stands for its items. */
    static Running start(Path workingFolder, Map<String, String> environment, Object... words) throws IOException {
        List<String> command = Arrays.stream(words)
                .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                .map(Object::toString)
                .toList();
        Path out = Files.createTempFile("episweep", ".out");
        Path err = Files.createTempFile("episweep", ".err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(workingFolder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        // The commands are short, so Java's optimising compiler would only take a core from them.
        builder.environment().put("EPISWEEP_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1");
        // Nothing may outlive a test, as an archive that is made in the background would.
        builder.environment().put("EPISWEEP_QUICK_START", "now");
        builder.environment().putAll(environment);
        Process process = builder.start();
        process.getOutputStream().close();
        return new Running(process, out, err);
    }

    static Finished run(Path workingFolder, Map<String, String> environment, Object... words) throws Exception {
        try (Running running = start(workingFolder, environment, words)) {
            return running.finish();
        }
    }

    /** Runs {@code local-run.sh} with these arguments, and waits for it to end. */
    static Finished local(Path workingFolder, Object... arguments) throws Exception {
        return run(workingFolder, Map.of(), ROOT.resolve("local-run.sh"), List.of(arguments));
    }
}
