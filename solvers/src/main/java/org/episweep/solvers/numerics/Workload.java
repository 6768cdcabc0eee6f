package org.episweep.solvers.numerics;

import java.util.function.LongSupplier;

/** Notices when some plain code has become busy enough to deserve {@link VectorCode}. Threads share it. */
public final class Workload {
    /** Vectors take a second or so to prepare, and a small sweep is over before it has done so much. */
    private static final long OPERATIONS = 300_000_000;

    /** Code that takes longer over them has too small a share of the time to pay for that. */
    private static final long NANOS = 8_000_000_000L;

    private final LongSupplier clock;

    // Threads race for these, which can only put off the moment.
    private long left = OPERATIONS;
    private long since;
    private boolean over;

    public Workload() {
        this(System::nanoTime);
    }

    Workload(LongSupplier clock) {
        this.clock = clock;
        since = clock.getAsLong();
    }

    /** Notes about so many arithmetic operations. It returns true at most once. */
    public boolean becomesHeavy(long operations) {
        if (over) {
            return false;
        }
        left -= operations;
        return left < 0 && review();
    }

    private synchronized boolean review() {
        if (over || left >= 0) {
            return false;
        }
        long now = clock.getAsLong();
        over = now - since < NANOS;
        since = now;
        left = OPERATIONS;
        return over;
    }
}
