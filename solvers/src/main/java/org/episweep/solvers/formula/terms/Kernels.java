package org.episweep.solvers.formula.terms;

import java.util.OptionalInt;
import org.episweep.solvers.formula.terms.Program.Kernel;
import org.episweep.solvers.numerics.VectorCode;
import org.episweep.solvers.numerics.Workload;
import org.jspecify.annotations.Nullable;

/**
 * Holds a program's compiled code, which is plain at first and may be replaced by {@link VectorCode} after heavy use.
 * Threads share an instance.
 */
final class Kernels {
    /** An evaluator reports its work, and learns of a better kernel, once in so many calls. */
    static final int CALLS_IN_REPORT = 128;

    private final Program program;
    private final Workload workload = new Workload();
    private volatile @Nullable Kernel best;

    Kernels(Program program) {
        this.program = program;
    }

    Kernel best() {
        Kernel compiled = best;
        return compiled != null ? compiled : plain();
    }

    /**
     * Records {@link #CALLS_IN_REPORT} calls. If the work has become heavy, races vector code against plain code on the
     * given inputs.
     */
    void report(Program.Evaluator evaluator, double t, double[] y, double[] out) {
        if (workload.becomesHeavy((long) CALLS_IN_REPORT * (program.size() - program.firstVarying()))
                && program.varying().stream().anyMatch(term -> term.axes().size() >= VectorCode.WIDEST)) {
            Program.Evaluator copy = evaluator.copy();
            double[] state = y.clone();
            double[] outputs = new double[out.length];
            VectorCode.race(
                    best(),
                    width -> new JavaSource(program, OptionalInt.of(width)).kernel(),
                    kernel -> kernel.run(copy.slots, copy.matrices, t, state, outputs),
                    kernel -> best = kernel);
        }
    }

    private synchronized Kernel plain() {
        Kernel compiled = best;
        if (compiled == null) {
            compiled = new JavaSource(program).kernel();
            best = compiled;
        }
        return compiled;
    }
}
