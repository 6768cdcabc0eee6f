package org.episweep.solvers.inference.search;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** A function of a position, on the unit cube or in the unknowns' own units, that is to be minimised. It is infinite wherever it has no value. */
@FunctionalInterface
interface Loss {
    /** The loss at each of a batch of positions. */
    double[] atEach(double[][] positions);

    default double at(double[] position) {
        return atEach(new double[][] {position})[0];
    }

    /** This loss in other coordinates, given the function from a position in those to one in this loss's own. */
    default Loss on(UnaryOperator<double[]> chart) {
        return positions -> atEach(Arrays.stream(positions).map(chart).toArray(double[][]::new));
    }
}
