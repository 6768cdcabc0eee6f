package org.episweep.solvers.formula.terms;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.episweep.solvers.formula.Operator;

/** Builds the terms that show when a term with a jump or a kink switches from one smooth branch to another. */
public final class Branches {
    private Branches() {}

    /**
     * For a term that switches branch where one value crosses another, returns the difference of the two values. For
     * example, {@code min(a, b)} and {@code a < b} both give {@code a - b}. The result is empty for any other term.
     */
    public static Optional<Term> gap(Terms terms, Term term) {
        if (term.kind() != Term.Kind.APPLY) {
            return Optional.empty();
        }
        return switch (term.operator()) {
            case ABS -> Optional.of(term.part(0));
            case IF -> Optional.of(term.part(0)).filter(test -> !test.isTest() && test.varies());
            case MIN, MAX, LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL ->
                Optional.of(terms.apply(Operator.SUBTRACT, term.part(0), term.part(1)));
            case ADD,
                    SUBTRACT,
                    MULTIPLY,
                    DIVIDE,
                    POWER,
                    NEGATE,
                    AND,
                    OR,
                    NOT,
                    EXP,
                    LOG,
                    LOG10,
                    SQRT,
                    FLOOR,
                    ROUND,
                    MOD,
                    SIN,
                    COS,
                    TAN,
                    TANH -> Optional.empty();
        };
    }

    /**
     * For a term that jumps repeatedly (floor, round or mod), returns a whole-numbered term that changes at each jump.
     * The result is empty for any other term.
     */
    public static Optional<Term> stretch(Terms terms, Term term) {
        if (term.kind() != Term.Kind.APPLY) {
            return Optional.empty();
        }
        return switch (term.operator()) {
            case MOD ->
                Optional.of(terms.apply(Operator.FLOOR, terms.apply(Operator.DIVIDE, term.part(0), term.part(1))));
            case FLOOR, ROUND -> Optional.of(term);
            case ADD,
                    SUBTRACT,
                    MULTIPLY,
                    DIVIDE,
                    POWER,
                    NEGATE,
                    LESS,
                    AT_MOST,
                    GREATER,
                    AT_LEAST,
                    EQUAL,
                    UNEQUAL,
                    AND,
                    OR,
                    NOT,
                    IF,
                    EXP,
                    LOG,
                    LOG10,
                    SQRT,
                    ABS,
                    MIN,
                    MAX,
                    SIN,
                    COS,
                    TAN,
                    TANH -> Optional.empty();
        };
    }

    /**
     * For a term with a jump or a kink, returns a term whose value stays constant for as long as the branch stays the
     * same.
     */
    public static Optional<Term> side(Terms terms, Term term) {
        return term.isTest()
                ? Optional.of(term)
                : gap(terms, term)
                        .map(gap -> terms.apply(Operator.GREATER, gap, terms.constant(0)))
                        .or(() -> stretch(terms, term));
    }

    /**
     * Among the given terms and all their parts, finds those that can change continuously with time, as {@code sin(t)}
     * does. A term that changes only in jumps, such as {@code floor(t)}, is left out.
     */
    public static Set<Term> gliding(List<Term> roots) {
        Set<Term> gliding = new HashSet<>();
        for (Term term : Term.inOrder(roots)) {
            boolean passes = !term.jumps() || term.continuity() == Operator.Continuity.SAWTOOTH || term.readsState();
            if (term.kind() == Term.Kind.TIME
                    || (passes && term.parts().stream().anyMatch(gliding::contains))) {
                gliding.add(term);
            }
        }
        return gliding;
    }
}
