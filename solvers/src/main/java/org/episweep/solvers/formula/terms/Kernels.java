package org.episweep.solvers.formula.terms;

import java.util.OptionalInt;
import org.episweep.solvers.formula.terms.Program.Kernel;
import org.episweep.solvers.numerics.VectorCode;
import org.jspecify.annotations.Nullable;

/** A program's compiled code: plain at first, and in {@link VectorCode} once it has had much work. Threads share it. */
final class Kernels {
    /** An evaluator reports its work, and learns of a better kernel, once in so many calls. */
    static final int CALLS_IN_REPORT = 128;

    private final Program program;
    private volatile @Nullable Kernel best;

    /** Threads race to lower it, which can only put off the start. */
    private long workLeft = VectorCode.WORK_BEFORE_STARTING;

    private boolean started;

    Kernels(Program program) {
        this.program = program;
    }

    Kernel best() {
        Kernel compiled = best;
        return compiled != null ? compiled : plain();
    }

    /** Notes {@link #CALLS_IN_REPORT} calls. The latest shows what a rival kernel should be tried on. */
    void report(Program.Evaluator evaluator, double t, double[] y, double[] out) {
        if (!started) {
            workLeft -= (long) CALLS_IN_REPORT * (program.size() - program.firstVarying());
            if (workLeft < 0) {
                start(evaluator, t, y, out);
            }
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

    private synchronized void start(Program.Evaluator evaluator, double t, double[] y, double[] out) {
        if (!started && program.varying().stream().anyMatch(term -> term.axes().size() >= VectorCode.WIDEST)) {
            Program.Evaluator copy = evaluator.copy();
            double[] state = y.clone();
            double[] outputs = new double[out.length];
            VectorCode.race(
                    best(),
                    width -> new JavaSource(program, OptionalInt.of(width)).kernel(),
                    kernel -> kernel.run(copy.slots, copy.matrices, t, state, outputs),
                    kernel -> best = kernel);
        }
        started = true;
    }
}
