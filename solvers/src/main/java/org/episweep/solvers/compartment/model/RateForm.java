package org.episweep.solvers.compartment.model;

import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;

/**
 * What the operators in a model's rates show about them, whatever the parameters are.
 *
 * @param mayDrain whether a flow could keep its size as its compartment empties, which takes a jump that depends on the
 *     state or a division by the state
 * @param keepsSigns whether the rates only add and multiply the counts, and divide them by what does not vary
 */
public record RateForm(boolean mayDrain, boolean keepsSigns) {
    static RateForm of(Model model) {
        Program rates = model.channels().rates();
        return new RateForm(
                Term.inOrder(rates.outputs()).stream()
                        .anyMatch(term -> (term.jumps() && term.readsState())
                                || (term.is(Operator.DIVIDE) && term.part(1).readsState())),
                rates.varying().stream().allMatch(RateForm::addsOrMultiplies));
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
