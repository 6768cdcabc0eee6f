package org.episweep.solvers.numerics.ode.loops;

/**
 * The inner loops in which an integrator spends its time, on arrays too short for HotSpot to vectorise well by itself.
 * Every implementation gives the same bits. {@link VectorStepLoops} names these methods in generated code.
 */
public interface StepLoops {
    /**
     * Puts {@code base} plus the sum of h * weights[k] * arrays[k] in the elements of {@code out} from {@code from} up to {@code to}.
     * The terms are added in order of k, and {@code out} may be the same array as the base.
     */
    void addWeighted(double[] base, double h, double[] weights, double[][] arrays, double[] out, int from, int to);

    /** Computes the increment, the end state, the error estimates and the error scales of a step of width h. */
    void finishStep(StepArrays arrays, double h);

    /** The largest absolute value of values[i] / scales[i], or NaN if any of those ratios is NaN. */
    double largestRatio(double[] values, double[] scales);

    /**
     * Whether the first {@code length} values are all at least a positive bound. A NaN passes, unless its sign bit is
     * set.
     */
    boolean allReach(double[] values, int length, double bound);
}
