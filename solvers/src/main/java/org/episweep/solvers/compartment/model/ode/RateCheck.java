package org.episweep.solvers.compartment.model.ode;

import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/**
 * Checks that the rates along a solution are neither negative nor undefined. If they only add and multiply counts and
 * numbers that are not negative, one check with every count positive serves for all such states.
 */
final class RateCheck {
    private final Rates rates;
    private final Backend backend;
    private final int cells;
    private final boolean keepsSigns;
    /** Whether the rates have passed at a state in which every count was positive. */
    private boolean passedWithAllPositive;

    RateCheck(BoundModel bound, Rates rates, boolean keepsSigns) {
        backend = bound.backend();
        cells = bound.model().size();
        this.rates = rates;
        this.keepsSigns = keepsSigns;
    }

    /** Fails if a rate is negative or undefined at this state. */
    void check(double time, double[] state) {
        boolean allPositive = keepsSigns && TieredStepLoops.of(backend, cells).allReach(state, cells, Double.MIN_VALUE);
        if (!(allPositive && passedWithAllPositive)) {
            rates.at(time, state);
            passedWithAllPositive |= allPositive;
        }
    }
}
