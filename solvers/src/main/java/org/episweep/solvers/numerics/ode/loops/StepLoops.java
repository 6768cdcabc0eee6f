package org.episweep.solvers.numerics.ode.loops;

/**
 * The inner loops in which an integrator spends its time, on arrays too short for HotSpot to vectorise well by itself.
 * Every implementation gives the same bits. {@link VectorStepLoops} names these methods in generated code.
 */
public interface StepLoops {
    /** The degree of the polynomials that {@link #sumSeries} evaluates. */
    int DEGREE = 16;

    /**
     * Evaluates polynomials that have no constant term, for the elements of {@code out} from {@code from} up to {@code to}.
     * Element i's coefficient of x^k is at the index (k - 1) * stride + i. The terms are added four at a time, and those sums
     * are combined by Horner's rule in x^4.
     */
    void sumSeries(double[] coefficients, int stride, double x, double[] out, int from, int to);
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
