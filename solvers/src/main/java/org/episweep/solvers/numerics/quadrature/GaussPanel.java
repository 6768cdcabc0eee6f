package org.episweep.solvers.numerics.quadrature;

/**
 * The 8-point Gauss-Legendre rule on [0, 1], with partial integrals and an error indicator from the polynomial that
 * interpolates its nodes. Each method takes the integrand's values at the nodes. Hipparchus supplies only the nodes and
 * weights.
 */
public final class GaussPanel {
    public static final int SIZE = 8;

    private static final double[] WEIGHTS = new double[SIZE];

    /**
     * Row k, multiplied by the values at the nodes, gives the interpolant's coefficient of the Legendre polynomial of
     * degree k.
     */
    private static final double[][] COEFFICIENTS = new double[SIZE][SIZE];

    /** Row i, multiplied by the values at the nodes, gives the interpolant's integral from 0 to node i. */
    private static final double[][] PARTIAL_INTEGRALS = new double[SIZE][SIZE];

    static {
        double[][] legendre = new double[SIZE][];
        for (int j = 0; j < SIZE; j++) {

            WEIGHTS[j] = GaussRule.EIGHT.weight(j);
            legendre[j] = legendre(2 * node(j) - 1);
            for (int k = 0; k < SIZE; k++) {
                COEFFICIENTS[k][j] = (2 * k + 1) * WEIGHTS[j] * legendre[j][k];
            }
        }
        for (int i = 0; i < SIZE; i++) {
            for (int k = 0; k < SIZE; k++) {
                double integral = k == 0 ? node(i) : (legendre[i][k + 1] - legendre[i][k - 1]) / (4 * k + 2);
                for (int j = 0; j < SIZE; j++) {
                    PARTIAL_INTEGRALS[i][j] += integral * COEFFICIENTS[k][j];
                }
            }
        }
    }

    private GaussPanel() {}

    public static double node(int index) {
        return GaussRule.EIGHT.node(index);
    }

    public static double weight(int index) {
        return WEIGHTS[index];
    }

    /** The integral from 0 to 1 of the function that has the given values at the nodes. */
    public static double integral(double[] values) {
        return dot(WEIGHTS, values);
    }

    /** The integral from 0 to the given node of the polynomial that has the given values at the nodes. */
    public static double integralTo(int node, double[] values) {
        return dot(PARTIAL_INTEGRALS[node], values);
    }

    /**
     * Measures how poorly the nodes resolve a function, by the size of its two highest Legendre coefficients. The
     * relative error of {@link #integral} is nearer to the square of this measure's relative size.
     */
    public static double unresolved(double[] values) {
        return Math.abs(dot(COEFFICIENTS[SIZE - 1], values)) + Math.abs(dot(COEFFICIENTS[SIZE - 2], values));
    }

    private static double dot(double[] row, double[] values) {
        double sum = 0;
        for (int j = 0; j < SIZE; j++) {
            sum += row[j] * values[j];
        }
        return sum;
    }

    /** The Legendre polynomials of degrees 0 to {@link #SIZE} at x, by Bonnet's recurrence. */
    private static double[] legendre(double x) {
        double[] byDegree = new double[SIZE + 1];
        byDegree[0] = 1;
        byDegree[1] = x;
        for (int k = 1; k < SIZE; k++) {
            byDegree[k + 1] = ((2 * k + 1) * x * byDegree[k] - k * byDegree[k - 1]) / (k + 1);
        }
        return byDegree;
    }
}
