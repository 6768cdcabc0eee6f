package org.episweep.solvers.formula.terms;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.episweep.solvers.formula.Operator;

/** Where terms jump or bend. */
public final class Branches {
    private Branches() {}

    /** For a term that jumps or bends where one value crosses another, their difference. */
    public static Optional<Term> gap(Terms terms, Term term) {
        if (term.is(Operator.ABS)
                || (term.is(Operator.IF)
                        && !term.part(0).isTest()
                        && term.part(0).varies())) {
            return Optional.of(term.part(0));
        }
        boolean compares = term.is(Operator.MIN)
                || term.is(Operator.MAX)
                || (term.isTest() && term.operator().isComparison());
        return compares ? Optional.of(terms.apply(Operator.SUBTRACT, term.part(0), term.part(1))) : Optional.empty();
    }

    /** For a term that jumps again and again, the number of the stretch that it is in. */
    public static Optional<Term> stretch(Terms terms, Term term) {
        return term.is(Operator.MOD)
                ? Optional.of(terms.apply(Operator.FLOOR, terms.apply(Operator.DIVIDE, term.part(0), term.part(1))))
                : Optional.of(term).filter(each -> each.is(Operator.FLOOR) || each.is(Operator.ROUND));
    }

    /** For a term of either kind, a value that stays the same while it is smooth. */
    public static Optional<Term> side(Terms terms, Term term) {
        return term.isTest()
                ? Optional.of(term)
                : gap(terms, term)
                        .map(gap -> terms.apply(Operator.GREATER, gap, terms.constant(0)))
                        .or(() -> stretch(terms, term));
    }

    /** Those of these terms and their parts that move smoothly with time, and not only in jumps. */
    public static Set<Term> gliding(List<Term> roots) {
        Set<Term> gliding = new HashSet<>();
        for (Term term : Term.inOrder(roots)) {
            boolean passes = !term.jumps() || term.is(Operator.MOD) || term.readsState();
            if (term.kind() == Term.Kind.TIME
                    || (passes && term.parts().stream().anyMatch(gliding::contains))) {
                gliding.add(term);
            }
        }
        return gliding;
    }
}
