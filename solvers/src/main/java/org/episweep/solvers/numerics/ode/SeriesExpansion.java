package org.episweep.solvers.numerics.ode;

import org.episweep.solvers.numerics.ode.loops.StepLoops;

/** Computes the Taylor series of an {@link OdeSystem}'s solution through a given state. */
@FunctionalInterface
public interface SeriesExpansion {
    /** The highest power in a series. At our tolerances, lower orders take more steps and higher ones longer to compute. */
    int ORDER = StepLoops.DEGREE;

    /**
     * Puts in {@code out} the coefficient of ((t - time) / unit)^k for each component, first for k = 1 and last for k =
     * {@link #ORDER}.
     *
     * @param start the state, followed by the unit of time and by a time well inside the current piece of the timeline
     */
    void expand(double time, double[] start, double[] out);
}
