package org.episweep.solvers.numerics;

import java.util.function.LongSupplier;

/** Notices when some plain code has become busy enough to deserve {@link VectorCode}. Threads share it. */
public final class Workload {
    /** Code that takes longer over so many elements has too small a share of the time to pay for being compiled again. */
    private static final long ELEMENTS = 10_000_000;

    private static final long NANOS = 500_000_000;

    private final LongSupplier clock;

    // Threads race for these, which can only put off the moment.
    private long left = ELEMENTS;
    private long since;
    private boolean over;

    public Workload() {
        this(System::nanoTime);
    }

    Workload(LongSupplier clock) {
        this.clock = clock;
        since = clock.getAsLong();
    }

    /** Notes work on so many elements. It returns true at most once. */
    public boolean becomesHeavy(long elements) {
        if (over) {
            return false;
        }
        left -= elements;
        return left < 0 && review();
    }

    private synchronized boolean review() {
        if (over || left >= 0) {
            return false;
        }
        long now = clock.getAsLong();
        over = now - since < NANOS;
        since = now;
        left = ELEMENTS;
        return over;
    }
}
