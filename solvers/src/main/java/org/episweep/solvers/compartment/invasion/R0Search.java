package org.episweep.solvers.compartment.invasion;

import org.episweep.solvers.numerics.Bracket;
import org.hipparchus.util.FastMath;

/**
 * Finds R0 as the divisor of F at which the Floquet exponent of F / R0 - V is zero (Wang and Zhao, 2008). The exponent
 * rises with x = -log R0 and is convex in it, so the secant method is quick. Each mesh starts from the root and the
 * slope of the one before.
 */
final class R0Search {
    private static final int MAX_TRIALS = 80;

    /** The search goes no further than this from the averaged R0, in log R0. */
    private static final double MAX_LOG_DISTANCE = 200;

    /** A step of at most this, in log R0, may be taken without evaluating the exponent again. */
    private static final double MAX_LAST_STEP = 2e-6;

    /** The most error, in log R0, that the slope's own error may cause in that last step. */
    private static final double MAX_LAST_ERROR = 4e-10;

    /** A bracket this narrow, in log R0, ends the search. */
    private static final double NARROWEST_BRACKET = 1e-12;

    private final Block block;
    /** The latest estimate of -log R0. */
    private double root = Double.NaN;

    private double slope;

    /** A rough estimate of the slope's relative error. */
    private double slopeError;

    R0Search(Block block) {
        this.block = block;
    }

    /** How fast the exponent falls as log R0 rises. */
    double slope() {
        return slope;
    }

    /** Returns R0 on a mesh, given the averaged value, or NaN if the mesh is too coarse. */
    double r0(ExponentsOnMesh sampled, double averaged) {
        if (averaged == 0 || Double.isInfinite(averaged) || block.isSingleRate()) {
            return averaged;
        }
        if (!Double.isFinite(root)) {
            root = -FastMath.log(averaged);
            slope = Math.max(1e-300, block.growthRate(block.withJumps(sampled.mean()), 1.001 / averaged) / 0.001);
            slopeError = 1;
        }
        root = search(sampled, -FastMath.log(averaged));
        return FastMath.exp(-root);
    }

    /**
     * Returns the x at which the exponent is zero, by the secant method within a bracket. It is infinite if R0 is 0 or
     * diverges, and NaN if the search fails.
     *
     * @param centre x for the averaged R0
     */
    private double search(ExponentsOnMesh sampled, double centre) {
        Bracket bracket = Bracket.unbounded();
        double x = root;
        double exponent = sampled.exponent(FastMath.exp(x));
        if (exponent == Double.NEGATIVE_INFINITY) {
            return Double.POSITIVE_INFINITY; // an event removes every case
        }
        double longest = 1;
        for (int trial = 0; trial < MAX_TRIALS && Double.isFinite(exponent); trial++) {
            double step = -exponent / slope;
            if (Math.abs(step) <= MAX_LAST_STEP && Math.abs(step) * slopeError <= MAX_LAST_ERROR) {
                slopeError = Math.max(slopeError, 1e-3);
                return x + step;
            }
            bracket.narrow(x, exponent < 0);
            double next = x + Math.max(-longest, Math.min(longest, step));
            longest *= 1.5;
            next = bracket.surrounds(next) ? next : bracket.middle();
            if (bracket.width() <= NARROWEST_BRACKET) {
                return next;
            }
            if (Math.abs(next - centre) > MAX_LOG_DISTANCE) {
                return next < centre ? Double.NEGATIVE_INFINITY : Double.NaN;
            }
            double nextExponent = sampled.exponent(FastMath.exp(next));
            double secant = (nextExponent - exponent) / (next - x);
            slope = secant > 0 ? secant : slope / 2;
            slopeError = secant > 0 ? Math.abs(next - x) : 1;
            x = next;
            exponent = nextExponent;
        }
        return Double.NaN;
    }
}
