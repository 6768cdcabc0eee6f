package org.episweep.solvers.numerics.ode;

/**
 * The loops in which an integrator spends its time, on arrays too short for HotSpot to vectorise well. Every implementation
 * gives the same bits.
 */
public interface StepLoops {
    /** Puts in {@code out}, which may be the base, the base plus h times each weight times its array, added in turn. */
    void addWeighted(double[] base, double h, double[] weights, double[][] arrays, double[] out, int length);

    /** Fills in the arrays of an ending, for a step of this width. */
    void conclude(Ending ending, double h);

    /** The largest magnitude of a value over its measure, or NaN if any is. */
    double largestShare(double[] values, double[] measures);

    /** Whether so many values, from the first, all reach a positive bound. A NaN does, unless it has a minus sign. */
    boolean allReach(double[] values, int length, double bound);
}
