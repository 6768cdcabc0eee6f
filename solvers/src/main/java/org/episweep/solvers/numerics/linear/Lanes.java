package org.episweep.solvers.numerics.linear;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Hands out the {@link VectorLoops} once they are worth having. They are far slower than plain loops until HotSpot has
 * compiled them, so that happens on a thread of its own, and only in a JVM with much work for them. No result depends on
 * whether or when they arrive.
 */
public final class Lanes {
    /** The widest vector that Java has on common processors. Shorter arrays keep their plain loops. */
    public static final int LEAST = 8;

    /** In elements: a few tenths of a second. */
    private static final long WORK_BEFORE_STARTING = 30_000_000;

    private static final int MAX_ROUNDS = 2000;
    private static final int CALLS_IN_ROUND = 200;
    private static final long PAUSE_NANOS = 4_000_000;

    // Threads race for these. That can only put off the start, since the loops have no state.
    private static @Nullable VectorLoops loops;
    private static long work;
    private static boolean started;

    private Lanes() {}

    /** The loops for an array of this length, if they are ready. */
    public static @Nullable VectorLoops of(int length) {
        if (length < LEAST) {
            return null;
        }
        if (!started) {
            work += length;
            if (work > WORK_BEFORE_STARTING) {
                start();
            }
        }
        return loops;
    }

    /** Settles which loops are used. */
    static synchronized void use(@Nullable VectorLoops chosen) {
        started = true;
        loops = chosen;
    }

    private static synchronized void start() {
        if (!started) {
            started = true;
            Thread thread = new Thread(
                    () -> VectorSource.compile().filter(Lanes::warmsUp).ifPresent(Lanes::use), "episweep-lanes");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Runs the loops until their vectors are no longer objects, which on some JVMs and processors they always are. */
    private static boolean warmsUp(VectorLoops tried) {
        if (tried.width() < LEAST / 2
                || tried.width() > LEAST
                || !(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads)) {
            return false;
        }
        double[][] arrays = {new double[LEAST], new double[4 * LEAST + 3]};
        int[][] chosen = {new int[4], {1, 1, 1, 1, 1, 1, 1, 1}};
        double[] matrix = new double[arrays[1].length * arrays[1].length];
        double[] slots = new double[2 * arrays[1].length];
        for (int round = 0; round < MAX_ROUNDS; round++) {
            long allocated = threads.getCurrentThreadAllocatedBytes();
            for (int call = 0; call < CALLS_IN_ROUND; call++) {
                double[] x = arrays[call % 2];
                tried.addInFours(x, 1, x, chosen[call % 2], arrays, x, x.length);
                tried.multiply(matrix, x.length, x.length, slots, 0, x.length);
                x[0] = (double) tried.largest(x);
            }
            if (allocated >= 0 && threads.getCurrentThreadAllocatedBytes() - allocated < CALLS_IN_ROUND) {
                return true;
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        return false;
    }
}
