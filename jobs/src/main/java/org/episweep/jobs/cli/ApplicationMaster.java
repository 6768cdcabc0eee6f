package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.spark.api.java.JavaSparkContext;
import org.episweep.jobs.run.Engine;

/**
 * Runs a command as YARN's application master. YARN fails a driver that has not started Spark within 100 seconds, or at
 * all, and takes any call of exit for a crash.
 */
final class ApplicationMaster {
    /** Its text becomes the application's diagnostics, which spark-submit prints. */
    private static final class Exit extends RuntimeException {
        private static final long serialVersionUID = 1;

        Exit(int code, String reason) {
            super("episweep exited with status " + code + ": " + reason, null, false, false);
        }
    }

    private ApplicationMaster() {}

    /** The command takes the stream for its messages. */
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
                throw new Exit(code, code == ExitCode.NOT_ALL_OK ? "a row is not ok under --strict" : lastLine[0]);
            }
        }
    }
}
