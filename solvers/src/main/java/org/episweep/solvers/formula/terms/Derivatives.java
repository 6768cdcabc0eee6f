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
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.hipparchus.util.FastMath;

/**
 * Differentiates terms with respect to the state variables, symbolically and in forward mode. A step function, such as
 * a comparison or {@code floor}, has the derivative 0 even at its jumps.
 */
public final class Derivatives {
    /** The value that stands for a variable just above zero. Its square does not underflow. */
    private static final double JUST_ABOVE_ZERO = 1e-100;

    private final Terms terms;
    private final List<Term> roots;
    private final List<Term> ordered;
    private final Term zero;
    private final Term one;

    /** Prepares to differentiate the terms {@code roots}. */
    public Derivatives(Terms terms, List<Term> roots) {
        this.terms = terms;
        this.roots = roots;
        ordered = Term.inOrder(roots).stream().filter(Term::readsState).toList();
        zero = terms.constant(0);
        one = terms.constant(1);
    }

    /**
     * Differentiates each root with respect to one array of state variables, such as I by age.
     *
     * <p>Each derivative is a sum of pieces, and the key of a piece is the set of axes along which it is diagonal. For
     * example, the derivative of {@code gamma * I} is diagonal in age, because each age group reads only its own I, so
     * one value for each group is enough. For each of the state's other axes, a piece has an extra
     * {@link Axis.Role#SOURCE} axis, as the derivative of {@code mix(contacts, I)} does.
     */
    public List<Map<Axes, Term>> by(Term state) {
        return propagate(Map.of(state, Map.of(state.axes(), one)));
    }

    /**
     * The directional derivative of each root: its rate of change when each given state array changes at the given
     * rate.
     */
    public List<Term> along(Map<Term, Term> speeds) {
        Map<Term, Map<Axes, Term>> seeds = new HashMap<>();
        speeds.forEach((state, speed) -> seeds.put(state, Map.of(Axes.NONE, speed)));
        return propagate(seeds).stream()
                .map(pieces -> pieces.getOrDefault(Axes.NONE, zero))
                .toList();
    }

    /**
     * Applies the chain rule to every term in turn, starting from the given derivatives of the state. Returns each
     * root's derivative in pieces, as {@link #by} describes.
     */
    private List<Map<Axes, Term>> propagate(Map<Term, Map<Axes, Term>> seeds) {
        Map<Term, Map<Axes, Term>> slopes = new HashMap<>(seeds);
        for (Term term : ordered) {
            if (term.parts().stream().anyMatch(slopes::containsKey)) {
                Map<Axes, Term> pieces = new LinkedHashMap<>();
                term.parts().stream()
                        .flatMap(part -> slopes.getOrDefault(part, Map.of()).keySet().stream())
                        .distinct()
                        .forEach(diagonalAxes -> {
                            Term slope = derivativePiece(
                                    term,
                                    diagonalAxes,
                                    part -> slopes.getOrDefault(part, Map.of()).getOrDefault(diagonalAxes, zero));
                            if (!slope.isConstant(0)) {
                                pieces.merge(diagonalAxes.without(term.along()), slope, terms::plus);
                            }
                        });
                slopes.put(term, pieces);
            }
        }
        return roots.stream().map(root -> slopes.getOrDefault(root, Map.of())).toList();
    }

    /**
     * One piece of the derivative of a term. A sum, gather or matrix product along a diagonal axis turns that axis into a
     * source axis.
     *
     * @param diagonalAxes the axes along which the piece is diagonal
     * @param slopes gives the corresponding piece of the derivative of each of the term's parts
     */
    private Term derivativePiece(Term term, Axes diagonalAxes, Function<Term, Term> slopes) {
        Term inner = slopes.apply(term.part(term.parts().size() - 1));
        if (term.kind() == Kind.GATHER) {
            for (Axis axis : term.along().only(diagonalAxes::has).all()) {
                inner = terms.where(
                        terms.apply(Operator.EQUAL, terms.position(axis), terms.position(axis.as(Axis.Role.SOURCE))),
                        inner);
            }
            return terms.gather(inner, term.selection());
        }
        if (term.along().all().stream().noneMatch(diagonalAxes::has)) {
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
            case MIX ->
                times(terms.swap(terms.matrixOf(term, term.part(0)), axis.as(Axis.Role.COLUMN), source), bySource);
            default -> throw new IllegalStateException("a rate has no " + term.kind());
        };
    }

    /**
     * Substitutes zero for the chosen state variables in each root. With {@code fromAbove}, comparisons and logical
     * operators see those variables as just above zero. The derivative of {@code if(I > 0, b * I, 0)} or {@code max(0,
     * b * I)} at I = 0 is then b.
     */
    public static List<Term> atZero(Terms terms, List<Term> roots, Predicate<Term> variables, boolean fromAbove) {
        Map<Term, Term> above = new HashMap<>();
        Map<Term, Term> at = new HashMap<>();
        List<Term> ordered = Term.inOrder(roots);
        List<Term> tests =
                ordered.stream().filter(term -> fromAbove && term.isTest()).toList();
        for (Term term : Term.inOrder(tests)) {
            above.put(term, substituted(terms, term, above, variables, JUST_ABOVE_ZERO));
        }
        for (Term term : ordered) {
            Term nudged = term.isTest() ? above.get(term) : null;
            at.put(term, nudged != null ? nudged : substituted(terms, term, at, variables, 0));
        }
        return roots.stream().map(at::get).toList();
    }

    /**
     * Rebuilds one term with a value in place of the chosen state variables, given its already rebuilt parts in
     * {@code done}.
     */
    private static Term substituted(
            Terms terms, Term term, Map<Term, Term> done, Predicate<Term> variables, double value) {
        if (term.kind() == Kind.STATE && variables.test(term)) {
            return terms.constant(value);
        }
        return term.readsState()
                ? terms.withParts(term, term.parts().stream().map(done::get).toList())
                : term;
    }

    /**
     * Differentiates an elementwise term by the rules of calculus, given the derivative of each
     * part.
     */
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
            case POWER ->
                terms.apply(ADD, times(powerDerivativeByBase(a, b), da), times(times(term, terms.apply(LOG, a)), db));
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

    /**
     * The derivative of base^exponent with respect to the base. The {@code if} makes it 0, and not 0 * 0^-1, for an
     * exponent of 0.
     */
    private Term powerDerivativeByBase(Term base, Term exponent) {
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
