package org.episweep.solvers.numerics.ode.loops;

/**
 * The arrays that the last part of a Dormand-Prince step reads and writes. The result and both error estimates
 * come from the same eight slopes, so one pass computes them all. Generated code uses this record's names.
 *
 * @param weights eight weights for the increment, then eight for the fifth-order error, then three for the third-order
 *     error, which adds the first, fifth and last slopes to the increment
 * @param slopes the slopes at the eight stages whose weights are not zero
 * @param start the state at the start of the step
 * @param increment receives the increment over the step, which is summed on its own because adding each part to a large
 *     amount would accumulate rounding error
 * @param end receives the state at the end of the step
 * @param fifthOrderError receives the fifth-order error estimate
 * @param thirdOrderError receives the third-order error estimate
 * @param errorScales receives each component's error scale: the larger of its magnitudes at the start and the end, and at
 *     least {@link #SMALLEST_AMOUNT}
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record StepArrays(
        double[] weights,
        double[][] slopes,
        double[] start,
        double[] increment,
        double[] end,
        double[] fifthOrderError,
        double[] thirdOrderError,
        double[] errorScales) {
    /** The smallest amount that is tracked, which is safely above underflow. Smaller amounts are set to zero. */
    public static final double SMALLEST_AMOUNT = 1e-290;

    /** The error scale of one component: the larger of its two magnitudes, and at least {@link #SMALLEST_AMOUNT}. */
    public static double errorScale(double other, double start) {
        // Math.max takes several times as long, because it also handles -0 and NaN.
        double least = Math.abs(start) < SMALLEST_AMOUNT ? SMALLEST_AMOUNT : Math.abs(start);
        return Math.abs(other) < least ? least : Math.abs(other);
    }
}
