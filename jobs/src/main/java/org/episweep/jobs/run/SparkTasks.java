package org.episweep.jobs.run;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.solvers.inference.Workers;

/** Sends the tasks of one point from the driver to a cluster's executors. */
record SparkTasks(JavaSparkContext spark, Broadcast<ChunkTask.Job> job, int cores) implements TaskPool {
    /** About what a Spark job costs in itself, below which work is quicker on the driver. */
    private static final double JOB_SECONDS = 0.1;

    /** More Spark tasks than cores even out the load, if each still takes this long. */
    private static final double SECONDS_WORTH_A_TASK = 0.25;

    private static final int MAX_TASKS_PER_CORE = 4;

    /** The function that an executor runs on its shares of a batch. */
    private record Share<C>(Broadcast<ChunkTask.Job> job, long pointId, Scheduler.Opener<C> opener)
            implements Function<List<Workers.Task<? super C, ?>>, Batch> {
        @Override
        public Batch call(List<Workers.Task<? super C, ?>> tasks) {
            PointSolver solver = new PointSolver(job.value().sweep());
            var unused = solver.moveTo(pointId);
            return Batch.runHere(opener.open(solver), tasks);
        }
    }

    @Override
    public boolean isWorthUsing(int tasks, double seconds) {
        return !(seconds < JOB_SECONDS);
    }

    /** Runs tasks as one Spark job. They are dealt out in turn, since neighbours tend to cost the same. */
    @Override
    public <C> Batch run(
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
