package org.episweep.solvers.formula.terms;

import static org.episweep.solvers.formula.Operator.ADD;
import static org.episweep.solvers.formula.Operator.COS;
import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.EXP;
import static org.episweep.solvers.formula.Operator.FLOOR;
import static org.episweep.solvers.formula.Operator.IF;
import static org.episweep.solvers.formula.Operator.LESS;
import static org.episweep.solvers.formula.Operator.LOG;
import static org.episweep.solvers.formula.Operator.MULTIPLY;
import static org.episweep.solvers.formula.Operator.NEGATE;
import static org.episweep.solvers.formula.Operator.POWER;
import static org.episweep.solvers.formula.Operator.SIN;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.hipparchus.util.FastMath;

/** The exact derivatives of some terms by the state variables. A jump counts for nothing. */
public final class Derivatives {
    /** Stands for a variable that is only just above zero. Its square is still a normal number. */
    private static final double JUST_ABOVE_ZERO = 1e-100;

    private final Terms terms;
    private final List<Term> roots;
    private final List<Term> ordered;
    private final Term zero;
    private final Term one;

    public Derivatives(Terms terms, List<Term> roots) {
        this.terms = terms;
        this.roots = roots;
        ordered = Term.inOrder(roots).stream().filter(Term::readsState).toList();
        zero = terms.constant(0);
        one = terms.constant(1);
    }

    /**
     * The derivative of each root by one part of the state, as a sum of pieces. A piece is keyed by its tied axes: it is
     * the derivative by the cell at the same place along those. Along the part's other axes it has a {@link
     * Axis.Role#SOURCE} axis of its own, so that a rate that reads only its own group stays as small as it is.
     */
    public List<Map<Axes, Term>> by(Term state) {
        return carry(Map.of(state, Map.of(state.axes(), one)));
    }

    /** How fast each root changes while these parts of the state change at these speeds. */
    public List<Term> along(Map<Term, Term> speeds) {
        Map<Term, Map<Axes, Term>> seeds = new HashMap<>();
        speeds.forEach((state, speed) -> seeds.put(state, Map.of(Axes.NONE, speed)));
        return carry(seeds).stream()
                .map(pieces -> pieces.getOrDefault(Axes.NONE, zero))
                .toList();
    }

    private List<Map<Axes, Term>> carry(Map<Term, Map<Axes, Term>> seeds) {
        Map<Term, Map<Axes, Term>> slopes = new HashMap<>(seeds);
        for (Term term : ordered) {
            if (term.parts().stream().anyMatch(slopes::containsKey)) {
                Map<Axes, Term> pieces = new LinkedHashMap<>();
                term.parts().stream()
                        .flatMap(part -> slopes.getOrDefault(part, Map.of()).keySet().stream())
                        .distinct()
                        .forEach(tied -> {
                            Term slope = slope(
                                    term,
                                    tied,
                                    part -> slopes.getOrDefault(part, Map.of()).getOrDefault(tied, zero));
                            if (!slope.isConstant(0)) {
                                pieces.merge(tied.without(term.along()), slope, terms::plus);
                            }
                        });
                slopes.put(term, pieces);
            }
        }
        return roots.stream().map(root -> slopes.getOrDefault(root, Map.of())).toList();
    }

    private Term slope(Term term, Axes tied, Function<Term, Term> slopes) {
        Term inner = slopes.apply(term.part(term.parts().size() - 1));
        if (term.along().all().stream().noneMatch(tied::has)) {
            return switch (term.kind()) {
                case SUM, SHIFT, SWAP, SPREAD -> terms.withParts(term, List.of(inner));
                case MIX -> terms.withParts(term, List.of(term.part(0), inner));
                default -> elementwise(term, slopes);
            };
        }
        Axis axis = term.along().all().get(0);
        Axis source = axis.as(Axis.Role.SOURCE);
        Term bySource = terms.swap(inner, axis, source);
        return switch (term.kind()) {
            case SUM -> bySource;
            case MIX -> times(terms.swap(term.part(0), axis.as(Axis.Role.COLUMN), source), bySource);
            default -> throw new IllegalStateException("a rate has no " + term.kind());
        };
    }

    /**
     * The terms where some variables are zero. With {@code fromAbove}, tests see those variables just above zero, so
     * that the derivative of {@code if(I > 0, b * I, 0)} or {@code max(0, b * I)} is b.
     */
    public static List<Term> atZero(Terms terms, List<Term> roots, Predicate<Term> variables, boolean fromAbove) {
        Map<Term, Term> above = new HashMap<>();
        Map<Term, Term> at = new HashMap<>();
        List<Term> ordered = Term.inOrder(roots);
        List<Term> tests =
                ordered.stream().filter(term -> fromAbove && term.isTest()).toList();
        for (Term term : Term.inOrder(tests)) {
            above.put(term, replaced(terms, term, above, variables, JUST_ABOVE_ZERO));
        }
        for (Term term : ordered) {
            Term nudged = term.isTest() ? above.get(term) : null;
            at.put(term, nudged != null ? nudged : replaced(terms, term, at, variables, 0));
        }
        return roots.stream().map(at::get).toList();
    }

    private static Term replaced(
            Terms terms, Term term, Map<Term, Term> done, Predicate<Term> variables, double value) {
        if (term.kind() == Kind.STATE && variables.test(term)) {
            return terms.constant(value);
        }
        return term.readsState()
                ? terms.withParts(term, term.parts().stream().map(done::get).toList())
                : term;
    }

    private Term elementwise(Term term, Function<Term, Term> slopes) {
        Term a = term.part(0);
        Term da = slopes.apply(a);
        if (term.kind() != Kind.APPLY) {
            return switch (term.kind()) {
                case EXPM1 -> times(terms.apply(EXP, a), da);
                case LOG1P -> over(da, terms.apply(ADD, one, a));
                default -> zero;
            };
        }
        Term b = term.part(Math.min(1, term.parts().size() - 1));
        Term db = slopes.apply(b);
        return switch (term.operator()) {
            case ADD, SUBTRACT -> terms.apply(term.operator(), da, db);
            case MULTIPLY -> terms.apply(ADD, times(da, b), times(a, db));
            case DIVIDE -> terms.withParts(term, List.of(terms.apply(SUBTRACT, da, times(term, db)), b));
            case POWER -> terms.apply(ADD, times(byBase(a, b), da), times(times(term, terms.apply(LOG, a)), db));
            case NEGATE -> terms.apply(NEGATE, da);
            case IF -> terms.apply(IF, a, db, slopes.apply(term.part(2)));
            case EXP -> times(term, da);
            case LOG -> over(da, a);
            case LOG10 -> over(da, times(a, terms.constant(FastMath.log(10))));
            case SQRT -> over(da, times(terms.constant(2), term));
            case ABS -> terms.apply(IF, terms.apply(LESS, a, zero), terms.apply(NEGATE, da), da);
            case MIN -> terms.apply(IF, terms.apply(LESS, a, b), da, db);
            case MAX -> terms.apply(IF, terms.apply(LESS, a, b), db, da);
            case MOD -> terms.apply(SUBTRACT, da, times(terms.apply(FLOOR, over(a, b)), db));
            case SIN -> times(terms.apply(COS, a), da);
            case COS -> terms.apply(NEGATE, times(terms.apply(SIN, a), da));
            case TAN -> times(terms.apply(ADD, one, times(term, term)), da);
            case TANH -> times(terms.apply(SUBTRACT, one, times(term, term)), da);
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, AND, OR, NOT, FLOOR, ROUND -> zero;
        };
    }

    /** The test keeps 0 * 0^-1 out of the derivative of x^0. */
    private Term byBase(Term base, Term exponent) {
        Term lower = terms.apply(POWER, base, terms.apply(SUBTRACT, exponent, one));
        return terms.apply(IF, exponent, times(exponent, lower), zero);
    }

    private Term times(Term a, Term b) {
        return a.isConstant(0) || b.isConstant(0) ? zero : terms.apply(MULTIPLY, a, b);
    }

    private Term over(Term a, Term b) {
        return terms.apply(DIVIDE, a, b);
    }
}
