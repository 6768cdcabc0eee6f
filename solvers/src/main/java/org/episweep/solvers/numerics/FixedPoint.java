package org.episweep.solvers.numerics;

import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.SolveFailedException;

/**
 * Solves x = g(x) for a smooth function g that never increases, by the secant method with bisection as a safeguard.
 *
 * <p>For such a function the root lies between 0 and g(0), and the residual g(x) - x bounds the error. Hipparchus's
 * Brent solver can use neither fact, and takes about twice as many trials.
 */
public final class FixedPoint {
    /** The search stops at this relative residual, because one more secant step then gives the remaining digits. */
    private static final double RELATIVE_RESIDUAL = 1e-10;

    /** A value or a relative width this small is indistinguishable from rounding error. */
    private static final double ROUNDING = 1e-15;
    /** After this many trials the search only bisects, which is slow but sure to converge. */
    private static final int SECANT_TRIALS = 30;

    private static final int MAX_TRIALS = 200;

    private FixedPoint() {}

    /**
     * Returns the x at which x = g(x), or 0 if g(0) is not above 0 by more than rounding error.
     *
     * @param what the quantity sought, for the message of a failure
     */
    public static double of(DoubleUnaryOperator g, String what) {
        double previous = 0;
        double previousResidual = g.applyAsDouble(0);
        if (previousResidual <= ROUNDING) {
            return 0;
        }
        Bracket bracket = new Bracket(0, previousResidual);
        double x = previousResidual;
        for (int trial = 0; trial < MAX_TRIALS; trial++) {
            double residual = g.applyAsDouble(x) - x;
            if (Double.isNaN(residual)) {
                break;
            }
            bracket.narrow(x, residual > 0);
            double next = x - residual * ((x - previous) / (residual - previousResidual));
            boolean inside = bracket.contains(next);
            if (Math.abs(residual) <= RELATIVE_RESIDUAL * x + ROUNDING || bracket.width() <= ROUNDING * x) {
                return inside ? next : x;
            }
            previous = x;
            previousResidual = residual;
            x = inside && next > 0 && trial < SECANT_TRIALS ? next : bracket.middle();
        }
        throw new SolveFailedException("the search for " + what + " did not converge");
    }
}
