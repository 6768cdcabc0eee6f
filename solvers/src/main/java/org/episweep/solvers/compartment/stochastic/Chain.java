package org.episweep.solvers.compartment.stochastic;

import java.util.Objects;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.jspecify.annotations.Nullable;

/** A way to move a replicate on. It serves one point's replicates, one after the other. */
public abstract class Chain {
    /** The most events, or steps, in one replicate. */
    public static final long MAX_WORK = 2_000_000_000;

    private static final int CHECK_EVERY = 2048;

    /** An immutable record of what a method carries from one step of a run to the next. */
    interface Snapshot {}

    /** The snapshot that this object's fields still match, or null while they are being changed. */
    private @Nullable Snapshot loaded;

    /** Sets this object's fields for a run that is at its start. Call {@link #suspend} before turning to another run. */
    void begin(RunState run) {
        loaded = null;
        restart(run);
    }

    /** Sets this object's fields to where a run was suspended. That costs nothing if the run was the last one suspended. */
    @SuppressWarnings("ReferenceEquality") // equal snapshots may belong to runs with different counts
    final void resume(RunState run) {
        boolean current = run.methodSnapshot == loaded;
        loaded = null;
        if (!current) {
            restore(Objects.requireNonNull(run.methodSnapshot));
        }
    }

    /** Stores in the run whatever this object would need to continue it. */
    final void suspend(RunState run) {
        loaded = snapshot();
        run.methodSnapshot = loaded;
    }

    /** Returns a new snapshot of this object's fields. */
    abstract Snapshot snapshot();

    /** Sets this object's fields from a snapshot by the same method, and drops anything cached for another run. */
    abstract void restore(Snapshot snapshot);

    /** Goes on from a state that something else has changed, at the run's time. */
    abstract void restart(RunState run);

    /** When the next change comes if nothing interferes: a time past the barrier, or an infinite one, if none comes by then. */
    abstract double next(RunState run, double barrier);

    /** Makes that change. */
    abstract void fire(RunState run);

    /** Brings the run to a time before its next change, where something else is about to interfere. */
    void reach(RunState run, double time) {
        run.time = time;
    }

    /** By how much a change may be later than a time and still count as at it. */
    double stepTolerance() {
        return 0;
    }

    /** Makes all that happens up to a time, unless the run stops first. Where it pauses must not change its course. */
    void advance(RunState run, double until, double barrier) {
        double last = until + stepTolerance();
        while (!run.isStopped() && next(run, barrier) <= last) {
            fire(run);
        }
    }

    /** Counts events or steps against the limit. */
    final void count(long done, RunState run) {
        run.work += done;
        if (run.work >= run.nextWorkCheck) {
            run.nextWorkCheck = run.work + CHECK_EVERY;
            Cancellation.check();
            if (run.work > MAX_WORK) {
                throw new SolveFailedException("a replicate passed the limit of " + Words.count(MAX_WORK)
                        + " events at time " + Words.number(run.time, 6)
                        + "; set outbreak_threshold, shorten the run, or use tau-leap");
            }
        }
    }

    static double sum(double[] rates) {
        double sum = 0;
        for (double rate : rates) {
            sum += rate;
        }
        return sum;
    }
}
