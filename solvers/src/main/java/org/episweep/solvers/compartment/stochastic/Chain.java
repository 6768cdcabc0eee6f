package org.episweep.solvers.compartment.stochastic;

import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;

/** A way to move a replicate on. It serves one point's replicates, one after the other. */
public abstract class Chain {
    /** The most events, or steps, in one replicate. */
    public static final long MAX_WORK = 2_000_000_000;

    private static final int CHECK_EVERY = 2048;

    private long work;
    private long nextCheck;

    /** Forgets the last replicate. */
    void begin(RunState run) {
        work = 0;
        nextCheck = 0;
        restart(run);
    }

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
    double hair() {
        return 0;
    }

    /** Makes all that happens up to a time, unless the run stops first. Where it pauses must not change its course. */
    void advance(RunState run, double until, double barrier) {
        double last = until + hair();
        while (!run.isStopped() && next(run, barrier) <= last) {
            fire(run);
        }
    }

    /** Counts events or steps against the limit. */
    final void count(long done, RunState run) {
        work += done;
        if (work >= nextCheck) {
            nextCheck = work + CHECK_EVERY;
            Cancellation.check();
            if (work > MAX_WORK) {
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
