package org.episweep.solvers.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/**
 * A penalised natural cubic spline, whose coefficients are its values at the knots (Wood 2017, "Generalized additive models",
 * section 5.3.1). It is fitted from sums of products alone, so the data need never be in one place.
 */
public final class RegressionSpline implements Serializable {
    private static final long serialVersionUID = 1;

    /** The weights of the penalty that are tried are the powers of ten between these, in half steps. */
    private static final int LEAST_LOG_WEIGHT = -8;

    private static final int GREATEST_LOG_WEIGHT = 7;

    private final double[] knots;

    /** The second derivative at each knot, as weights on the coefficients. */
    private final double[][] curvatures;

    /** The integral of the squared second derivative, as a quadratic form in the coefficients. */
    private final double[][] penalty;

    /** Makes the spline with these knots, which are distinct and in ascending order. One knot gives a constant, and two a line. */
    public RegressionSpline(double[] knots) {
        this.knots = knots.clone();
        int count = knots.length;
        curvatures = new double[count][count];
        if (count < 3) {
            penalty = new double[count][count];
            return;
        }
        RealMatrix differences = MatrixUtils.createRealMatrix(count - 2, count);
        RealMatrix overlaps = MatrixUtils.createRealMatrix(count - 2, count - 2);
        for (int i = 0; i < count - 2; i++) {
            double left = knots[i + 1] - knots[i];
            double right = knots[i + 2] - knots[i + 1];
            differences.setEntry(i, i, 1 / left);
            differences.setEntry(i, i + 1, -1 / left - 1 / right);
            differences.setEntry(i, i + 2, 1 / right);
            overlaps.setEntry(i, i, (left + right) / 3);
            if (i > 0) {
                overlaps.setEntry(i, i - 1, left / 6);
                overlaps.setEntry(i - 1, i, left / 6);
            }
        }
        RealMatrix inner = new LUDecomposition(overlaps, 0).getSolver().solve(differences);
        System.arraycopy(inner.getData(), 0, curvatures, 1, count - 2);
        penalty = differences.transposeMultiply(inner).getData();
    }

    public int size() {
        return knots.length;
    }

    /** The weight of each coefficient in the spline's value at x, which is held within the outer knots. */
    public double[] basis(double x) {
        double[] weights = new double[knots.length];
        if (knots.length == 1) {
            weights[0] = 1;
            return weights;
        }
        int piece = Math.max(0, Math.min(knots.length - 2, OrderStatistics.countBelow(knots, x) - 1));
        double width = knots[piece + 1] - knots[piece];
        double after = Math.max(0, Math.min(1, (x - knots[piece]) / width));
        double before = 1 - after;
        Arrays.setAll(
                weights,
                k -> width
                        * width
                        / 6
                        * ((before * before * before - before) * curvatures[piece][k]
                                + (after * after * after - after) * curvatures[piece + 1][k]));
        weights[piece] += before;
        weights[piece + 1] += after;
        return weights;
    }

    /** Fits responses that share their values of x. */
    public final class Fitter {
        private final RealMatrix gram;

        /** For one weight of the penalty, the inverse of the normal equations and the degrees of freedom that the fit leaves. */
        private record Smoother(RealMatrix inverse, double freedom) {}

        private final List<Smoother> smoothers = new ArrayList<>();

        /** Prepares to fit so many observations, given the sum over them of the basis times its own transpose. */
        public Fitter(double[][] sumOfProducts, long observations) {
            gram = MatrixUtils.createRealMatrix(sumOfProducts);

            RealMatrix form = MatrixUtils.createRealMatrix(penalty);
            double unit = form.getTrace() > 0 ? gram.getTrace() / form.getTrace() : 0;
            for (int halves = 2 * GREATEST_LOG_WEIGHT; halves >= 2 * LEAST_LOG_WEIGHT; halves--) {
                RealMatrix equations = gram.add(form.scalarMultiply(unit * FastMath.pow(10, halves / 2.0)));
                RealMatrix inverse =
                        new SingularValueDecomposition(equations).getSolver().getInverse();
                smoothers.add(new Smoother(
                        inverse, (double) observations - inverse.multiply(gram).getTrace()));
            }
        }

        /**
         * The coefficients for one response, with the penalty that generalised cross-validation chooses (Craven and Wahba 1979).
         *
         * @param weighted the sum of the basis times the response
         */
        public double[] coefficients(double[] weighted, double sumOfSquares) {
            double[] best = smoothers.get(0).inverse().operate(weighted);
            double bestScore = Double.POSITIVE_INFINITY;
            for (Smoother smoother : smoothers) {
                double[] trial = smoother.inverse().operate(weighted);
                double residual = Math.max(
                        0,
                        sumOfSquares
                                - 2 * MathArrays.linearCombination(trial, weighted)
                                + MathArrays.linearCombination(trial, gram.operate(trial)));
                double freedom = smoother.freedom();
                if (freedom >= 1 && residual / (freedom * freedom) < bestScore) {
                    bestScore = residual / (freedom * freedom);
                    best = trial;
                }
            }
            return best;
        }
    }
}
