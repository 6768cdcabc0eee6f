package org.episweep.jobs.sweep.point;

import java.io.Serializable;
import java.util.function.Function;
import org.episweep.solvers.inference.Workers;

/** Decides where the tasks of one point's search or posterior run, and keeps that point's checkpoints. */
public interface Scheduler {
    /** Runs everything on the calling thread, and keeps no checkpoint. */
    Scheduler THIS_THREAD = new Scheduler() {
        @Override
        public <C, R> R withWorkers(long pointId, C context, Opener<C> opener, Function<Workers<C>, R> calculation) {
            return calculation.apply(Workers.onThisThread(context));
        }
    };

    /** Gives a task's context on another thread or machine, from a solver that has been moved to the point. */
    @FunctionalInterface
    interface Opener<C> extends Serializable {
        C open(PointSolver atPoint);
    }

    /** Says that tasks could not be run. That is no fault of the point, so it ends the run and is never stored in a row. */
    final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Failure(Throwable cause) {
            super(cause.getMessage(), cause);
        }
    }

    /**
     * Does one point's calculation, and returns its result.
     *
     * @param context for the tasks that run on the calling thread
     */
    <C, R> R withWorkers(long pointId, C context, Opener<C> opener, Function<Workers<C>, R> calculation);
}
