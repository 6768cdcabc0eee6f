package org.episweep.solvers.compartment.invasion;

/** A block on one mesh. */
interface Exponents {
    /** The time averages of F and V. */
    double[] mean();

    /** The dominant Floquet exponent of scale F - V, or NaN if the mesh is too coarse to give one. */
    double exponent(double scale);
}
