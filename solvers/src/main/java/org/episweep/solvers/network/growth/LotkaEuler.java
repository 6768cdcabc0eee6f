package org.episweep.solvers.network.growth;

import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.Transform.Tangent;
import org.episweep.solvers.numerics.Bracket;

/**
 * Solves the Lotka-Euler equation by Newton's method on the logarithm of a transform. It stays in a bracket, because
 * below the threshold a step can pass the abscissa, where the transform is infinite.
 */
public final class LotkaEuler {
    private static final int MAX_TRIALS = 2_000;
    private static final double ROUNDING = 1e-15;

    /** From a residual this small, one more step leaves only rounding. */
    private static final double LAST_STEP = 1e-9;

    private LotkaEuler() {}

    /** The coordinate at which R L(r) / L(0) = 1, given the tangent at 0 and log R. It has the sign of log R. */
    public static double root(Transform transform, Tangent origin, double logReproduction) {
        return logReproduction == 0 ? 0 : search(transform, origin, origin.log(), logReproduction);
    }

    /** The coordinate at which d L(r) = 1, given log d, for a transform that diverges at 0. */
    public static double rootOfDivergent(Transform transform, double logExcessDegree) {
        return search(transform, Tangent.DIVERGENT, 0, logExcessDegree);
    }

    private static double search(Transform transform, Tangent origin, double logScale, double logFactor) {
        Bracket bracket = Bracket.unbounded();
        double lastStep = Double.POSITIVE_INFINITY;
        double stepBefore = Double.POSITIVE_INFINITY;
        double here = 0;
        Tangent tangent = origin;
        for (int trial = 0; trial < MAX_TRIALS; trial++) {
            double residual = (tangent.log() - logScale) + logFactor;
            if (Double.isNaN(residual)) {
                break;
            }
            // Next to the threshold the first step is better than any that would follow rounding error.
            if (trial > 0 && Math.abs(residual) <= ROUNDING * (1 + Math.abs(logScale) / 2)) {
                return here;
            }
            bracket.narrow(here, residual > 0);
            double next = here - residual / tangent.slope();
            boolean inside = bracket.surrounds(next);
            if (Math.abs(residual) <= LAST_STEP * Math.min(1, Math.abs(logFactor)) && (inside || next == here)) {
                return next;
            }
            if (Double.isInfinite(bracket.width())) {
                double reach = 4 + 3 * Math.abs(here);
                next = inside && Math.abs(next - here) <= reach ? next : here + Math.copySign(reach, residual);
            } else if (!inside || Math.abs(next - here) > stepBefore / 2) {
                next = bracket.middle();
                if (!bracket.surrounds(next)) {
                    return bracket.high();
                }
            }
            stepBefore = lastStep;
            lastStep = Math.abs(next - here);
            here = next;
            tangent = transform.at(here);
        }
        throw new SolveFailedException("the search for a growth rate did not converge");
    }
}
