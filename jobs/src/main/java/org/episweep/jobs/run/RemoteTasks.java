package org.episweep.jobs.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.solvers.inference.Workers;

/**
 * Sends the tasks of one point from the driver to Spark's executors.
 *
 * @param unfinishedChunks the number of chunks that the driver has yet to finish
 */
record RemoteTasks(JavaSparkContext spark, Broadcast<ChunkTask.Job> job, int cores, IntSupplier unfinishedChunks) {
    /** About what a Spark job costs in itself, below which work is quicker on the driver. */
    private static final double LOCAL_JOB_SECONDS = 0.03;

    private static final double CLUSTER_JOB_SECONDS = 0.1;

    /** More Spark tasks than cores even out the load, if each still takes this long. */
    private static final double SECONDS_WORTH_A_TASK = 0.25;

    private static final int MAX_TASKS_PER_CORE = 4;

    /** The results of some tasks in order, and the seconds that their workers spent on them in all. */
    record Batch(List<Serializable> results, double seconds) implements Serializable {}

    /** The function that an executor runs on its shares of a batch. */
    private record Share<C>(Broadcast<ChunkTask.Job> job, long pointId, Scheduler.Opener<C> opener)
            implements Function<List<Workers.Task<? super C, ?>>, Batch> {
        @Override
        public Batch call(List<Workers.Task<? super C, ?>> tasks) {
            PointSolver solver = new PointSolver(job.value().sweep());
            var unused = solver.moveTo(pointId);
            return runHere(opener.open(solver), tasks);
        }
    }

    /** Runs tasks on the calling thread. */
    static <C> Batch runHere(C context, List<? extends Workers.Task<? super C, ?>> tasks) {
        long start = System.nanoTime();
        List<Serializable> results = new ArrayList<>(tasks.size());
        tasks.forEach(task -> results.add(task.run(context)));
        return new Batch(results, (double) (System.nanoTime() - start) / 1e9);
    }

    /** Whether so many tasks, which take this long in all, should leave the driver's thread. The time is NaN if it is unknown. */
    boolean areWorthUsing(int tasks, double seconds) {
        if (!spark.sc().isLocal()) {
            return !(seconds < CLUSTER_JOB_SECONDS);
        }
        // A local executor has the driver's own cores, so it gains only while other points leave some of those idle.
        return tasks > 1 && unfinishedChunks.getAsInt() < cores && !(seconds < LOCAL_JOB_SECONDS);
    }

    /** Runs tasks as one Spark job. They are dealt out in turn, since neighbours tend to cost the same. */
    <C> Batch run(
            long pointId,
            Scheduler.Opener<C> opener,
            List<? extends Workers.Task<? super C, ?>> tasks,
            double seconds) {
        int count = Math.min(
                tasks.size(),
                Math.max(1, (int) Math.min(MAX_TASKS_PER_CORE, seconds / SECONDS_WORTH_A_TASK / cores)) * cores);
        List<List<Workers.Task<? super C, ?>>> shares = Stream.<List<Workers.Task<? super C, ?>>>generate(
                        ArrayList::new)
                .limit(count)
                .toList();
        for (int i = 0; i < tasks.size(); i++) {
            shares.get(i % count).add(tasks.get(i));
        }
        List<Batch> done;
        try {
            done = spark.parallelize(shares, count)
                    .map(new Share<>(job, pointId, opener))
                    .collect();
        } catch (Exception sparkFailure) {
            throw new Scheduler.Failure(sparkFailure);
        }
        return new Batch(
                IntStream.range(0, tasks.size())
                        .mapToObj(i -> done.get(i % count).results().get(i / count))
                        .toList(),
                done.stream().mapToDouble(Batch::seconds).sum());
    }
}
