package org.episweep.solvers.numerics;

import java.util.function.DoubleUnaryOperator;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;

/**
 * Finds roots of functions of one variable with Hipparchus, and reports each failure as a {@link SolveFailedException}.
 */
public final class Roots {
    private static final int MAX_EVALUATIONS = 500;

    /** The accuracy wanted of a root. Meeting either the relative or the absolute tolerance is enough. */
    public record Tolerance(double relative, double absolute) {
        /** Nearly the full precision of a double, however small the root is. */
        public static final Tolerance FULL = new Tolerance(1e-15, Double.MIN_NORMAL);
    }

    private Roots() {}

    /**
     * Finds a root of a function that changes sign between {@code low} and {@code high}, by Brent's method (Brent
     * 1973).
     *
     * @param what the quantity sought, for the message of a failure
     */
    public static double between(
            DoubleUnaryOperator function, double low, double high, Tolerance tolerance, String what) {
        // The third tolerance is on the function's value, where the default of 1e-15 would stop early on a small one.
        BrentSolver solver = new BrentSolver(tolerance.relative(), tolerance.absolute(), 0);
        try {
            return solver.solve(MAX_EVALUATIONS, x -> requireDefined(function.applyAsDouble(x), x, what), low, high);
        } catch (MathIllegalStateException e) {
            throw new SolveFailedException(
                    "the search for " + what + " did not converge in " + MAX_EVALUATIONS + " trials");
        } catch (MathIllegalArgumentException e) {
            throw new SolveFailedException("the search for " + what + " found no root between " + Words.number(low)
                    + " and " + Words.number(high));
        }
    }

    /** Returns a value that the function took at x, or fails the search if that value is NaN. */
    private static double requireDefined(double value, double x, String what) {
        if (Double.isNaN(value)) {
            throw new SolveFailedException("the search for " + what + " met an undefined value at " + Words.number(x));
        }
        return value;
    }
}
