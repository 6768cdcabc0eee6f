package org.episweep.solvers.numerics.linear;

/** The loops in which an integrator spends its time, on arrays too short for HotSpot to vectorise well. Every implementation gives the same bits. */
public interface ArrayLoops {
    /** Puts in {@code out}, which may be the base, the base plus h times each weight times its array, added in turn. */
    void addWeighted(
            double[] base, double h, double[] weights, int[] chosen, double[][] arrays, double[] out, int length);

    /** Puts in {@code out} the larger of two magnitudes, or a floor if that is more. Only the first may be NaN. */
    void larger(double[] first, double[] second, double floor, double[] out);

    /** The largest magnitude of a value over its measure, or NaN if any is. */
    double largestShare(double[] values, double[] measures);

    /** Whether so many values, from the first, all reach a bound. */
    boolean allReach(double[] values, int length, double bound);

    /**
     * The first rows of a square matrix times an array within {@code slots}, each summed from 0 in the order of the columns.
     *
     * @param rows a multiple of 4
     */
    void multiply(double[] byColumn, int size, int rows, double[] slots, int from, int to);
}
