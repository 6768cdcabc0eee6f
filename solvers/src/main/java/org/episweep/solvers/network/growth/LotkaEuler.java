package org.episweep.solvers.network.growth;

import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.LaplaceTransform.LogAndSlope;
import org.episweep.solvers.numerics.Bracket;

/**
 * Solves the Lotka-Euler equation for a growth rate, by Newton's method on the log of a Laplace transform. Steps are
 * kept within a bracket, because below the threshold one can land where the transform diverges.
 */
public final class LotkaEuler {
    private static final int MAX_TRIALS = 2_000;
    private static final double ROUNDING = 1e-15;

    /** From a residual this small, one more Newton step leaves only rounding error. */
    private static final double FINAL_STEP_RESIDUAL = 1e-9;

    private LotkaEuler() {}

    /**
     * Returns the coordinate of the r at which R L(r) / L(0) = 1, which has the sign of log R.
     *
     * @param origin the transform at r = 0
     * @param logReproduction log R
     */
    public static double root(LaplaceTransform transform, LogAndSlope origin, double logReproduction) {
        return logReproduction == 0 ? 0 : search(transform, origin, origin.log(), logReproduction);
    }

    /** Returns the coordinate of the r at which d* L(r) = 1, given log d*, for a transform that diverges at 0. */
    public static double rootOfDivergent(LaplaceTransform transform, double logExcessDegree) {
        return search(transform, LogAndSlope.DIVERGENT, 0, logExcessDegree);
    }

    /**
     * Returns the coordinate at which log L − logScale + logFactor is 0. Until the root is bracketed, steps are limited
     * in length. After that, bisection replaces any Newton step that leaves the bracket or shrinks too slowly.
     */
    private static double search(LaplaceTransform transform, LogAndSlope origin, double logScale, double logFactor) {
        Bracket bracket = Bracket.unbounded();
        double lastStep = Double.POSITIVE_INFINITY;
        double stepBefore = Double.POSITIVE_INFINITY;
        double coordinate = 0;
        LogAndSlope tangent = origin;
        for (int trial = 0; trial < MAX_TRIALS; trial++) {
            double residual = (tangent.log() - logScale) + logFactor;
            if (Double.isNaN(residual)) {
                break;
            }
            // Stop at a residual that is only rounding, but always take the first step, which next to the threshold is
            // the most accurate one.
            if (trial > 0 && Math.abs(residual) <= ROUNDING * (1 + Math.abs(logScale) / 2)) {
                return coordinate;
            }
            bracket.narrow(coordinate, residual > 0);
            double next = coordinate - residual / tangent.slope();
            boolean inside = bracket.surrounds(next);
            if (Math.abs(residual) <= FINAL_STEP_RESIDUAL * Math.min(1, Math.abs(logFactor))
                    && (inside || next == coordinate)) {
                return next;
            }
            if (Double.isInfinite(bracket.width())) {
                double longestStep = 4 + 3 * Math.abs(coordinate);
                next = inside && Math.abs(next - coordinate) <= longestStep
                        ? next
                        : coordinate + Math.copySign(longestStep, residual);
            } else if (!inside || Math.abs(next - coordinate) > stepBefore / 2) {
                next = bracket.middle();
                if (!bracket.surrounds(next)) {
                    return bracket.high();
                }
            }
            stepBefore = lastStep;
            lastStep = Math.abs(next - coordinate);
            coordinate = next;
            tangent = transform.at(coordinate);
        }
        throw new SolveFailedException("the search for a growth rate did not converge");
    }
}
