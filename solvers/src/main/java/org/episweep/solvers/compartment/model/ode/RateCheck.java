package org.episweep.solvers.compartment.model.ode;

import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.numerics.ode.Lanes;

/**
 * Checks the rates along a solution. Where they only add and multiply amounts and numbers that are not negative, one
 * state with every amount positive stands for all such states.
 */
final class RateCheck {
    private final Rates rates;
    private final boolean keepsSigns;
    private boolean passedWhenFull;

    RateCheck(Model model, Rates rates) {
        this.rates = rates;
        keepsSigns = model.derived().rateForm().keepsSigns() && !rates.readsNegativeNumbers();
    }

    void at(double time, double[] state) {
        boolean full = keepsSigns && Lanes.of(state.length).allReach(state, state.length, Double.MIN_VALUE);
        if (!(full && passedWhenFull)) {
            rates.at(time, state);
            passedWhenFull |= full;
        }
    }
}
