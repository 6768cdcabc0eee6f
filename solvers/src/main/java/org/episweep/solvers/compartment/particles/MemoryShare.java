package org.episweep.solvers.compartment.particles;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;

/** A share of the heap that the particles of one point hold. Points that would not fit side by side take turns. */
final class MemoryShare implements AutoCloseable {
    private static final double MEGABYTE = 1 << 20;

    /** The particles of all threads together may take this many megabytes, which leaves the rest of the heap for all else. */
    private static final int ALL = (int)
            Math.min(Integer.MAX_VALUE, 0.6 * (double) Runtime.getRuntime().maxMemory() / MEGABYTE);

    private static final Semaphore FREE = new Semaphore(ALL, true);

    private final int megabytes;

    /** Waits until there is room for so many particles of this size, and refuses them if there never could be. */
    MemoryShare(long particles, double bytesOfEach) {
        double needed = (double) particles * bytesOfEach / MEGABYTE;
        if (needed > ALL) {
            throw new SolveFailedException(
                    Words.count(particles, "particle") + " need about " + Words.count((long) needed)
                            + " MB, and this heap has " + Words.count(ALL) + " MB for them; lower replicates to "
                            + Words.count((long) (ALL * MEGABYTE / bytesOfEach)) + ", or give Java more memory");
        }
        megabytes = (int) needed;
        try {
            if (megabytes > 0) {
                FREE.acquire(megabytes);
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the task was stopped");
        }
    }

    @Override
    public void close() {
        FREE.release(megabytes);
    }
}
