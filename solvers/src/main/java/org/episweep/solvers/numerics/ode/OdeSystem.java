package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.jspecify.annotations.Nullable;

/**
 * A system of ordinary differential equations y' = f(t, y). The first components of y are amounts, such as numbers of
 * people, which are never negative. They may be followed by counters, which can have either sign.
 */
public interface OdeSystem {
    /**
     * The sparsity pattern of the Jacobian. A system that is too large to store its Jacobian must override the defaults
     * that call this.
     */
    Sparsity sparsity();

    /** The kind of code in which an integrator may take its steps. */
    default Backend backend() {
        return Backend.PLAIN;
    }

    /** The number of equations. */
    default int size() {
        return sparsity().size();
    }

    /** The number of leading components of y that are amounts. */
    default int amounts() {
        return size();
    }

    /** The number of leading components of y that f reads. Later components only accumulate. */
    default int read() {
        return size();
    }

    /**
     * Puts f(t, y) in {@code out}. A trial step can reach any state, so this must give NaN, and not throw, where f is
     * undefined.
     */
    void slope(double t, double[] y, double[] out);

    /** Generated code for a whole explicit step of the equations as they are at present, or null if there is none. */
    default @Nullable UnrolledStep unrolledStep() {
        return null;
    }

    /** The Taylor expansion of the equations as they are at present, or null if they have none. */
    default @Nullable SeriesExpansion expansion() {
        return null;
    }

    /** Whether a kink or a jump in f that depends on the state lies between two points of the solution. */
    default boolean changesBranch(double t, double[] y, double laterTime, double[] later) {
        return false;
    }

    /** Whether {@link #inspect} may refuse a state within a long step, although it accepts both ends. */
    default boolean needsCloseInspection() {
        return false;
    }

    /** Puts the entries of the Jacobian of f in {@code out}, in the order of {@link #sparsity}. */
    void jacobian(double t, double[] y, double[] out);

    /** Puts the product of the Jacobian at (t, y) and the vector {@code change} in {@code out}. */
    default void product(double t, double[] y, double[] change, double[] out) {
        double[] entries = new double[sparsity().entries()];
        jacobian(t, y, entries);
        Arrays.fill(out, 0);
        sparsity().addProduct(entries, change, out);
    }

    /**
     * Estimates the system's fastest rate of decay, which measures its stiffness. The default uses the Jacobian's most
     * negative diagonal entry.
     */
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

    /** Applies to y the instantaneous event that has the given {@link Timeline#mark}. */
    default void jump(int mark, double[] y) {}

    /**
     * The linearisation of {@link #jump} about the state y just before the event, as maps to apply to a perturbation in
     * order.
     */
    default List<Jump> jumpSlopes(int mark, double[] y) {
        return List.of();
    }

    /**
     * Checks a state that the solution really passes through, as opposed to a trial state, and throws if it is invalid.
     *
     * @return whether the check has changed the equations, so that the slope must be computed again
     */
    default boolean inspect(double t, double[] y) {
        return false;
    }

    /** Explains to the user why the integration cannot get past the given state. */
    default String diagnose(double t, double[] y) {
        return "the steps became too short";
    }

    /** Raises the scales against which errors are measured, for components that do not need full relative accuracy. */
    default void raiseScales(double[] scales) {}

    /**
     * The indices of the amounts, such as the infected, whose equations are linear while all of them are tiny. The
     * integrator rescales them together, so that they can fall below the range of a double and recover.
     */
    int[] linearWhenTiny();
}
