package org.episweep.solvers.sir;

/**
 * The LU factors from one node of a {@link NestedDissection}, which the multifrontal method calls a front. They are the
 * rows and columns of the states that the node eliminated.
 */
final class FrontalFactors {
    private final int[] states;
    private final double[] pivots;

    /** For each eliminated state, its rates to each later state, divided by its pivot. */
    private final double[][] outward;

    /** For each eliminated state, the rates into it from each later state, divided by its pivot. */
    private final double[][] inward;

    /** Copies the factors out of the node's dense matrix, after its own states have been eliminated. */
    FrontalFactors(int[] states, double[] pivots, double[][] rates) {
        this.states = states;
        this.pivots = pivots;
        outward = new double[pivots.length][];
        inward = new double[pivots.length][];
        for (int own = 0; own < pivots.length; own++) {
            outward[own] = new double[states.length - own - 1];
            inward[own] = new double[states.length - own - 1];
            for (int later = own + 1; later < states.length; later++) {
                outward[own][later - own - 1] = rates[own][later] / pivots[own];
                inward[own][later - own - 1] = rates[later][own] / pivots[own];
            }
        }
    }

    /**
     * Does this front's part of forward substitution, which passes the eliminated states' values on to later states.
     */
    void substituteForward(double[] values, boolean transposed) {
        double[][] shares = transposed ? outward : inward;
        for (int own = 0; own < pivots.length; own++) {
            double value = values[states[own]];
            double[] share = shares[own];
            for (int later = 0; later < share.length; later++) {
                values[states[own + 1 + later]] += share[later] * value;
            }
        }
    }

    /** Does this front's part of back substitution, which solves for its states once the later ones are known. */
    void substituteBack(double[] values, boolean transposed) {
        double[][] shares = transposed ? inward : outward;
        for (int own = pivots.length - 1; own >= 0; own--) {
            double value = values[states[own]] / pivots[own];
            double[] share = shares[own];
            for (int later = 0; later < share.length; later++) {
                value += share[later] * values[states[own + 1 + later]];
            }
            values[states[own]] = value;
        }
    }
}
