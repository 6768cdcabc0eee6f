package org.episweep.solvers.compartment.model;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;

/**
 * What the operators in a model's rates show about them, whatever the parameters are.
 *
 * @param mayDrain whether a flow could keep its size as its compartment empties, which takes a jump that depends on the
 *     state or a division by the state
 * @param keepsSigns whether the rates only add, multiply, divide and choose among the counts, tests and numbers that do not vary
 */
public record RateForm(boolean mayDrain, boolean keepsSigns) {
    static RateForm of(Model model) {
        Program rates = model.channels().rates();
        return new RateForm(
                Term.inOrder(rates.outputs()).stream()
                        .anyMatch(term -> (term.jumps() && term.readsState())
                                || (term.is(Operator.DIVIDE) && term.part(1).readsState())),
                keepsSigns(rates));
    }

    private static boolean keepsSigns(Program rates) {
        Set<Term> kept = new HashSet<>();
        Predicate<Term> keeps = term -> !term.varies() || kept.contains(term);
        for (Term term : rates.varying()) {
            if (term.isTest()
                    || term.kind() == Term.Kind.LOOK_UP
                    || (preservesSign(term)
                            && term.parts().stream()
                                    .skip(term.is(Operator.IF) ? 1 : 0)
                                    .allMatch(keeps))) {
                kept.add(term);
            }
        }
        return rates.outputs().stream().allMatch(keeps);
    }

    /** Whether a term is at least 0 whenever the values that it combines or chooses among are. */
    private static boolean preservesSign(Term term) {
        return switch (term.kind()) {
            case STATE, SPREAD, SWAP, SUM, SHIFT, MIX -> true;
            default ->
                Stream.of(Operator.ADD, Operator.MULTIPLY, Operator.DIVIDE, Operator.IF)
                        .anyMatch(term::is);
        };
    }
}
