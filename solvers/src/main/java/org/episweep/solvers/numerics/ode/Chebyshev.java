package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.hipparchus.util.FastMath;

/** Polynomials of degree 8 over a step, given by their values at Chebyshev's points. */
public final class Chebyshev {
    static final int DEGREE = 8;
    private static final double[] NODES = new double[DEGREE + 1];

    /** Clenshaw and Curtis's weights. Gauss's nodes would leave out a step's ends, where curves must join. */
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

    public Chebyshev(double start, double end, DoubleFunction<double[]> function) {
        this.start = start;
        this.end = end;
        Arrays.setAll(values, k -> function.apply(k == DEGREE ? end : start + NODES[k] * (end - start)));
    }

    /** The values at the end, which the caller must not change. */
    public double[] last() {
        return values[DEGREE];
    }

    public double[] integral() {
        double[] sums = new double[values[0].length];
        for (int k = 0; k <= DEGREE; k++) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += (end - start) * WEIGHTS[k] * values[k][i];
            }
        }
        return sums;
    }

    /** Puts the first so many of the values at this time in {@code out}. */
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
