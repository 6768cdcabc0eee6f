package org.episweep.solvers.formula.terms;

import java.util.IdentityHashMap;
import java.util.Iterator;
import org.episweep.solvers.backend.Backend;
import org.jspecify.annotations.Nullable;

/**
 * Hands out the evaluators that a point needs. A pool that {@link #reusing} made gives each point the evaluators of the
 * point before, so that only the terms which read a changed parameter are computed again.
 */
public final class EvaluatorPool {
    /** The most evaluators of one program that are kept. A point that asks for more gets new ones. */
    private static final int MAX_KEPT = 8;

    /** One program's evaluators. */
    private static final class Kept {
        final Program.@Nullable Evaluator[] evaluators = new Program.Evaluator[MAX_KEPT];

        /** How many of the evaluators the current point holds. */
        int inUse;

        /** Whether the current point has asked for the program at all. */
        boolean wanted;
    }

    private final Backend backend;
    private final boolean reuses;
    private final IdentityHashMap<Program, Kept> byProgram = new IdentityHashMap<>();

    private EvaluatorPool(Backend backend, boolean reuses) {
        this.backend = backend;
        this.reuses = reuses;
    }

    /** A pool that keeps nothing, and that threads may therefore share. */
    public static EvaluatorPool fresh(Backend backend) {
        return new EvaluatorPool(backend, false);
    }

    /** A pool for one thread, which must call {@link #nextPoint} before each point. */
    public static EvaluatorPool reusing(Backend backend) {
        return new EvaluatorPool(backend, true);
    }

    public Backend backend() {
        return backend;
    }

    /** Takes back every evaluator, and drops those of the programs that the last point did not use. */
    public void nextPoint() {
        for (Iterator<Kept> all = byProgram.values().iterator(); all.hasNext(); ) {
            Kept kept = all.next();
            if (!kept.wanted) {
                all.remove();
            }
            kept.inUse = 0;
            kept.wanted = false;
        }
    }

    /** Returns an evaluator with these parameters, which is the caller's own until the next point. */
    public Program.Evaluator evaluator(Program program, double[] parameters) {
        return take(program, parameters, true);
    }

    /** Evaluates a program once, without compiling it, and returns its outputs. */
    public double[] interpret(Program program, double[] parameters, double time, double[] state) {
        return take(program, parameters, false).interpret(time, state);
    }

    /** Binds a free evaluator. Unless it is {@code held}, the next request may be given the same one. */
    private Program.Evaluator take(Program program, double[] parameters, boolean held) {
        Kept kept = reuses ? byProgram.computeIfAbsent(program, absent -> new Kept()) : null;
        if (kept == null || kept.inUse == MAX_KEPT) {
            return program.bind(parameters, backend);
        }
        kept.wanted = true;
        Program.Evaluator evaluator = kept.evaluators[kept.inUse];
        // An evaluator is only half updated if binding throws, so it stays out of the pool until binding is done.
        kept.evaluators[kept.inUse] = null;
        evaluator = evaluator == null ? program.bind(parameters, backend) : program.rebind(evaluator, parameters);
        kept.evaluators[kept.inUse] = evaluator;
        kept.inUse += held ? 1 : 0;
        return evaluator;
    }
}
