package org.episweep.solvers.numerics.linear;

import java.util.Optional;

/**
 * Applies the inverse of r I - Q, where Q generates a chain that ends at given rates.
 *
 * <p>Each pivot is summed from the rates out of its stage, as in the elimination of Grassmann, Taksar and Heyman. A
 * general LU factorisation would find it by subtraction, and lose a slow ending beside fast moves. The pivots are all
 * positive exactly when r is above the abscissa, so that needs no eigenvalue.
 */
public final class Resolvent {
    /** The moves that remain above the diagonal, the pivots on it, and the multipliers below it. */
    private final double[][] factors;

    private Resolvent(double[][] factors) {
        this.factors = factors;
    }

    /** The inverse at this growth rate, unless the integral that it stands for diverges. */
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

    /** The discounted total of a reward that accrues at these rates, by the stage of starting. */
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
