package org.episweep.solvers.numerics.quadrature;

/** The 8-point Gauss-Legendre rule on [0, 1], with what else follows from the polynomial through its nodes. */
public final class GaussPanel {
    public static final int SIZE = 8;

    private static final double[] WEIGHTS = new double[SIZE];

    /** Row k gives the coefficient of the Legendre polynomial of degree k. */
    private static final double[][] COEFFICIENTS = new double[SIZE][SIZE];

    /** Row i gives the integral from 0 to node i. */
    private static final double[][] RUNNING = new double[SIZE][SIZE];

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
                    RUNNING[i][j] += integral * COEFFICIENTS[k][j];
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

    public static double integral(double[] values) {
        return dot(WEIGHTS, values);
    }

    public static double integralTo(int node, double[] values) {
        return dot(RUNNING[node], values);
    }

    /** The size of the last two coefficients. The error of the integral is nearer to its square, in relative terms. */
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
