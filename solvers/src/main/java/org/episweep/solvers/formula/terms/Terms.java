package org.episweep.solvers.formula.terms;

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

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/** Makes the terms of one model, each once, and folds what is known without any value. It is for one thread. */
public final class Terms {
    /** The most terms in a model, its derivatives included. */
    public static final int LIMIT = 300_000;

    /** The most elements in one term. */
    private static final int MAX_ELEMENTS = 16_000_000;

    private final Map<Term.Shape, Term> made = new HashMap<>();
    private final Location location;

    /** Passing the limit is an input error at this location. */
    public Terms(Location location) {
        this.location = location;
    }

    public Term constant(double value) {
        return make(Kind.CONSTANT, null, value, List.of());
    }

    public Term parameter(int first, Axes axes) {
        return make(Kind.PARAMETER, null, first, List.of(), axes, Axes.NONE);
    }

    public Term state(int first, Axes axes) {
        return make(Kind.STATE, null, first, List.of(), axes, Axes.NONE);
    }

    public Term position(Axis axis) {
        return make(Kind.POSITION, null, 0, List.of(), Axes.of(axis), Axes.NONE);
    }

    /** 1 at this place along an axis, and 0 elsewhere. */
    public Term isAt(Axis axis, int place) {
        return apply(Operator.EQUAL, position(axis), constant(place));
    }

    public Term time() {
        return make(Kind.TIME, null, 0, List.of());
    }

    public Term apply(Operator operator, Term... parts) {
        Term simpler = simplified(operator, parts);
        return simpler != null ? simpler : make(Kind.APPLY, operator, 0, List.of(parts));
    }

    public Term times(Term a, Term b) {
        return apply(MULTIPLY, a, b);
    }

    public Term plus(Term a, Term b) {
        return apply(ADD, a, b);
    }

    /** x where the test holds, and 0 elsewhere. */
    public Term where(Term test, Term x) {
        return apply(IF, test, x, constant(0));
    }

    /** The quotient, which is 0 for 0 / 0. */
    public Term share(Term part, Term whole) {
        boolean plain = part.isConstant(0) || (whole.kind() == Kind.CONSTANT && whole.value() != 0);
        return plain && !part.isConstant(0)
                ? apply(DIVIDE, part, whole)
                : plain ? part : make(Kind.APPLY, DIVIDE, 1, List.of(part, whole));
    }

    public Term stack(Axes axes, List<Term> elements) {
        return make(Kind.STACK, null, 0, List.copyOf(elements), axes, Axes.NONE);
    }

    /** The value at the last of the ascending edges that the key has reached, or at so many edges after that. */
    public Term lookUp(Term key, Term edges, Term values, int ahead) {
        return make(
                Kind.LOOK_UP,
                null,
                ahead,
                List.of(key, edges, values),
                values.axes().without(edges.axes()),
                edges.axes());
    }

    public Term spread(Term x, Axes axes) {
        Axes all = x.axes().with(axes);
        return all.equals(x.axes()) ? x : make(Kind.SPREAD, null, 0, List.of(x), all, Axes.NONE);
    }

    public Term swap(Term x, Axis one, Axis other) {
        Axes swapped = new Axes(x.axes().all().stream()
                .map(axis -> axis.equals(one) ? other : axis.equals(other) ? one : axis)
                .toList());
        return x.axes().has(one) || x.axes().has(other)
                ? make(Kind.SWAP, null, 0, List.of(x), swapped, Axes.of(one, other))
                : x;
    }

    /** The total along these axes. Along one that the term lacks, its elements are all alike. */
    public Term sum(Term x, Axes over) {
        Term total = x;
        for (Axis axis : over.all()) {
            total = total.axes().has(axis)
                    ? make(Kind.SUM, null, 0, List.of(total), total.axes().without(Axes.of(axis)), Axes.of(axis))
                    : times(total, constant(axis.size()));
        }
        return total;
    }

    public Term shift(Term x, Axis axis) {
        return x.isConstant(0) ? x : along(Kind.SHIFT, axis, List.of(spread(x, Axes.of(axis))));
    }

    /** For each place a along the axis, the sum over b of matrix[a, b] x[b]. */
    public Term mix(Term matrix, Term x, Axis axis) {
        return x.isConstant(0) || matrix.isConstant(0)
                ? constant(0)
                : along(Kind.MIX, axis, List.of(square(matrix, axis), spread(x, Axes.of(axis))));
    }

    public Term radius(Term matrix, Axis axis) {
        return make(Kind.RADIUS, null, 0, List.of(square(matrix, axis)), Axes.NONE, Axes.of(axis));
    }

    /** A term like this one, made of other parts, which may have lost axes. */
    public Term withParts(Term term, List<Term> parts) {
        if (parts.equals(term.parts())) {
            return term;
        }
        Term first = parts.get(0);
        List<Axis> along = term.along().all();
        return switch (term.kind()) {
            case APPLY ->
                term.isShare() ? share(first, parts.get(1)) : apply(term.operator(), parts.toArray(Term[]::new));
            case EXPM1, LOG1P -> nearZero(term.kind(), first);
            case SPREAD -> first;
            case SWAP -> swap(first, along.get(0), along.get(1));
            case SUM -> sum(first, term.along());
            case SHIFT -> shift(first, along.get(0));
            case MIX -> mix(first, parts.get(1), along.get(0));
            default -> make(term.kind(), null, term.shape().number(), parts, term.axes(), term.along());
        };
    }

    private Term square(Term matrix, Axis axis) {
        return spread(matrix, Axes.of(axis, axis.as(Axis.Role.COLUMN)));
    }

    private Term along(Kind kind, Axis axis, List<Term> parts) {
        return make(kind, null, 0, parts, parts.get(parts.size() - 1).axes(), Axes.of(axis));
    }

    /** As it is written, a force of infection such as 1 - exp(-k I) has no digits left when prevalence is 1e-16. */
    public Term withoutCancellation(Term term) {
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
        Axes axes = Axes.NONE;
        for (Term part : parts) {
            axes = axes.with(part.axes());
        }
        return make(kind, operator, number, parts, axes, Axes.NONE);
    }

    private Term make(Kind kind, @Nullable Operator operator, double number, List<Term> parts, Axes axes, Axes along) {
        if (made.size() >= LIMIT) {
            throw location.error("the model's formulas and their derivatives are past the limit of "
                    + Words.count(LIMIT) + " operations");
        }
        if (!axes.isEmpty() && axes.count() > MAX_ELEMENTS) {
            throw location.error("a value that varies by " + Words.list(axes.names()) + " is past the limit of "
                    + Words.count(MAX_ELEMENTS) + " elements");
        }
        int id = made.size();
        return made.computeIfAbsent(
                new Term.Shape(kind, operator, number, parts, axes, along), shape -> new Term(id, shape));
    }
}
