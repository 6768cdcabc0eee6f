package org.episweep.jobs.run;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.episweep.jobs.run.progress.Progress;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Words;

/** Counts the cores that a job will have, and tells the user what Spark is waiting for while it has no executor. */
final class ClusterCores {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

    /** Executors register one by one, so the count of cores is trusted once it has not changed for this long. */
    private static final Duration SETTLING_TIME = Duration.ofSeconds(2);

    private static final Duration WAIT_BEFORE_FIRST_NOTE = Duration.ofSeconds(15);
    private static final Duration WAIT_BETWEEN_NOTES = Duration.ofMinutes(1);

    private ClusterCores() {}

    /**
     * Returns the number of cores to plan for. If the settings ask for a number, that is used at once. Otherwise this
     * waits until executors have registered and their number has settled.
     */
    static int count(JavaSparkContext spark, Progress progress) {
        SparkConf settings = spark.getConf();
        if (spark.sc().isLocal() || settings.contains("spark.default.parallelism")) {
            return spark.defaultParallelism();
        }
        boolean onDemand = settings.getBoolean("spark.dynamicAllocation.enabled", false);
        long executors =
                settings.getInt(onDemand ? "spark.dynamicAllocation.maxExecutors" : "spark.executor.instances", 0);
        long requestedCores = spark.master().startsWith("spark:") && !onDemand
                ? settings.getInt("spark.cores.max", 0)
                : executors * settings.getInt("spark.executor.cores", 1);
        if (requestedCores > 0 || onDemand) {
            return (int) Math.min(Limits.CHUNKS, Math.max(requestedCores, spark.defaultParallelism()));
        }
        ExecutorWait executorWait = new ExecutorWait(spark, progress::printMessage);
        int cores = 0;
        for (long lastChangeNanos = System.nanoTime();
                System.nanoTime() - lastChangeNanos < SETTLING_TIME.toNanos()
                        && !spark.sc().isStopped(); ) {
            LockSupport.parkNanos(POLL_INTERVAL.toNanos());
            if (executorWait.checkWaiting(true) || cores != spark.defaultParallelism()) {
                cores = spark.defaultParallelism();
                lastChangeNanos = System.nanoTime();
            }
        }
        return Math.max(1, cores);
    }

    /** Starts a background thread that, until Spark stops, writes a note whenever a job has long had no executor. */
    static void reportWaitsForExecutors(JavaSparkContext spark, Consumer<String> notes) {
        if (spark.sc().isLocal()) {
            return;
        }
        ExecutorWait executorWait = new ExecutorWait(spark, notes);
        Thread watcher = new Thread(
                () -> {
                    while (!spark.sc().isStopped()) {
                        executorWait.checkWaiting(spark.statusTracker().getActiveJobIds().length > 0);
                        LockSupport.parkNanos(10 * POLL_INTERVAL.toNanos());
                    }
                },
                "episweep-executors");
        watcher.setDaemon(true);
        // Spark may close its status store while the thread is reading it, which is harmless.
        watcher.setUncaughtExceptionHandler((thread, stopped) -> {});
        watcher.start();
    }

    /** Times how long work has been waiting for an executor, and writes a note at intervals while it waits. */
    private static final class ExecutorWait {
        private final JavaSparkContext spark;
        private final Consumer<String> notes;
        private long nextNoteNanos = System.nanoTime() + WAIT_BEFORE_FIRST_NOTE.toNanos();

        ExecutorWait(JavaSparkContext spark, Consumer<String> notes) {
            this.spark = spark;
            this.notes = notes;
        }

        /** Returns whether there is work but no executor, and writes a note if one is due. */
        boolean checkWaiting(boolean hasWork) {
            // Spark lists the driver among the executors.
            boolean waiting = hasWork && spark.sc().statusTracker().getExecutorInfos().length < 2;
            if (!waiting) {
                nextNoteNanos = System.nanoTime() + WAIT_BEFORE_FIRST_NOTE.toNanos();
            } else if (System.nanoTime() - nextNoteNanos > 0) {
                nextNoteNanos = System.nanoTime() + WAIT_BETWEEN_NOTES.toNanos();
                notes.accept(note());
            }
            return waiting;
        }

        private String note() {
            SparkConf settings = spark.getConf();
            return "Spark is waiting for an executor with "
                    + Words.count(settings.getInt("spark.executor.cores", 1), "core") + " and "
                    + settings.get("spark.executor.memory", "1g") + " of memory from " + spark.master()
                    + (spark.master().equals("yarn")
                            ? ", in the queue " + settings.get("spark.yarn.queue", "default")
                            : "")
                    + ". Check that a worker has that much free and can reach the driver, or ask for less with --executor-cores and --executor-memory.";
        }
    }
}
