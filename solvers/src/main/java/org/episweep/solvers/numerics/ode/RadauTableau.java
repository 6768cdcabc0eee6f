package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The coefficients of the five-stage Radau IIA method, a collocation method of order 9 that damps fast modes completely
 * (Hairer and Wanner 1996, Solving Ordinary Differential Equations II). They are computed from their definition.
 */
final class RadauTableau {
    static final int STAGES = 5;

    /**
     * The collocation points as fractions of a step: the roots of the difference P5 - P4 of Legendre polynomials,
     * mapped to (0, 1].
     */
    static final double[] NODES = nodes();

    /**
     * The inverse of Butcher's matrix A. It maps the increments at the nodes to the collocation polynomial's slopes at
     * the nodes.
     */
    static final double[][] INVERSE_A = new double[STAGES][STAGES];

    /**
     * The weights that map the increments at the nodes to the collocation polynomial's slope at the start of the step.
     */
    static final double[] START_SLOPE_WEIGHTS = new double[STAGES];

    /** The quadrature weights, which are the last row of Butcher's matrix A. */
    static final double[] WEIGHTS;

    /** The real eigenvector basis T in which {@link #INVERSE_A} = T D T^-1, where D is {@link #BLOCKS}. */
    static final double[][] BASIS;

    /**
     * The block diagonal form of {@link #INVERSE_A}, with one real eigenvalue and a 2 x 2 block for each of two complex
     * pairs.
     */
    static final double[][] BLOCKS;
    /** The inverse of {@link #BASIS}. */
    static final double[][] INVERSE_BASIS;

    static {
        for (int j = 0; j < STAGES; j++) {
            START_SLOPE_WEIGHTS[j] = lagrangeDerivative(j, 0);
            for (int i = 0; i < STAGES; i++) {
                INVERSE_A[i][j] = lagrangeDerivative(j, NODES[i]);
            }
        }
        RealMatrix slopes = MatrixUtils.createRealMatrix(INVERSE_A);
        WEIGHTS = MatrixUtils.inverse(slopes).getRow(STAGES - 1);
        EigenDecompositionNonSymmetric modes = new EigenDecompositionNonSymmetric(slopes);
        BASIS = modes.getV().getData();
        BLOCKS = modes.getD().getData();
        INVERSE_BASIS = MatrixUtils.inverse(modes.getV()).getData();
    }

    private RadauTableau() {}

    /**
     * The value at x of the Lagrange polynomial that is 1 at the given node, and 0 at the other nodes and at the start
     * of the step.
     */
    static double lagrange(int node, double x) {
        return x / NODES[node] * product(node, node, x);
    }

    /** The derivative of {@link #lagrange} with respect to x. */
    private static double lagrangeDerivative(int node, double x) {
        double sum = product(node, node, x);
        for (int k = 0; k < STAGES; k++) {
            sum += k == node ? 0 : x * product(node, k, x) / (NODES[node] - NODES[k]);
        }
        return sum / NODES[node];
    }

    /**
     * The product of the Lagrange factors (x - c[k]) / (c[node] - c[k]) over every node k except {@code node} and
     * {@code skipped}.
     */
    private static double product(int node, int skipped, double x) {
        double product = 1;
        for (int k = 0; k < STAGES; k++) {
            product *= k == node || k == skipped ? 1 : (x - NODES[k]) / (NODES[node] - NODES[k]);
        }
        return product;
    }

    private static double[] nodes() {
        PolynomialFunction radau = PolynomialsUtils.createLegendrePolynomial(STAGES)
                .subtract(PolynomialsUtils.createLegendrePolynomial(STAGES - 1));
        double[] brackets = {0, 0.15, 0.4, 0.7, 0.95};
        double[] nodes = new double[STAGES];
        Arrays.setAll(
                nodes,
                i -> i == STAGES - 1
                        ? 1
                        : Roots.between(
                                x -> radau.value(2 * x - 1),
                                brackets[i],
                                brackets[i + 1],
                                new Roots.Tolerance(1e-16, 1e-17),
                                "a Radau node"));
        return nodes;
    }
}
