package org.episweep.solvers.numerics;

import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.SolveFailedException;

/**
 * Solves x = g(x) for a smooth g that never rises, by the secant method within a bracket.
 *
 * <p>The root lies between 0 and g(0), and the residual bounds the error. Brent's method knows neither, and takes about
 * twice as many trials.
 */
public final class FixedPoint {
    /** The step that follows a residual this small gains the remaining digits. */
    private static final double RELATIVE_RESIDUAL = 1e-10;

    private static final double ROUNDING = 1e-15;
    private static final int SECANT_TRIALS = 30;
    private static final int MAX_TRIALS = 200;

    private FixedPoint() {}

    /** The root, or 0 if g(0) is not above 0 by more than rounding. */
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
            boolean inside = bracket.reaches(next);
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
