package org.episweep.jobs.run;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.schemas.Tally;

/**
 * Solves a few long points with many cores each. A thread on the driver leads each chunk: it sends the tasks of its points to a
 * {@link TaskPool}, and writes its parts.
 */
final class SharedPoints {
    /** The most chunks that the driver leads at once. Each has hundreds of tasks in a round, so these can fill a large cluster. */
    private static final int MAX_THREADS = 32;

    /** With more posteriors than this for each core, few cores are idle even if each posterior stays on one. */
    private static final int POSTERIORS_PER_CORE = 4;

    /** The attempts at writing a chunk on a cluster, where Spark would have retried an executor's task. */
    private static final int CLUSTER_ATTEMPTS = 4;

    private final JavaSparkContext spark;
    private final Broadcast<ChunkTask.Job> job;
    private final ResultsFolder folder;
    private final int cores;
    private final AtomicInteger unfinished = new AtomicInteger();
    private final AtomicLong idsDone = new AtomicLong();

    /** How far each chunk's current point has come. */
    private final NavigableMap<Integer, String> stages = new ConcurrentSkipListMap<>();

    SharedPoints(JavaSparkContext spark, Broadcast<ChunkTask.Job> job, ResultsFolder folder, int cores) {
        this.spark = spark;
        this.job = job;
        this.folder = folder;
        this.cores = cores;
    }

    /** Whether so many points of a sweep would leave cores idle, or show no progress, if each stayed on one executor's core. */
    static boolean suits(Sweep sweep, long points, int cores) {
        return sweep.options().posterior() != null
                ? points <= Math.max(cores, Math.min(MAX_THREADS, POSTERIORS_PER_CORE * cores))
                : sweep.options().optimization() != null && points < cores;
    }

    long idsDone() {
        return idsDone.get();
    }

    /** Describes the first point that is being solved, or is empty. */
    String describeStage() {
        Map.Entry<Integer, String> first = stages.firstEntry();
        return first == null ? "" : first.getValue();
    }

    /** Solves and writes the chunks, and returns their counts of rows. The first failure ends them all. */
    Tally solve(List<Integer> chunks) {
        unfinished.set(chunks.size());
        ExecutorService threads = daemons(Math.min(cores, MAX_THREADS), "episweep-point");
        ExecutorService workers = daemons(cores, "episweep-worker");
        TaskPool pool = spark.sc().isLocal()
                ? new ThreadTasks(job.value().sweep(), workers, cores, unfinished::get)
                : new SparkTasks(spark, job, cores);
        try {
            CompletionService<Tally> finished = new ExecutorCompletionService<>(threads);
            for (int chunk : chunks) {
                var unused = finished.submit(() -> solve(chunk, pool));
            }
            Tally tally = new Tally();
            for (int i = 0; i < chunks.size(); i++) {
                tally.addAll(finished.take().get());
            }
            return tally;
        } catch (ExecutionException e) {
            throw new Scheduler.Failure(Objects.requireNonNull(e.getCause()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the run was stopped");
        } finally {
            threads.shutdownNow();
            workers.shutdownNow();
        }
    }

    /** A pool that starts its threads only as they are needed. */
    private static ExecutorService daemons(int count, String name) {
        return Executors.newFixedThreadPool(count, work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    private Tally solve(int chunk, TaskPool pool) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                Tally tally = job.value()
                        .solve(
                                folder,
                                chunk,
                                Thread.currentThread()::isInterrupted,
                                pool,
                                stage -> stages.put(chunk, stage));
                stages.remove(chunk);
                unfinished.decrementAndGet();
                idsDone.addAndGet(job.value().chunks().length(chunk));
                return tally;
            } catch (IOException e) {
                if (spark.sc().isLocal() || attempt == CLUSTER_ATTEMPTS) {
                    throw e;
                }
            }
        }
    }
}
