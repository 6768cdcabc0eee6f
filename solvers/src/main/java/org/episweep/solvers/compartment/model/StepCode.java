package org.episweep.solvers.compartment.model;

import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.StraightLineSource;
import org.episweep.solvers.numerics.ode.StepSource;
import org.episweep.solvers.numerics.ode.UnrolledStep;
import org.jspecify.annotations.Nullable;

/**
 * The generated {@link UnrolledStep} of one model's equations. It is compiled once the model has taken enough steps to
 * repay that, and gives the same bits as the steps before. Threads share it.
 */
public final class StepCode {
    /** The steps after which the code is compiled, which takes about a tenth of a second. */
    private static final int BUSY_STEPS = 5_000;

    private final Program slopes;
    private final int read;
    private volatile boolean decided;
    private volatile UnrolledStep.@Nullable Code code;

    /** Threads update this without a lock, since a lost update only delays the code. */
    private int steps;

    StepCode(Program slopes, int read) {
        this.slopes = slopes;
        this.read = Math.min(read, slopes.outputSlots().length);
    }

    /** Counts one step, and returns the code if the model is busy enough and small enough to have it. */
    public UnrolledStep.@Nullable Code forNextStep() {
        if (!decided && ++steps >= BUSY_STEPS) {
            compile();
        }
        return code;
    }

    private synchronized void compile() {
        if (!decided) {
            code = StepSource.compile(new StraightLineSource(slopes), slopes.outputSlots().length, read)
                    .orElse(null);
            decided = true;
        }
    }
}
