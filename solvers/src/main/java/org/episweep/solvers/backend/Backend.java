package org.episweep.solvers.backend;

import java.util.function.Consumer;

/**
 * The kind of generated code that a solver may run: plain loops only, or vector code as well. Both give the same bits,
 * so the choice affects nothing but speed. Threads may share a back end.
 */
public final class Backend {
    /** Plain loops, whatever the JVM can do. */
    public static final Backend PLAIN = new Backend(false, message -> {});

    /** Vector code if this JVM can run it, with no log. */
    public static final Backend BEST = best(message -> {});

    private final boolean allowsVectors;
    private final Consumer<String> log;

    private Backend(boolean allowsVectors, Consumer<String> log) {
        this.allowsVectors = allowsVectors;
        this.log = log;
    }

    /**
     * Vector code if this JVM can run it. The JVM is examined once, when some code is first busy enough to gain.
     *
     * @param log receives a sentence, on any thread, whenever busy code moves to vectors or must stay plain
     */
    public static Backend best(Consumer<String> log) {
        return new Backend(true, log);
    }

    boolean allowsVectors() {
        return allowsVectors;
    }

    void log(String sentence) {
        log.accept(sentence);
    }
}
