package org.episweep.solvers.numerics.ode;

/**
 * What the end of a {@link DormandPrince} step reads and writes. All of it comes from the same eight slopes, so one pass does it.
 *
 * @param weights of those slopes: eight for the gain, eight for the fifth-order error, and three for the third-order one,
 *     which adds the first, the fifth and the last to the gain
 * @param gain found on its own, since rounding each part of it against a large amount would drift
 * @param measures the larger magnitude of the start and the end, or {@link #SMALLEST}
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Ending(
        double[] weights,
        double[][] slopes,
        double[] start,
        double[] gain,
        double[] end,
        double[] fifth,
        double[] third,
        double[] measures) {
    public static final double SMALLEST = Stepper.SMALLEST;
}
