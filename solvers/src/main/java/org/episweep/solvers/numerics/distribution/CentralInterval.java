package org.episweep.solvers.numerics.distribution;

import java.io.Serializable;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;

/**
 * The range that holds the central 95% of a distribution, as papers report it. Its methods find the distribution of each family
 * that has this interval.
 */
public record CentralInterval(double low, double high) implements Serializable {
    /** The probability on each side of the interval. */
    public static final double TAIL = 0.025;

    /** The standard normal distribution's 97.5% point. */
    private static final double NORMAL_SCORE = 1.959963984540054;

    private static final double LOG_SMALLEST_SHAPE = FastMath.log(0.01);
    private static final double LOG_LARGEST_SHAPE = FastMath.log(DistributionFamily.LARGEST_SHAPE);
    private static final Roots.Tolerance LOG_TOLERANCE = new Roots.Tolerance(1e-13, 1e-12);

    public static CentralInterval of(Distribution distribution) {
        return new CentralInterval(distribution.quantile(TAIL), distribution.quantile(1 - TAIL));
    }

    Normal normal() {
        return new Normal(low / 2 + high / 2, (high - low) / 2 / NORMAL_SCORE);
    }

    Lognormal lognormal() {
        Normal ofLog = new CentralInterval(FastMath.log(low), FastMath.log(high)).normal();
        return new Lognormal(ofLog.mean(), ofLog.sd());
    }

    Gamma gamma() {
        return withUpperEnd(shape -> new Gamma(shape, low / new Gamma(shape, 1).quantile(TAIL)), LOG_LARGEST_SHAPE);
    }

    Beta beta() {
        if (low + high > 1) {
            Beta mirrored = new CentralInterval(1 - high, 1 - low).beta();
            return new Beta(/* alpha= */ mirrored.beta(), /* beta= */ mirrored.alpha());
        }
        // The normal approximation bounds the search, since the incomplete beta function is slow at needlessly large
        // shapes.
        double roughAlpha = FastMath.pow(normal().mean() / normal().sd(), 2);
        return withUpperEnd(this::betaWithLowerEnd, Math.min(LOG_LARGEST_SHAPE, FastMath.log(4 * roughAlpha)));
    }

    /** The beta distribution with this alpha whose 2.5% point is {@link #low}, or the nearest to that if alpha is too small. */
    private Beta betaWithLowerEnd(double alpha) {
        DoubleUnaryOperator excess =
                logBeta -> new Beta(alpha, FastMath.exp(logBeta)).cumulativeProbability(low) - TAIL;
        double least = 2 * LOG_SMALLEST_SHAPE;
        double most = FastMath.log((alpha + 1) / low);
        return new Beta(
                alpha,
                FastMath.exp(
                        excess.applyAsDouble(least) >= 0
                                ? least
                                : Roots.between(excess, least, most, LOG_TOLERANCE, "a shape")));
    }

    /** Among distributions that have the right lower end, and narrow as their shape grows, finds that with the right upper end. */
    private <D extends Distribution> D withUpperEnd(DoubleFunction<D> withShape, double logLargestShape) {
        double logShape = Roots.between(
                trial -> withShape.apply(FastMath.exp(trial)).cumulativeProbability(high) - (1 - TAIL),
                LOG_SMALLEST_SHAPE,
                logLargestShape,
                LOG_TOLERANCE,
                "a shape");
        return withShape.apply(FastMath.exp(logShape));
    }
}
