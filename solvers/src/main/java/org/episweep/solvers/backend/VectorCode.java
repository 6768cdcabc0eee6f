package org.episweep.solvers.backend;

import java.util.OptionalInt;
import java.util.function.IntSupplier;

/**
 * Compiles generated code that uses Java's Vector API. The API is still incubating, so the project is not built against
 * it and does not require it.
 *
 * <p>Vector code must round exactly as the plain code that it replaces. {@link TieredCode} decides when it is used.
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

    /** Loads the Vector API if that is possible, and returns the processor's vector width if it is one that we use. */
    private static OptionalInt findWidth() {
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // Only Spark 4's spark-submit adds the module. Our launcher exports this method instead,
                // because --add-modules prints a warning at every start.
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
