package org.episweep.jobs.cli;

import java.net.URI;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.episweep.jobs.files.Hadoop;

/** Keeps Spark's log on the driver silent unless it is asked for. Executors keep the cluster's own settings. */
final class SparkLog {
    private SparkLog() {}

    static void configure(boolean verbose) {
        if (verbose) {
            Backend.start();
        } else if (Hadoop.underSparkSubmit()) {
            Backend.silence();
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

    /** Apart, so that the commands without Spark do not load Log4j. */
    private static final class Backend {
        /** Until Spark has set it up, Log4j shows only errors, and on standard output. */
        static void start() {
            org.apache.spark.util.Utils$.MODULE$.initializeLogIfNecessary(false, true);
        }

        static void silence() {
            // Spark sets up its logging on first use, and would undo this if that came later.
            start();
            ((LoggerContext) LogManager.getContext(false)).setConfigLocation(URI.create(silentConfiguration()));
        }
    }
}
