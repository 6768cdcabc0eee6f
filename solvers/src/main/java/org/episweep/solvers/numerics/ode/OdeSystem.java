package org.episweep.solvers.numerics.ode;

import org.episweep.solvers.numerics.linear.Sparsity;

/** Equations y' = f(t, y) for amounts that are never negative. */
public interface OdeSystem {

    /** The number of equations, and where their Jacobian may be nonzero. */
    Sparsity sparsity();

    /** Puts f(t, y) in {@code out}. It may be undefined, since a trial step can stray anywhere. */
    void slope(double t, double[] y, double[] out);

    /** Puts the entries of the Jacobian in {@code out}. */
    void jacobian(double t, double[] y, double[] out);

    /** Looks at a state that the solution really passes through, and throws if it makes no sense. */
    default void check(double t, double[] y) {}

    /** Raises the sizes against which errors are measured, for amounts that need not keep all their own digits. */
    default void coarsen(double[] measures) {}

    /**
     * Amounts whose equations are linear while all of them are tiny. The integrator then keeps their exponent apart, so
     * that they can fall past the range of a double and come back.
     */
    int[] linearWhenTiny();
}
