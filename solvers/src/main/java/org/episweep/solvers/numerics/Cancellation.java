package org.episweep.solvers.numerics;

import java.util.concurrent.CancellationException;

/** Lets a long computation stop when its task is killed or its trial runs out of time. */
public final class Cancellation {
    private Cancellation() {}

    /**
     * Throws a {@link CancellationException} if the thread has been interrupted. Long loops should call it every few
     * milliseconds.
     */
    public static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the solve was stopped");
        }
    }
}
