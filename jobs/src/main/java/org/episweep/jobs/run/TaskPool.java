package org.episweep.jobs.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.solvers.inference.Workers;

/** Cores other than the calling thread's, which can share the tasks of one point. */
interface TaskPool {
    /** The results of some tasks in order, and the seconds that their workers spent on them in all. */
    record Batch(List<Serializable> results, double seconds) implements Serializable {
        /** Runs tasks on the calling thread. */
        static <C> Batch runHere(C context, List<? extends Workers.Task<? super C, ?>> tasks) {
            long start = System.nanoTime();
            List<Serializable> results = new ArrayList<>(tasks.size());
            tasks.forEach(task -> results.add(task.run(context)));
            return new Batch(results, (double) (System.nanoTime() - start) / 1e9);
        }
    }

    int cores();

    /** Whether so many tasks, which take this long in all, should leave the calling thread. The time is NaN if it is unknown. */
    boolean isWorthUsing(int tasks, double seconds);

    /** Runs tasks that should take this long in all, and waits for their results. */
    <C> Batch run(
            long pointId, Scheduler.Opener<C> opener, List<? extends Workers.Task<? super C, ?>> tasks, double seconds);
}
