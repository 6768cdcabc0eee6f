package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The Radau IIA method with five stages: collocation of order 9 that damps fast modes completely. Its coefficients
 * are computed from their definition.
 */
final class RadauTableau {
    static final int STAGES = 5;

    /** Where in a step the equations hold: the roots of P5 - P4, moved to (0, 1]. */
    static final double[] NODES = nodes();

    /** From the increments at the nodes to the collocation polynomial's slope there: the inverse of Butcher's A. */
    static final double[][] SLOPES = new double[STAGES][STAGES];

    /** The same for its slope at the start of the step. */
    static final double[] FIRST_SLOPE = new double[STAGES];

    static final double[] WEIGHTS;

    /** SLOPES = BASIS BLOCKS DUAL, where BLOCKS has one real eigenvalue and two 2 x 2 blocks on its diagonal. */
    static final double[][] BASIS;

    static final double[][] BLOCKS;
    static final double[][] DUAL;

    static {
        for (int j = 0; j < STAGES; j++) {
            FIRST_SLOPE[j] = cardinalSlope(j, 0);
            for (int i = 0; i < STAGES; i++) {
                SLOPES[i][j] = cardinalSlope(j, NODES[i]);
            }
        }
        RealMatrix slopes = MatrixUtils.createRealMatrix(SLOPES);
        WEIGHTS = MatrixUtils.inverse(slopes).getRow(STAGES - 1);
        EigenDecompositionNonSymmetric modes = new EigenDecompositionNonSymmetric(slopes);
        BASIS = modes.getV().getData();
        BLOCKS = modes.getD().getData();
        DUAL = MatrixUtils.inverse(modes.getV()).getData();
    }

    private RadauTableau() {}

    /** The polynomial that is 1 at this node, and 0 at the others and at the start of the step. */
    static double cardinal(int node, double x) {
        return x / NODES[node] * product(node, node, x);
    }

    private static double cardinalSlope(int node, double x) {
        double sum = product(node, node, x);
        for (int k = 0; k < STAGES; k++) {
            sum += k == node ? 0 : x * product(node, k, x) / (NODES[node] - NODES[k]);
        }
        return sum / NODES[node];
    }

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
