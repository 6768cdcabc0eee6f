package org.episweep.solvers.compartment.stochastic;

import java.util.Objects;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * A method of random simulation, which decides when the counts next change and makes that change.
 *
 * <p>An instance is for one point and one thread. Its fields describe the run in hand, and {@link #suspend} and
 * {@link #resume} swap them for those of another run. The {@code barrier} that several methods take is the time of the
 * next scheduled event, or the end of the run. No step may cross it.
 */
public abstract class SteppingMethod {
    /** The most events, or steps, in one replicate. */
    public static final long MAX_WORK = 2_000_000_000;

    /** How many events or steps pass between checks for cancellation and of {@link #MAX_WORK}. */
    private static final int WORK_BETWEEN_CHECKS = 2048;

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

    /** Drops whatever was planned for the run, because an event or a switch has changed its state. */
    abstract void restart(RunState run);

    /**
     * Returns the time of the next change, provided that nothing else alters the state first. If no change comes by the
     * barrier, the result is past the barrier or infinite. A second call returns the same time and draws nothing.
     */
    abstract double nextChangeTime(RunState run, double barrier);

    /** Makes the change whose time {@link #nextChangeTime} last returned. */
    abstract void fire(RunState run);

    /** Brings the run to a time before its next change, at which an event or a switch is about to alter the state. */
    void advanceToInterruption(RunState run, double time) {
        run.time = time;
    }

    /** How much later than a time a step may end and still count as ending at it. It is 0 for methods without steps. */
    double stepTolerance() {
        return 0;
    }

    /** Makes every change up to a time, unless the run stops first. Pausing at {@code until} must not alter the run. */
    void advance(RunState run, double until, double barrier) {
        double last = until + stepTolerance();
        while (!run.isStopped() && nextChangeTime(run, barrier) <= last) {
            fire(run);
        }
    }

    /** Adds events or steps to the run's work, and now and then checks for cancellation and for the limit. */
    final void addWork(long done, RunState run) {
        run.work += done;
        if (run.work >= run.nextWorkCheck) {
            run.nextWorkCheck = run.work + WORK_BETWEEN_CHECKS;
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
