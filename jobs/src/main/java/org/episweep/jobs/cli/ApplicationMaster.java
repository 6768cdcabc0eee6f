package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.spark.api.java.JavaSparkContext;
import org.episweep.jobs.run.Engine;

/**
 * Runs a command as YARN's application master. YARN fails a driver that does not start Spark within 100 seconds, and
 * takes any call of {@code System.exit} for a crash. So this class starts Spark first, and reports failure by throwing.
 */
final class ApplicationMaster {
    /** Reports a non-zero exit code. Its message becomes the application's diagnostics, which spark-submit prints. */
    private static final class CommandFailedException extends RuntimeException {
        private static final long serialVersionUID = 1;

        CommandFailedException(int code, String reason) {
            super("episweep exited with status " + code + ": " + reason, null, false, false);
        }
    }

    private ApplicationMaster() {}

    /**
     * Starts Spark and runs a command. If the command fails, this throws with its last message as the reason.
     *
     * @param command takes the writer for its messages, and returns an exit code
     */
    static void run(boolean verbose, PrintWriter err, ToIntFunction<PrintWriter> command) {
        SparkLog.configure(verbose);
        String[] lastLine = {""};
        PrintWriter remembering = new PrintWriter(err, true) {
            @Override
            public void println(String line) {
                lastLine[0] = line;
                super.println(line);
            }
        };
        JavaSparkContext spark = new Engine(null, List.of(), remembering::println).context("driver");
        try (spark) {
            int code = command.applyAsInt(remembering);
            if (code != ExitCode.DONE) {
                throw new CommandFailedException(
                        code, code == ExitCode.NOT_ALL_OK ? "a row is not ok under --strict" : lastLine[0]);
            }
        }
    }
}
