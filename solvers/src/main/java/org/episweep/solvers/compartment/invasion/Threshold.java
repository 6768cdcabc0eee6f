package org.episweep.solvers.compartment.invasion;

import org.episweep.solvers.numerics.Bracket;
import org.hipparchus.util.FastMath;

/**
 * Finds R0 as the divisor of F at which the Floquet exponent is zero. The exponent rises with x = -log R0 and is convex
 * in it, so the secant method is quick. Each mesh starts from the root and the slope of the one before.
 */
final class Threshold {
    private static final int MAX_TRIALS = 80;

    /** No R0 is sought further than e to this power from the averaged one. */
    private static final double FARTHEST = 200;

    private final Block block;
    private double root = Double.NaN;
    private double slope;

    /** Roughly, the slope's relative error. */
    private double doubt;

    Threshold(Block block) {
        this.block = block;
    }

    /** How fast the exponent changes with log R0. */
    double slope() {
        return slope;
    }

    /** R0 on a mesh, given the averaged value, or NaN if the mesh is too coarse. */
    double r0(Exponents sampled, double averaged) {
        if (averaged == 0 || Double.isInfinite(averaged) || block.isSingleRate()) {
            return averaged;
        }
        if (!Double.isFinite(root)) {
            root = -FastMath.log(averaged);
            slope = Math.max(1e-300, block.growthRate(block.withJumps(sampled.mean()), 1.001 / averaged) / 0.001);
            doubt = 1;
        }
        root = search(sampled, -FastMath.log(averaged));
        return FastMath.exp(-root);
    }

    private double search(Exponents sampled, double centre) {
        Bracket bracket = Bracket.unbounded();
        double x = root;
        double exponent = sampled.exponent(FastMath.exp(x));
        if (exponent == Double.NEGATIVE_INFINITY) {
            return Double.POSITIVE_INFINITY; // an event removes every case
        }
        double longest = 1;
        for (int trial = 0; trial < MAX_TRIALS && Double.isFinite(exponent); trial++) {
            double step = -exponent / slope;
            if (Math.abs(step) <= 2e-6 && Math.abs(step) * doubt <= 4e-10) {
                doubt = Math.max(doubt, 1e-3);
                return x + step;
            }
            bracket.narrow(x, exponent < 0);
            double next = x + Math.max(-longest, Math.min(longest, step));
            longest *= 1.5;
            next = bracket.surrounds(next) ? next : bracket.middle();
            if (bracket.width() <= 1e-12) {
                return next;
            }
            if (Math.abs(next - centre) > FARTHEST) {
                return next < centre ? Double.NEGATIVE_INFINITY : Double.NaN;
            }
            double nextExponent = sampled.exponent(FastMath.exp(next));
            double secant = (nextExponent - exponent) / (next - x);
            slope = secant > 0 ? secant : slope / 2;
            doubt = secant > 0 ? Math.abs(next - x) : 1;
            x = next;
            exponent = nextExponent;
        }
        return Double.NaN;
    }
}
