package org.episweep.solvers.compartment.model;

import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.numerics.ode.Lanes;

/**
 * Checks the rates along a solution. Where they only add and multiply amounts and numbers that are not negative, one
 * state with every amount positive stands for all such states.
 */
final class RateCheck {
    private final Rates rates;
    private final boolean keepsSigns;
    private boolean passedWhenFull;

    private record Form(boolean addsAndMultiplies) {}

    RateCheck(Model model, Rates rates) {
        this.rates = rates;
        keepsSigns = model.derived(
                                Form.class,
                                (same, terms) -> new Form(model.channels().rates().varying().stream()
                                        .allMatch(RateCheck::addsOrMultiplies)))
                        .addsAndMultiplies()
                && !rates.readsNegativeNumbers();
    }

    void at(double time, double[] state) {
        boolean full = keepsSigns && Lanes.of(state.length).allReach(state, state.length, Double.MIN_VALUE);
        if (!(full && passedWhenFull)) {
            rates.at(time, state);
            passedWhenFull |= full;
        }
    }

    private static boolean addsOrMultiplies(Term term) {
        return switch (term.kind()) {
            case STATE, SPREAD, SWAP, SUM, SHIFT, MIX -> true;
            default ->
                term.is(Operator.ADD)
                        || term.is(Operator.MULTIPLY)
                        || (term.is(Operator.DIVIDE) && !term.part(1).varies());
        };
    }
}
