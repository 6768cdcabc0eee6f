package org.episweep.solvers.numerics.linear;

import java.util.Optional;

/**
 * Applies the inverse of r I - Q, where Q is the generator of a Markov chain whose stages can also end at given rates.
 *
 * <p>The elimination is that of Grassmann, Taksar and Heyman (1985), which finds each pivot by adding up the rates out
 * of its stage. A library's LU factorisation would find the pivot by subtraction, and lose a slow ending rate beside
 * fast transitions. The pivots are all positive exactly when r exceeds the real part of every eigenvalue of Q, so that
 * test needs no eigenvalues.
 */
public final class Resolvent {
    /** The LU factors: remaining transition rates above the diagonal, pivots on it, and multipliers below it. */
    private final double[][] factors;

    private Resolvent(double[][] factors) {
        this.factors = factors;
    }

    /**
     * Factors r I - Q for the growth rate r. The result is empty if the integral of exp((Q - r I) t) over all t
     * diverges.
     *
     * @param moves the rate of transition from each stage (row) to each other stage (column); the diagonal is ignored
     * @param endings the rate at which the chain ends from each stage
     */
    public static Optional<Resolvent> at(double growth, double[][] moves, double[] endings) {
        int size = endings.length;
        double[][] factors = new double[size][];
        double[] leaks = new double[size];
        for (int i = 0; i < size; i++) {
            factors[i] = moves[i].clone();
            leaks[i] = endings[i] + growth;
        }
        for (int k = 0; k < size; k++) {
            double[] row = factors[k];
            double pivot = leaks[k];
            for (int j = k + 1; j < size; j++) {
                pivot += row[j];
            }
            if (!(pivot > 0)) {
                return Optional.empty();
            }
            row[k] = pivot;
            for (int i = k + 1; i < size; i++) {
                double[] other = factors[i];
                if (other[k] > 0) {
                    double share = other[k] / pivot;
                    other[k] = share;
                    leaks[i] += share * leaks[k];
                    for (int j = k + 1; j < size; j++) {
                        other[j] += share * row[j];
                    }
                }
            }
        }
        return Optional.of(new Resolvent(factors));
    }

    /**
     * Multiplies a vector by the inverse. If a reward accrues at the given rate in each stage, the result is the
     * expected total reward from each starting stage, discounted at the growth rate.
     */
    public double[] times(double[] rewards) {
        double[] totals = rewards.clone();
        for (int i = 0; i < totals.length; i++) {
            for (int k = 0; k < i; k++) {
                totals[i] += factors[i][k] * totals[k];
            }
        }
        for (int i = totals.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < totals.length; j++) {
                totals[i] += factors[i][j] * totals[j];
            }
            totals[i] /= factors[i][i];
        }
        return totals;
    }
}
