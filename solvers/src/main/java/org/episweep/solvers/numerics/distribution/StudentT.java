package org.episweep.solvers.numerics.distribution;

import static org.hipparchus.special.Beta.logBeta;
import static org.hipparchus.special.Beta.regularizedBeta;

import org.hipparchus.util.FastMath;

/** Student's t distribution with {@code df} degrees of freedom, shifted and scaled. One degree of freedom gives the Cauchy. */
public record StudentT(double df, double location, double scale) implements Distribution {
    /** The logs of the distances from the centre between which a quantile is sought. Their squares are still doubles. */
    private static final double SMALLEST_LOG = -40;

    private static final double LARGEST_LOG = 340;

    @Override
    public double logDensity(double x) {
        double t = (x - location) / scale;
        return -(df + 1) / 2 * FastMath.log1p(t * t / df) - logBeta(df / 2, 0.5) - FastMath.log(scale * Math.sqrt(df));
    }

    @Override
    public double cumulativeProbability(double x) {
        double t = (x - location) / scale;
        double tail = tailBeyond(Math.abs(t));
        return t < 0 ? tail : 1 - tail;
    }

    @Override
    public double quantile(double probability) {
        double tail = Math.min(probability, 1 - probability);
        double distance = tail == 0.5 ? 0 : df == 1 ? 1 / FastMath.tan(Math.PI * tail) : distanceLeaving(tail);
        return location + scale * (probability < 0.5 ? -distance : distance);
    }

    /** The probability that the standard form exceeds t, which is at least 0. */
    private double tailBeyond(double t) {
        // Each form of the incomplete beta function keeps its digits where its argument is small.
        double near = t * t / (df + t * t);
        return t <= 1
                ? (1 - regularizedBeta(near, 0.5, df / 2)) / 2
                : regularizedBeta(df / (df + t * t), df / 2, 0.5) / 2;
    }

    private double distanceLeaving(double tail) {
        return tailBeyond(FastMath.exp(LARGEST_LOG)) > tail
                ? FastMath.exp(LARGEST_LOG)
                : QuantileSearch.onLogScale(t -> tail - tailBeyond(t), SMALLEST_LOG, LARGEST_LOG);
    }
}
