package org.episweep.solvers.numerics.linear;

/**
 * Loops over arrays too short for HotSpot to vectorise well, written with Java's Vector API. Each rounds exactly as the
 * plain loop that it stands in for.
 */
public interface VectorLoops {
    /** The numbers in a vector. */
    int width();

    /**
     * Puts in {@code out} the base plus h times a weighted sum of some arrays, which are added in fours, as (a + b) + (c + d).
     *
     * @return the first index below {@code length} that it leaves to the caller
     */
    int addInFours(
            double[] base, double h, double[] weights, int[] chosen, double[][] arrays, double[] out, int length);

    /**
     * The first rows of a square matrix times an array within {@code slots}, each summed from 0 in the order of the columns.
     *
     * @param rows at least {@link Lanes#LEAST}
     */
    void multiply(double[] byColumn, int size, int rows, double[] slots, int from, int to);

    /** The bits of the largest magnitude among at least {@link Lanes#LEAST} values. */
    long largest(double[] values);
}
