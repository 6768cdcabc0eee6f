package org.episweep.solvers.compartment.invasion;

/** Computes the Floquet exponents of one block on one mesh of time steps. */
interface ExponentsOnMesh {
    /** The time averages of F and V, as a sample of the {@link Block}. */
    double[] mean();

    /** The dominant Floquet exponent of scale F - V, or NaN if the mesh is too coarse to give one. */
    double exponent(double scale);
}
