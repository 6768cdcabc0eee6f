package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.hipparchus.util.FastMath;

/**
 * Interpolates a vector-valued function over one step by polynomials of degree 8, through its values at the Chebyshev
 * points of the second kind. Those points include both ends of the step, so the interpolants of consecutive steps join
 * up.
 */
public final class Chebyshev {
    static final int DEGREE = 8;
    private static final double[] NODES = new double[DEGREE + 1];

    /** The weights of Clenshaw-Curtis quadrature on [0, 1] (Clenshaw and Curtis 1960). */
    private static final double[] WEIGHTS = new double[DEGREE + 1];

    static {
        for (int k = 0; k <= DEGREE; k++) {
            NODES[k] = (1 - FastMath.cos(Math.PI * k / DEGREE)) / 2;
            double sum = 1;
            for (int j = 1; j <= DEGREE / 2; j++) {
                sum -= (2 * j == DEGREE ? 1 : 2) * FastMath.cos(2 * Math.PI * j * k / DEGREE) / (4.0 * j * j - 1);
            }
            WEIGHTS[k] = sum / (k % DEGREE == 0 ? 2 * DEGREE : DEGREE);
        }
    }

    private final double start;
    private final double end;
    private final double[][] values = new double[DEGREE + 1][];

    /** Samples the function at the nine Chebyshev points from {@code start} to {@code end}. */
    public Chebyshev(double start, double end, DoubleFunction<double[]> function) {
        this.start = start;
        this.end = end;
        Arrays.setAll(values, k -> function.apply(k == DEGREE ? end : start + NODES[k] * (end - start)));
    }

    /** The function's values at the end of the step. The caller must not change the array. */
    public double[] last() {
        return values[DEGREE];
    }

    /** The integral of each component over the step. */
    public double[] integral() {
        double[] sums = new double[values[0].length];
        for (int k = 0; k <= DEGREE; k++) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += (end - start) * WEIGHTS[k] * values[k][i];
            }
        }
        return sums;
    }

    /**
     * Puts the first {@code count} components at a time in {@code out}, by the barycentric formula (Berrut and
     * Trefethen 2004).
     */
    public void at(double time, double[] out, int count) {
        double x = (time - start) / (end - start);
        Arrays.fill(out, 0, count, 0);
        double total = 0;
        for (int k = 0; k <= DEGREE; k++) {
            double distance = x == NODES[k] ? 1e-30 : x - NODES[k];
            double weight = (k % 2 == 0 ? 1 : -1) * (k % DEGREE == 0 ? 0.5 : 1) / distance;
            total += weight;
            double[] node = values[k];
            for (int i = 0; i < count; i++) {
                out[i] += weight * node[i];
            }
        }
        for (int i = 0; i < count; i++) {
            out[i] /= total;
        }
    }
}
