package org.episweep.solvers.backend;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * A routine that starts as plain code, and moves to {@link VectorCode} once it has done enough work to repay compiling
 * that. Threads share an instance.
 *
 * <p>Until HotSpot has optimised vector code, that code allocates an object for each vector and is many times slower
 * than plain code. A background thread therefore runs it on sample inputs, and hands it over when it stops allocating.
 *
 * @param <T> the interface that both versions implement
 */
public final class TieredCode<T> {
    /** The arithmetic operations after which vector code is made. That takes about a second, so small sweeps skip it. */
    static final long BUSY_OPERATIONS = 300_000_000;

    /** The rounds of warming up, about 30 s in all, after which the plain code stays for good. */
    private static final int MAX_ROUNDS = 1500;

    private static final long ROUND_NANOS = 2_000_000;

    /** The pauses between rounds grow, since later rounds only wait for HotSpot's compiler. */
    private static final long PAUSE_STEP_NANOS = 100_000;

    /** The longest pause. HotSpot drops a request to compile a method that has gone unused for 50 ms. */
    private static final long MAX_PAUSE_NANOS = 20_000_000;

    private final String name;
    private final T plain;
    private final IntFunction<T> vectorVersion;
    private final AtomicBoolean promotionStarted = new AtomicBoolean();
    private volatile T best;

    /** Threads update this without a lock, since a lost update only delays the vector code. */
    private long operations;

    /**
     * Starts with the plain code.
     *
     * @param name what the log calls the routine, such as "the integrator's steps"
     * @param vectorVersion compiles the vector code for a number of doubles in each vector
     */
    public TieredCode(String name, T plain, IntFunction<T> vectorVersion) {
        this.name = name;
        this.plain = plain;
        this.vectorVersion = vectorVersion;
        best = plain;
    }

    /** The fastest version that is ready and that the back end allows. */
    public T best(Backend backend) {
        return backend.allowsVectors() ? best : plain;
    }

    /** Whether a version that {@link #best} returned is the vector code. */
    public boolean isVector(T version) {
        return !plain.equals(version);
    }

    /** Counts some arithmetic operations. It returns true once, and the caller must then call {@link #promote}. */
    public boolean becomesBusy(Backend backend, long count) {
        if (!backend.allowsVectors() || promotionStarted.get()) {
            return false;
        }
        operations += count;
        return operations > BUSY_OPERATIONS && promotionStarted.compareAndSet(false, true);
    }

    /**
     * Compiles and warms up the vector code on a background thread, and logs the outcome.
     *
     * @param sampleCall runs a version on inputs that no other thread uses, and must itself allocate nothing
     */
    public void promote(Backend backend, Consumer<T> sampleCall) {
        Thread thread = new Thread(() -> backend.log(tryToPromote(sampleCall)), "episweep-vectors");
        thread.setDaemon(true);
        thread.start();
    }

    /** Hands over the vector code if that is possible, and returns the sentence for the log. */
    private String tryToPromote(Consumer<T> sampleCall) {
        String staysPlain = "The plain back end runs " + name + ", because ";
        OptionalInt width = VectorCode.width();
        if (width.isEmpty()) {
            return staysPlain + "this JVM has no Vector API, or the processor's vectors hold fewer than 4 doubles";
        }
        try {
            T vectors = vectorVersion.apply(width.getAsInt());
            if (!warmUp(() -> sampleCall.accept(vectors), () -> sampleCall.accept(plain))) {
                return staysPlain + "the JVM did not optimise the vector code";
            }
            best = vectors;
            return "The vector back end runs " + name + ", with " + width.getAsInt() + " doubles in a vector";
        } catch (RuntimeException | LinkageError e) {
            // The Vector API is incubating and may have changed. A fault in the point is left for its own thread to
            // report.
            return staysPlain + "the vector code failed: " + e;
        }
    }

    /** Runs the vector code until it allocates no more than the plain code does, and returns whether it got there. */
    private static boolean warmUp(Runnable vectors, Runnable plain) {
        for (int round = 0; round < MAX_ROUNDS; round++) {
            for (long end = System.nanoTime() + ROUND_NANOS; System.nanoTime() - end < 0; ) {
                vectors.run();
            }
            if (bytesAllocatedBy(vectors) <= bytesAllocatedBy(plain)) {
                return true;
            }
            LockSupport.parkNanos(Math.min(MAX_PAUSE_NANOS, round * PAUSE_STEP_NANOS));
        }
        return false;
    }

    private static long bytesAllocatedBy(Runnable code) {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long before = threads.getCurrentThreadAllocatedBytes();
        if (before < 0) {
            throw new IllegalStateException("this JVM does not count the bytes that a thread allocates");
        }
        code.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
