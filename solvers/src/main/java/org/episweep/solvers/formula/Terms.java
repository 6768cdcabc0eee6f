package org.episweep.solvers.formula;

import static org.episweep.solvers.formula.Operator.ADD;
import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.EXP;
import static org.episweep.solvers.formula.Operator.GREATER;
import static org.episweep.solvers.formula.Operator.IF;
import static org.episweep.solvers.formula.Operator.LOG;
import static org.episweep.solvers.formula.Operator.MULTIPLY;
import static org.episweep.solvers.formula.Operator.NEGATE;
import static org.episweep.solvers.formula.Operator.POWER;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Term.Kind;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/** Makes the terms of one model, each once, and folds what is known without any value. It is for one thread. */
public final class Terms {
    /** The most terms in a model, its derivatives included. */
    public static final int LIMIT = 300_000;

    private final Map<Term.Shape, Term> made = new HashMap<>();
    private final Location location;

    /** Passing the limit is an input error at this location. */
    public Terms(Location location) {
        this.location = location;
    }

    public Term constant(double value) {
        return make(Kind.CONSTANT, null, value, List.of());
    }

    public Term parameter(int index) {
        return make(Kind.PARAMETER, null, index, List.of());
    }

    public Term state(int index) {
        return make(Kind.STATE, null, index, List.of());
    }

    public Term time() {
        return make(Kind.TIME, null, 0, List.of());
    }

    /** The term of a formula, given those of its names and its seasonal functions. */
    public Term of(Formula formula, Function<Formula, Term> leaves) {
        if (formula instanceof Formula.Constant constant) {
            return constant(constant.value());
        }
        if (!(formula instanceof Formula.Apply apply)) {
            return leaves.apply(formula);
        }
        Term[] parts = new Term[apply.parts().size()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = of(apply.parts().get(i), leaves);
        }
        return withoutCancellation(apply(apply.operator(), parts));
    }

    public Term apply(Operator operator, Term... parts) {
        Term simpler = simplified(operator, parts);
        return simpler != null ? simpler : make(Kind.APPLY, operator, 0, List.of(parts));
    }

    /** The value after the last edge that the key has reached. The edges, which ascend, do not vary. */
    public Term table(Term key, List<Term> edges, List<Term> values) {
        if (values.stream().anyMatch(Term::varies)) {
            Term chosen = values.get(0);
            for (int i = 0; i < edges.size(); i++) {
                chosen = apply(IF, apply(Operator.LESS, key, edges.get(i)), chosen, values.get(i + 1));
            }
            return chosen;
        }
        List<Term> parts = new ArrayList<>(List.of(key));
        parts.addAll(edges);
        parts.addAll(values);
        return make(Kind.TABLE, null, 0, List.copyOf(parts));
    }

    /** A term like this one, made of other parts. */
    public Term withParts(Term term, List<Term> parts) {
        return switch (term.kind()) {
            case APPLY -> apply(term.operator(), parts.toArray(Term[]::new));
            case EXPM1, LOG1P -> nearZero(term.kind(), parts.get(0));
            case TABLE -> make(Kind.TABLE, null, 0, List.copyOf(parts));
            default -> term;
        };
    }

    /** As it is written, a force of infection such as 1 - exp(-k I) has no digits left when prevalence is 1e-16. */
    private Term withoutCancellation(Term term) {
        if (!term.readsState()) {
            return term;
        }
        if (term.is(LOG)) {
            return logarithm(term.part(0));
        }
        if (!term.is(SUBTRACT) || !(term.part(0).isConstant(1) || term.part(1).isConstant(1))) {
            return term;
        }
        boolean fromOne = term.part(0).isConstant(1);
        Term other = term.part(fromOne ? 1 : 0);
        if (!other.is(EXP) && !other.is(POWER)) {
            return term;
        }
        Term exponent = other.is(EXP) ? other.part(0) : apply(MULTIPLY, other.part(1), logarithm(other.part(0)));
        Term excess = nearZero(Kind.EXPM1, exponent);
        Term exact = fromOne ? apply(NEGATE, excess) : excess;
        return other.is(EXP) ? exact : apply(IF, apply(GREATER, other.part(0), constant(0.5)), exact, term);
    }

    private Term logarithm(Term x) {
        if (x.is(ADD) && (x.part(0).isConstant(1) || x.part(1).isConstant(1))) {
            return nearZero(Kind.LOG1P, x.part(x.part(0).isConstant(1) ? 1 : 0));
        }
        return x.is(SUBTRACT) && x.part(0).isConstant(1)
                ? nearZero(Kind.LOG1P, apply(NEGATE, x.part(1)))
                : apply(LOG, x);
    }

    private Term nearZero(Kind kind, Term x) {
        if (x.kind() == Kind.CONSTANT) {
            return constant(kind == Kind.EXPM1 ? FastMath.expm1(x.value()) : FastMath.log1p(x.value()));
        }
        return make(kind, null, 0, List.of(x));
    }

    private @Nullable Term simplified(Operator operator, Term[] parts) {
        Term a = parts[0];
        if (operator == IF) {
            if (a.kind() == Kind.CONSTANT) {
                return Double.isNaN(a.value()) ? a : parts[a.value() != 0 ? 1 : 2];
            }
            return parts[1].equals(parts[2]) ? parts[1] : null;
        }
        if (parts.length == 1) {
            return a.kind() == Kind.CONSTANT ? constant(operator.apply(a.value())) : null;
        }
        Term b = parts[1];
        if (a.kind() == Kind.CONSTANT && b.kind() == Kind.CONSTANT) {
            return constant(operator.apply(a.value(), b.value()));
        }
        if (operator.compareTo(DIVIDE) <= 0 && (isUndefined(a) || isUndefined(b))) {
            return constant(Double.NaN);
        }
        return switch (operator) {
            case ADD -> a.isConstant(0) ? b : b.isConstant(0) ? a : null;
            case SUBTRACT -> b.isConstant(0) ? a : a.isConstant(0) ? apply(NEGATE, b) : null;
            case MULTIPLY -> a.isConstant(0) || b.isConstant(1) ? a : b.isConstant(0) || a.isConstant(1) ? b : null;
            case DIVIDE -> a.isConstant(0) || b.isConstant(1) ? a : null;
            case POWER -> b.isConstant(1) ? a : null;
            default -> null;
        };
    }

    private static boolean isUndefined(Term term) {
        return term.kind() == Kind.CONSTANT && Double.isNaN(term.value());
    }

    private Term make(Kind kind, @Nullable Operator operator, double number, List<Term> parts) {
        if (made.size() >= LIMIT) {
            throw location.error("the model's formulas and their derivatives are past the limit of "
                    + Words.count(LIMIT) + " operations");
        }
        int id = made.size();
        return made.computeIfAbsent(new Term.Shape(kind, operator, number, parts), shape -> new Term(id, shape));
    }
}
