package org.episweep.jobs.cli;

import java.net.URI;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.episweep.jobs.files.Hadoop;

/** Controls Spark's log on the driver. Executors keep the cluster's own settings. */
final class SparkLog {
    private SparkLog() {}

    /** Shows Spark's log if verbose, and otherwise silences it. This must be called before Spark starts. */
    static void configure(boolean verbose) {
        if (verbose) {
            Log4j.start();
        } else if (Hadoop.underSparkSubmit()) {
            Log4j.silence();
        } else {
            // With no logging back end to load, Spark also starts sooner.
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "ERROR");
            System.setProperty("log4j2.configurationFile", silentConfiguration());
        }
    }

    private static String silentConfiguration() {
        return String.valueOf(SparkLog.class.getResource("silent-log4j2.properties"));
    }

    /** The calls into Log4j. They have a class of their own so that commands without Spark do not load Log4j. */
    private static final class Log4j {
        /** Has Spark set up Log4j, which until then shows only errors, and on standard output. */
        static void start() {
            org.apache.spark.util.Utils$.MODULE$.initializeLogIfNecessary(false, true);
        }

        static void silence() {
            // Spark sets up its logging on first use, which would undo the silent configuration if it came afterwards.
            start();
            ((LoggerContext) LogManager.getContext(false)).setConfigLocation(URI.create(silentConfiguration()));
        }
    }
}
