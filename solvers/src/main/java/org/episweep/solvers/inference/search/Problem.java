package org.episweep.solvers.inference.search;

import java.io.Serializable;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.numerics.random.ShiftedSobol;

/**
 * What one search is for.
 *
 * @param seed the seed of every evaluation, so that a stochastic objective is one fixed function
 */
record Problem(ParameterSpace space, Optimizer.Settings settings, long seed) implements Serializable {
    Tolerance tolerance() {
        return new Tolerance(settings.isLogLikelihood());
    }

    /** The positions on the unit cube from which starts are chosen. */
    ShiftedSobol candidates() {
        return new ShiftedSobol(space.size(), settings.startsSeed());
    }
}
