package org.episweep.solvers.inference.search;

/** A function on the unit cube that is to be minimised. It is infinite wherever it has no value. */
@FunctionalInterface
interface Loss {
    /** The loss at each of a batch of positions. */
    double[] atEach(double[][] positions);

    default double at(double[] position) {
        return atEach(new double[][] {position})[0];
    }
}
