package org.episweep.solvers.formula.terms;

import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.FLOOR;
import static org.episweep.solvers.formula.Operator.IF;
import static org.episweep.solvers.formula.Operator.LESS;
import static org.episweep.solvers.formula.Operator.NEGATE;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.episweep.solvers.formula.Operator;

/**
 * Rewrites terms for one piece of a timeline, within which nothing that depends on time alone changes its branch. Every such
 * branch is then chosen at one fixed time in the piece. For example, {@code min(t, 10)} becomes {@code if(inside < 10, t,
 * 10)}, which is smooth in t.
 */
final class SingleBranch {
    private final Terms terms;
    /** Each term that depends on time alone, at the fixed time. */
    private final Map<Term, Term> atFixedTime = new HashMap<>();

    private final Map<Term, Term> rewritten = new HashMap<>();

    private SingleBranch(Terms terms) {
        this.terms = terms;
    }

    /**
     * Returns the rewritten roots. Branches that depend on the state are left as they are.
     *
     * @param inside the term for the fixed time
     */
    static List<Term> of(Terms terms, List<Term> roots, Term inside) {
        SingleBranch branch = new SingleBranch(terms);
        branch.atFixedTime.put(terms.time(), inside);
        for (Term term : Term.inOrder(roots)) {
            if (term.readsTime() && term.kind() != Term.Kind.TIME) {
                if (!term.readsState()) {
                    branch.atFixedTime.put(term, terms.mapParts(term, branch::fixed));
                }
                branch.rewritten.put(term, terms.spread(branch.rewrite(term), term.axes()));
            }
        }
        return roots.stream().map(branch::smooth).toList();
    }

    private Term rewrite(Term term) {
        Term a = term.part(0);
        Term b = term.part(Math.min(1, term.parts().size() - 1));
        if (term.is(IF) && !a.readsState()) {
            return terms.apply(IF, fixed(a), smooth(b), smooth(term.part(2)));
        }
        if (term.readsState() || term.continuity() == Operator.Continuity.SMOOTH) {
            return terms.mapParts(term, this::smooth);
        }
        if (term.continuity() == Operator.Continuity.STEPWISE) {
            return fixed(term);
        }
        return switch (term.operator()) {
            case ABS -> ifLess(a, terms.constant(0), terms.apply(NEGATE, smooth(a)), smooth(a));
            case MIN -> ifLess(a, b, smooth(a), smooth(b));
            case MAX -> ifLess(a, b, smooth(b), smooth(a));
            case MOD ->
                terms.apply(
                        SUBTRACT,
                        smooth(a),
                        terms.times(terms.apply(FLOOR, terms.apply(DIVIDE, fixed(a), fixed(b))), smooth(b)));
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
                    FLOOR,
                    ROUND,
                    SIN,
                    COS,
                    TAN,
                    TANH -> terms.mapParts(term, this::smooth);
        };
    }

    /** Chooses between two terms by whether a is less than b at the fixed time. */
    private Term ifLess(Term a, Term b, Term yes, Term no) {
        return terms.apply(IF, terms.apply(LESS, fixed(a), fixed(b)), yes, no);
    }

    private Term fixed(Term term) {
        return atFixedTime.getOrDefault(term, term);
    }

    private Term smooth(Term term) {
        return rewritten.getOrDefault(term, term);
    }
}
