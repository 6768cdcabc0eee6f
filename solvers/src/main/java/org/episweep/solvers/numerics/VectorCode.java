package org.episweep.solvers.numerics;

import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;

/**
 * Compiles generated code that uses Java's Vector API. The API is still incubating, so the project is not built against
 * it and does not require it.
 *
 * <p>Vector code is far slower than plain code until HotSpot has compiled it, and on some JVMs it stays slower, so it
 * must win a race before it is used. It gives the same bits as plain code, so no result depends on the outcome.
 */
public final class VectorCode {
    /** The most doubles in a vector on common processors. Shorter arrays keep their plain loops. */
    public static final int WIDEST = 8;

    /** The fewest doubles in a vector for which vector code is used. Narrower vectors gain too little. */
    public static final int NARROWEST = 4;

    private static final String MODULE = "jdk.incubator.vector";
    private static final String PRELUDE = """
        import jdk.incubator.vector.*;
        static final VectorSpecies D = DoubleVector.SPECIES_PREFERRED;
        static final int N = D.length();
        """;

    /** So many rounds give the plain code a fair best time. */
    private static final int MIN_ROUNDS = 10;

    private static final long MAX_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final long ROUND_NANOS = 2_000_000;

    /** The pauses grow, since later rounds only wait for HotSpot and make garbage. It drops a request unused for 50 ms. */
    private static final long PAUSE_STEP_NANOS = 100_000;

    private static final long MAX_PAUSE_NANOS = 20_000_000;

    /** Loads the API when it is first asked for. */
    private static final class Found {
        static final OptionalInt WIDTH = findWidth();
    }

    private VectorCode() {}

    /**
     * The number of doubles in a vector, or nothing if this JVM lacks the Vector API or this processor would gain
     * little from it.
     */
    public static OptionalInt width() {
        return Found.WIDTH;
    }

    /**
     * Compiles a class with the given body and returns an instance. In the body, {@code D} is the vector species for
     * doubles and {@code N} is the {@link #width}.
     */
    public static <T> T compile(Class<T> implemented, String body) {
        return GeneratedCode.compile(implemented, PRELUDE + body);
    }

    /**
     * On a thread of its own, compiles a rival to some plain code, and hands it over once it is the faster at an exercise.
     *
     * @param rival makes it for a width
     */
    public static <T> void race(T plain, IntFunction<T> rival, Consumer<T> exercise, Consumer<T> winner) {
        Runnable contest = () -> {
            try {
                width().stream()
                        .mapToObj(rival)
                        .filter(vectors -> overtakes(() -> exercise.accept(vectors), () -> exercise.accept(plain)))
                        .forEach(winner);
            } catch (RuntimeException | LinkageError apiHasChanged) {
                // The plain code stays, and reports whatever is wrong with the point itself.
            }
        };
        Thread thread = new Thread(contest, "episweep-vectors");
        thread.setDaemon(true);
        thread.start();
    }

    /** The plain code keeps its best time, so that an interruption cannot hand the win to slower code. */
    private static boolean overtakes(Runnable vectors, Runnable plain) {
        long started = System.nanoTime();
        double toBeat = Double.POSITIVE_INFINITY;
        for (int round = 0; System.nanoTime() - started < MAX_NANOS; round++) {
            toBeat = Math.min(toBeat, nanosEach(plain, ROUND_NANOS / 50));
            if (nanosEach(vectors, ROUND_NANOS) < toBeat && round >= MIN_ROUNDS) {
                return true;
            }
            LockSupport.parkNanos(Math.min(MAX_PAUSE_NANOS, round * PAUSE_STEP_NANOS));
        }
        return false;
    }

    private static double nanosEach(Runnable code, long nanos) {
        long started = System.nanoTime();
        long spent = 0;
        int calls = 0;
        for (; spent < nanos; spent = System.nanoTime() - started) {
            code.run();
            calls++;
        }
        return (double) spent / calls;
    }

    /** Loads the Vector API if that is possible, and returns the processor's vector width if it is one that we use. */
    private static OptionalInt findWidth() {
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // spark-submit adds the module. Our launcher allows this instead, since that prints a warning.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            int width = compile(IntSupplier.class, "public int getAsInt() { return N; }")
                    .getAsInt();
            return width >= NARROWEST && width <= WIDEST ? OptionalInt.of(width) : OptionalInt.empty();
        } catch (ReflectiveOperationException | IllegalStateException | LinkageError absent) {
            return OptionalInt.empty();
        }
    }
}
