package org.episweep.solvers.numerics.distribution;

import static org.hipparchus.special.Beta.logBeta;
import static org.hipparchus.special.Beta.regularizedBeta;

import org.hipparchus.util.FastMath;

/** The beta distribution on 0 to 1, whose density is in proportion to x^(alpha - 1) (1 - x)^(beta - 1). */
public record Beta(double alpha, double beta) implements Distribution {
    @Override
    public double logDensity(double x) {
        if (x < 0 || x > 1) {
            return Double.NEGATIVE_INFINITY;
        }
        return (alpha == 1 ? 0 : (alpha - 1) * FastMath.log(x))
                + (beta == 1 ? 0 : (beta - 1) * FastMath.log1p(-x))
                - logBeta(alpha, beta);
    }

    @Override
    public double cumulativeProbability(double x) {
        return x <= 0 ? 0 : x >= 1 ? 1 : regularizedBeta(x, alpha, beta);
    }

    @Override
    public double quantile(double probability) {
        // Doubles resolve values near 0 far better than values near 1, so the upper half is found by symmetry.
        return probability <= cumulativeProbability(0.5)
                ? quantileBelowHalf(probability)
                : 1 - new Beta(/* alpha= */ beta, /* beta= */ alpha).quantileBelowHalf(1 - probability);
    }

    private double quantileBelowHalf(double probability) {
        return QuantileSearch.onLogScale(
                x -> regularizedBeta(x, alpha, beta) - probability, Double.NEGATIVE_INFINITY, FastMath.log(0.75));
    }
}
