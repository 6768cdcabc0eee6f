package org.episweep.solvers.sir;

/** What is kept of one step of a {@link Dissection}: the rows and columns of the states that it eliminated. */
final class Front {
    private final int[] states;
    private final double[] pivots;

    /** By eliminated state, its rates to each later state, and from each, over its pivot. */
    private final double[][] outward;

    private final double[][] inward;

    /** From the dense matrix after elimination. */
    Front(int[] states, double[] pivots, double[][] rates) {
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

    /** Passes the values of the eliminated states on to the later ones. */
    void forward(double[] values, boolean transposed) {
        double[][] shares = transposed ? outward : inward;
        for (int own = 0; own < pivots.length; own++) {
            double value = values[states[own]];
            double[] share = shares[own];
            for (int later = 0; later < share.length; later++) {
                values[states[own + 1 + later]] += share[later] * value;
            }
        }
    }

    /** Solves for the eliminated states, once the later ones are known. */
    void backward(double[] values, boolean transposed) {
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
