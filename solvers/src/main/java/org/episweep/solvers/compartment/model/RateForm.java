package org.episweep.solvers.compartment.model;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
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
 * @param keepsSigns whether the rates only add, multiply, divide and choose among counts, tests, fixed numbers and factors
 * @param factors the parts of the rates that vary with the time or the switches alone, and that might be negative, such as
 *     {@code 1 + amplitude * cos(t)}
 */
public record RateForm(boolean mayDrain, boolean keepsSigns, Program factors) {
    /** The operators that a factor may have. Interval arithmetic would not show where the others are undefined. */
    private static final Set<Operator> IN_FACTORS =
            EnumSet.complementOf(EnumSet.of(Operator.POWER, Operator.LOG, Operator.LOG10, Operator.SQRT, Operator.TAN));

    static RateForm of(Model model) {
        Program rates = model.channels().rates();
        Set<Term> nonNegative = new HashSet<>();
        Set<Term> possibleFactors = new HashSet<>();
        Set<Term> factors = new LinkedHashSet<>();
        Predicate<Term> isKnown = term -> !term.varies() || nonNegative.contains(term);
        for (Term term : rates.varying()) {
            List<Term> values = term.is(Operator.IF) ? term.parts().subList(1, 3) : term.parts();
            if (mayBeInFactor(model, term)
                    && term.parts().stream().allMatch(part -> !part.varies() || possibleFactors.contains(part))) {
                possibleFactors.add(term);
            }
            if (term.isTest()
                    || term.kind() == Term.Kind.LOOK_UP
                    || (preservesSign(term) && values.stream().allMatch(isKnown))) {
                nonNegative.add(term);
            } else if (preservesSign(term)
                    && !possibleFactors.contains(term)
                    && values.stream().allMatch(isKnown.or(possibleFactors::contains))) {
                nonNegative.add(term);
                values.stream().filter(isKnown.negate()).forEach(factors::add);
            }
        }
        return new RateForm(
                rates.varying().stream()
                        .anyMatch(term -> (term.jumps() && term.readsState())
                                || (term.is(Operator.DIVIDE) && term.part(1).readsState())),
                rates.outputs().stream().allMatch(isKnown),
                new Program(List.copyOf(factors)));
    }

    /** Whether a term is at least 0 whenever the values that it combines or chooses among are. */
    private static boolean preservesSign(Term term) {
        return switch (term.kind()) {
            case STATE, SPREAD, SWAP, GATHER, SUM, SHIFT, MIX -> true;
            default ->
                Stream.of(Operator.ADD, Operator.MULTIPLY, Operator.DIVIDE, Operator.IF)
                        .anyMatch(term::is);
        };
    }

    private static boolean mayBeInFactor(Model model, Term term) {
        return switch (term.kind()) {
            case STATE -> model.isSwitch(term.index());
            case APPLY -> IN_FACTORS.contains(term.operator());
            default -> term.kind() != Term.Kind.LOG1P;
        };
    }
}
