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
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The factory for one model's terms. It creates each distinct term only once (hash consing), folds constants and
 * applies identities such as x * 1 = x. It is not thread-safe.
 */
public final class Terms {
    /** The most terms that a model may have, including those of its derivatives. */
    public static final int LIMIT = 300_000;

    /** The most elements in one term. */
    private static final int MAX_ELEMENTS = 16_000_000;

    private final Map<Term.Shape, Term> existing = new HashMap<>();
    private final Location location;

    /** Creates a factory that reports a model that is too large as an input error at the given location. */
    public Terms(Location location) {
        this.location = location;
    }

    public Term constant(double value) {
        return make(Kind.CONSTANT, null, value, List.of());
    }

    /** The parameter whose elements start at index {@code first} of the vector of parameters. */
    public Term parameter(int first, Axes axes) {
        return make(Kind.PARAMETER, null, first, List.of(), axes, Axes.NONE);
    }

    /** The state variables whose elements start at index {@code first} of the state vector. */
    public Term state(int first, Axes axes) {
        return make(Kind.STATE, null, first, List.of(), axes, Axes.NONE);
    }

    /** The array 0, 1, 2 and so on along an axis. */
    public Term position(Axis axis) {
        return make(Kind.POSITION, null, 0, List.of(), Axes.of(axis), Axes.NONE);
    }

    /** The indicator array that is 1 at one position along an axis, and 0 elsewhere. */
    public Term isAt(Axis axis, int place) {
        return apply(Operator.EQUAL, position(axis), constant(place));
    }

    public Term time() {
        return make(Kind.TIME, null, 0, List.of());
    }

    /**
     * Applies an operator element by element. The result may be a simpler term, with fewer axes than the parts have.
     */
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

    /** The term {@code if(test, x, 0)}. */
    public Term where(Term test, Term x) {
        return apply(IF, test, x, constant(0));
    }

    /** The term {@code if(test, x, 0)}, for an x that is known to be from 0 to 1 wherever the test holds. */
    public Term fractionWhere(Term test, Term x) {
        return make(Kind.APPLY, IF, 1, List.of(test, x, constant(0)));
    }

    /** The quotient {@code part / whole}, except that 0 / 0 gives 0. */
    public Term share(Term part, Term whole) {
        boolean plain = part.isConstant(0) || (whole.kind() == Kind.CONSTANT && whole.value() != 0);
        return plain && !part.isConstant(0)
                ? apply(DIVIDE, part, whole)
                : plain ? part : make(Kind.APPLY, DIVIDE, 1, List.of(part, whole));
    }

    /** The array with the given axes whose elements, in storage order, are the given scalar terms. */
    public Term stack(Axes axes, List<Term> elements) {
        return make(Kind.STACK, null, 0, List.copyOf(elements), axes, Axes.NONE);
    }

    /**
     * Looks a key up in a table. The result is the value at the last of the ascending edges that the key has reached,
     * or {@code ahead} entries after that.
     */
    public Term lookUp(Term key, Term edges, Term values, int ahead) {
        return make(
                Kind.LOOK_UP,
                null,
                ahead,
                List.of(key, edges, values),
                values.axes().without(edges.axes()),
                edges.axes());
    }

    /** Broadcasts x along those of the given axes that it lacks. */
    public Term spread(Term x, Axes axes) {
        Axes all = x.axes().with(axes);
        return all.equals(x.axes()) ? x : make(Kind.SPREAD, null, 0, List.of(x), all, Axes.NONE);
    }

    /** Transposes x by exchanging two axes. If x has only one of the two, the other takes its place. */
    public Term swap(Term x, Axis one, Axis other) {
        if (x.isSparseMatrix() && x.axes().equals(Axes.of(one, other))) {
            return gather(x.part(0), Objects.requireNonNull(x.pattern()).transposed());
        }
        Axes swapped = new Axes(x.axes().all().stream()
                .map(axis -> axis.equals(one) ? other : axis.equals(other) ? one : axis)
                .toList());
        return x.axes().has(one) || x.axes().has(other)
                ? make(Kind.SWAP, null, 0, List.of(x), swapped, Axes.of(one, other))
                : x;
    }

    /** Picks elements of x along some of its axes, and lays them out along others. Any further axes of x stay. */
    public Term gather(Term x, Selection selection) {
        if (x.isConstant(0)) {
            return x;
        }
        Term whole = spread(x, selection.from());
        return make(new Term.Shape(
                Kind.GATHER,
                null,
                0,
                List.of(whole),
                whole.axes().without(selection.from()).with(selection.to()),
                selection.from(),
                selection));
    }

    /**
     * Sums x along the given axes. If x lacks one of them, x is constant along it, and is multiplied by the axis's
     * size.
     */
    public Term sum(Term x, Axes over) {
        if (x.isSparseMatrix() && over.equals(x.axes().only(axis -> axis.role() == Axis.Role.COLUMN))) {
            return mix(x, constant(1), x.axes().all().get(0));
        }
        Term total = x;
        for (Axis axis : over.all()) {
            total = total.axes().has(axis)
                    ? make(Kind.SUM, null, 0, List.of(total), total.axes().without(Axes.of(axis)), Axes.of(axis))
                    : times(total, constant(axis.size()));
        }
        return total;
    }

    /**
     * Moves each element of x to the next position along an axis. The first position becomes 0, and the last element is
     * dropped.
     */
    public Term shift(Term x, Axis axis) {
        return x.isConstant(0) ? x : makeAlongAxis(Kind.SHIFT, axis, List.of(spread(x, Axes.of(axis))));
    }

    /** The matrix product along an axis: at each position a, the sum over b of matrix[a, b] x[b]. */
    public Term mix(Term matrix, Term x, Axis axis) {
        if (matrix.isSparseMatrix() && !x.isConstant(0)) {
            Term items = spread(x, Axes.of(axis));
            return make(new Term.Shape(
                    Kind.MIX, null, 0, List.of(matrix.part(0), items), items.axes(), Axes.of(axis), matrix.pattern()));
        }
        return x.isConstant(0) || matrix.isConstant(0)
                ? constant(0)
                : makeAlongAxis(Kind.MIX, axis, List.of(asSquareMatrix(matrix, axis), spread(x, Axes.of(axis))));
    }

    /** The matrix that a product would have, if its part 0 were the given term. */
    Term matrixOf(Term product, Term stored) {
        SparsePattern pattern = product.pattern();
        return pattern == null ? stored : gather(stored, pattern);
    }

    /**
     * Changes a matrix entry by entry, in a way that leaves zeros as they are, so that a sparse matrix stays sparse.
     *
     * @param change is given the entries, and a function that lines up with them any array by the rows or by the columns
     */
    public Term mapEntries(Term matrix, BiFunction<Term, UnaryOperator<Term>, Term> change) {
        if (!matrix.isSparseMatrix()) {
            return change.apply(matrix, UnaryOperator.identity());
        }
        SparsePattern pattern = Objects.requireNonNull(matrix.pattern());
        return gather(
                change.apply(
                        matrix.part(0),
                        x -> x.axes().isEmpty()
                                ? x
                                : gather(x, pattern.along(x.axes().all().get(0)))),
                pattern);
    }

    /** The spectral radius of a square matrix over the given axis. */
    public Term radius(Term matrix, Axis axis) {
        requireWithinLimit(matrix.axes());
        return make(Kind.RADIUS, null, 0, List.of(asSquareMatrix(matrix, axis)), Axes.NONE, Axes.of(axis));
    }

    /**
     * Applies the same operation as {@code term} to other parts. The new parts may have fewer axes than the old ones.
     */
    public Term withParts(Term term, List<Term> parts) {
        if (parts.equals(term.parts())) {
            return term;
        }
        Term first = parts.get(0);
        List<Axis> along = term.along().all();
        return switch (term.kind()) {
            case APPLY ->
                term.isShare() ? share(first, parts.get(1)) : apply(term.operator(), parts.toArray(Term[]::new));
            case EXPM1, LOG1P -> expm1OrLog1p(term.kind(), first);
            case SPREAD -> first;
            case SWAP -> swap(first, along.get(0), along.get(1));
            case GATHER -> gather(first, term.selection());
            case SUM -> sum(first, term.along());
            case SHIFT -> shift(first, along.get(0));
            case MIX -> mix(matrixOf(term, first), parts.get(1), along.get(0));
            default -> make(term.kind(), null, term.shape().number(), parts, term.axes(), term.along());
        };
    }

    /** Broadcasts a term to a full square matrix over the given axis. */
    private Term asSquareMatrix(Term matrix, Axis axis) {
        return spread(matrix, Axes.of(axis, axis.as(Axis.Role.COLUMN)));
    }

    /** Creates a term that works along one axis and has the axes of its last part. */
    private Term makeAlongAxis(Kind kind, Axis axis, List<Term> parts) {
        return make(kind, null, 0, parts, parts.get(parts.size() - 1).axes(), Axes.of(axis));
    }

    /** Creates a term of the kind {@link Kind#EXPM1} or {@link Kind#LOG1P}, or its value if x is a constant. */
    Term expm1OrLog1p(Kind kind, Term x) {
        if (x.kind() == Kind.CONSTANT) {
            return constant(kind == Kind.EXPM1 ? FastMath.expm1(x.value()) : FastMath.log1p(x.value()));
        }
        return make(kind, null, 0, List.of(x));
    }

    /**
     * Folds constants and applies identities such as x + 0 = x and 0 * x = 0. Returns null if there is nothing to
     * simplify.
     */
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
        // An identity such as 0 * x = 0 must not hide an undefined constant.
        if (isUndefined(a) || isUndefined(b)) {
            return switch (operator) {
                case ADD, SUBTRACT, MULTIPLY, DIVIDE -> constant(Double.NaN);
                case POWER,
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
                        FLOOR,
                        ROUND,
                        MIN,
                        MAX,
                        MOD,
                        SIN,
                        COS,
                        TAN,
                        TANH -> null;
            };
        }
        return switch (operator) {
            case ADD -> a.isConstant(0) ? b : b.isConstant(0) ? a : null;
            case SUBTRACT -> b.isConstant(0) ? a : a.isConstant(0) ? apply(NEGATE, b) : null;
            case MULTIPLY -> a.isConstant(0) || b.isConstant(1) ? a : b.isConstant(0) || a.isConstant(1) ? b : null;
            case DIVIDE -> a.isConstant(0) || b.isConstant(1) ? a : null;
            case POWER -> b.isConstant(1) ? a : null;
            case NEGATE,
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
                    FLOOR,
                    ROUND,
                    MIN,
                    MAX,
                    MOD,
                    SIN,
                    COS,
                    TAN,
                    TANH -> null;
        };
    }

    private static boolean isUndefined(Term term) {
        return term.kind() == Kind.CONSTANT && Double.isNaN(term.value());
    }

    /** Finds or creates an elementwise term or a scalar leaf. Its axes are the union of the axes of its parts. */
    private Term make(Kind kind, @Nullable Operator operator, double number, List<Term> parts) {
        Axes axes = Axes.NONE;
        for (Term part : parts) {
            axes = axes.with(part.axes());
        }
        return make(kind, operator, number, parts, axes, Axes.NONE);
    }

    private Term make(Kind kind, @Nullable Operator operator, double number, List<Term> parts, Axes axes, Axes along) {
        return make(new Term.Shape(kind, operator, number, parts, axes, along, null));
    }

    /** Returns the existing term with this shape, or creates it. Throws an input error if the model is too large. */
    private Term make(Term.Shape shape) {

        if (existing.size() >= LIMIT) {
            throw location.error("the model's formulas and their derivatives are past the limit of "
                    + Words.count(LIMIT) + " operations");
        }
        if (!(shape.kind() == Kind.GATHER && shape.selection() instanceof SparsePattern)) {
            requireWithinLimit(shape.axes());
        }
        int id = existing.size();
        return existing.computeIfAbsent(shape, absent -> new Term(id, shape));
    }

    private void requireWithinLimit(Axes axes) {
        if (!axes.isEmpty() && axes.count() > MAX_ELEMENTS) {
            throw location.error("a value that varies by " + Words.list(axes.names()) + " is past the limit of "
                    + Words.count(MAX_ELEMENTS) + " elements");
        }
    }

    /** Replaces each part of a term, and spreads the result over the term's own axes, which the new parts may lack. */
    public Term mapParts(Term term, UnaryOperator<Term> replacement) {
        return spread(withParts(term, term.parts().stream().map(replacement).toList()), term.axes());
    }
}
