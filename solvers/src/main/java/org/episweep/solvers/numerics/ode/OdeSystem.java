package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;

/** Equations y' = f(t, y) for amounts that are never negative, and perhaps some counts after them that may be. */
public interface OdeSystem {
    /** Where the Jacobian may be nonzero. A large system is never asked. */
    Sparsity sparsity();

    default int size() {
        return sparsity().size();
    }

    /** How many of the equations, from the first, are for amounts. */
    default int amounts() {
        return size();
    }

    /** How many of them, from the first, the slopes may depend on. */
    default int read() {
        return size();
    }

    /** Puts f(t, y) in {@code out}. It may be undefined, since a trial step can stray anywhere. */
    void slope(double t, double[] y, double[] out);

    /** Puts the entries of the Jacobian in {@code out}. */
    void jacobian(double t, double[] y, double[] out);

    /** Puts the Jacobian times a change in {@code out}. */
    default void product(double t, double[] y, double[] change, double[] out) {
        double[] entries = new double[sparsity().entries()];
        jacobian(t, y, entries);
        Arrays.fill(out, 0);
        sparsity().addProduct(entries, change, out);
    }

    /** Roughly, the fastest rate at which an amount is drawn to where it is going. */
    default double fastestRate(double t, double[] y) {
        Sparsity sparsity = sparsity();
        double[] entries = new double[sparsity.entries()];
        jacobian(t, y, entries);
        double fastest = 0;
        for (int entry = 0; entry < entries.length; entry++) {
            if (sparsity.row(entry) == sparsity.column(entry) && -entries[entry] > fastest) {
                fastest = -entries[entry];
            }
        }
        return fastest;
    }

    /** Changes the state in an instant, at a mark of a {@link Timeline}. */
    default void jump(int mark, double[] y) {}

    /** What that does to small changes of the state before it, as steps to take in order. */
    default List<Jump> jumpSlopes(int mark, double[] y) {
        return List.of();
    }

    /**
     * Looks at a state that the solution really passes through, and throws if it makes no sense.
     *
     * @return whether what it saw has changed the slopes that it gives
     */
    default boolean inspect(double t, double[] y) {
        return false;
    }

    /** Why the solution cannot be followed past a state. */
    default String trouble(double t, double[] y) {
        return "the steps became too short";
    }

    /** Raises the sizes against which errors are measured, for amounts that need not keep all their own digits. */
    default void coarsen(double[] measures) {}

    /**
     * Amounts whose equations are linear while all of them are tiny. The integrator then keeps their exponent apart, so
     * that they can fall past the range of a double and come back.
     */
    int[] linearWhenTiny();
}
