package org.episweep.jobs.run;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Words;

/** Counts the cores that a job will have, and says what Spark is waiting for while it has none. */
final class ClusterCores {
    private static final Duration POLL = Duration.ofMillis(100);

    /** Executors register one by one, so the count stands once it has been still for this long. */
    private static final Duration STILL = Duration.ofSeconds(2);

    private static final Duration FIRST_NOTE = Duration.ofSeconds(15);
    private static final Duration NEXT_NOTE = Duration.ofMinutes(1);

    private ClusterCores() {}

    static int count(JavaSparkContext spark, Progress progress) {
        SparkConf settings = spark.getConf();
        if (spark.sc().isLocal() || settings.contains("spark.default.parallelism")) {
            return spark.defaultParallelism();
        }
        boolean onDemand = settings.getBoolean("spark.dynamicAllocation.enabled", false);
        long executors =
                settings.getInt(onDemand ? "spark.dynamicAllocation.maxExecutors" : "spark.executor.instances", 0);
        long asked = spark.master().startsWith("spark:") && !onDemand
                ? settings.getInt("spark.cores.max", 0)
                : executors * settings.getInt("spark.executor.cores", 1);
        if (asked > 0 || onDemand) {
            return (int) Math.min(Limits.CHUNKS, Math.max(asked, spark.defaultParallelism()));
        }
        Patience patience = new Patience(spark, progress::say);
        int cores = 0;
        for (long changed = System.nanoTime();
                System.nanoTime() - changed < STILL.toNanos() && !spark.sc().isStopped(); ) {
            LockSupport.parkNanos(POLL.toNanos());
            if (patience.isStarved(true) || cores != spark.defaultParallelism()) {
                cores = spark.defaultParallelism();
                changed = System.nanoTime();
            }
        }
        return Math.max(1, cores);
    }

    /** Until Spark stops, speaks up whenever a job has no executor. */
    static void watch(JavaSparkContext spark, Consumer<String> notes) {
        if (spark.sc().isLocal()) {
            return;
        }
        Patience patience = new Patience(spark, notes);
        Thread watcher = new Thread(
                () -> {
                    while (!spark.sc().isStopped()) {
                        patience.isStarved(spark.statusTracker().getActiveJobIds().length > 0);
                        LockSupport.parkNanos(10 * POLL.toNanos());
                    }
                },
                "episweep-executors");
        watcher.setDaemon(true);
        // Spark's status store may close under it.
        watcher.setUncaughtExceptionHandler((thread, stopped) -> {});
        watcher.start();
    }

    private static final class Patience {
        private final JavaSparkContext spark;
        private final Consumer<String> notes;
        private long due = System.nanoTime() + FIRST_NOTE.toNanos();

        Patience(JavaSparkContext spark, Consumer<String> notes) {
            this.spark = spark;
            this.notes = notes;
        }

        boolean isStarved(boolean hasWork) {
            // The driver is among them.
            boolean starved = hasWork && spark.sc().statusTracker().getExecutorInfos().length < 2;
            if (!starved) {
                due = System.nanoTime() + FIRST_NOTE.toNanos();
            } else if (System.nanoTime() - due > 0) {
                due = System.nanoTime() + NEXT_NOTE.toNanos();
                notes.accept(note());
            }
            return starved;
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
