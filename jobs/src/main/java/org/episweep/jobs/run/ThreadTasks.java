package org.episweep.jobs.run;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.solvers.inference.Workers;

/**
 * Shares the tasks of one point among the cores of a local master. Its executor is this process, where a Spark job for each round
 * would only add the cost of serializing the tasks.
 */
final class ThreadTasks implements TaskPool {
    /** About what it costs to hand work to other threads. */
    private static final double HANDOVER_SECONDS = 1e-3;

    private final ExecutorService threads;
    private final int cores;
    private final IntSupplier unfinishedChunks;
    private final ThreadLocal<PointSolver> solvers;

    /**
     * Makes a pool that the leaders of all chunks share.
     *
     * @param threads as many as the cores
     */
    @SuppressWarnings("ThreadLocalUsage") // a solver is for one sweep, and ends with its thread
    ThreadTasks(Sweep sweep, ExecutorService threads, int cores, IntSupplier unfinishedChunks) {
        this.threads = threads;
        this.cores = cores;
        this.unfinishedChunks = unfinishedChunks;
        solvers = ThreadLocal.withInitial(() -> new PointSolver(sweep));
    }

    @Override
    public int cores() {
        return cores;
    }

    @Override
    public boolean isWorthUsing(int tasks, double seconds) {
        // The leaders of the chunks run on the same cores, so sharing gains only while they leave some of those idle.
        return tasks > 1 && unfinishedChunks.getAsInt() < cores && !(seconds < HANDOVER_SECONDS);
    }

    @Override
    public <C> Batch run(
            long pointId,
            Scheduler.Opener<C> opener,
            List<? extends Workers.Task<? super C, ?>> tasks,
            double seconds) {
        Serializable[] results = new Serializable[tasks.size()];
        AtomicInteger next = new AtomicInteger();
        Callable<Long> worker = () -> {
            long start = System.nanoTime();
            var unused = solvers.get().moveTo(pointId);
            C context = opener.open(solvers.get());
            for (int i = next.getAndIncrement(); i < results.length; i = next.getAndIncrement()) {
                results[i] = tasks.get(i).run(context);
            }
            return System.nanoTime() - start;
        };
        try {
            long nanos = 0;
            for (Future<Long> finished :
                    threads.invokeAll(Collections.nCopies(Math.min(cores, tasks.size()), worker))) {
                nanos += finished.get();
            }
            return new Batch(List.of(results), (double) nanos / 1e9);
        } catch (ExecutionException e) {
            throw new Scheduler.Failure(Objects.requireNonNull(e.getCause()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the run was stopped");
        }
    }
}
