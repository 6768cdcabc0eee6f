package org.episweep.solvers.formula.terms;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.Operator.Continuity;
import org.jspecify.annotations.Nullable;

/**
 * A node in the expression graph of a model's formulas, with names resolved. Its value is a scalar, or an array with
 * one element for each combination of positions along its axes.
 *
 * <p>{@link Terms} creates each distinct term only once. Equal terms are therefore the same object, and definitions
 * that build on each other stay as small as they were written.
 */
public final class Term {
    static final int READS_PARAMETER = 1;
    static final int READS_TIME = 2;
    static final int READS_STATE = 4;

    /** The operation that a term performs on its parts. */
    public enum Kind {
        CONSTANT,
        PARAMETER,
        TIME,
        STATE,
        /** An {@link Operator} applied to the parts, element by element. */
        APPLY,
        /** exp(x) - 1, computed without cancellation when x is small. */
        EXPM1,
        /** log(1 + x), computed without cancellation when x is small. */
        LOG1P,
        /**
         * A look-up in a table, whose parts are a key, ascending edges and values. The result is the value at the last
         * edge that the key has reached, or at the next edge if {@link #index} is 1. A key below every edge gives the
         * first value.
         */
        LOOK_UP,
        /** An array with one axis, whose elements are 0, 1, 2 and so on. */
        POSITION,
        /** An array whose elements are the parts, which must not vary. */
        STACK,
        /** The part, broadcast along further axes. */
        SPREAD,
        /** The part, transposed by exchanging the two axes of {@link #along}. */
        SWAP,
        /** The elements of the part that a {@link Selection} picks, along new axes in place of those of {@link #along}. */
        GATHER,
        /** The sum of the part along one axis. */
        SUM,
        /** The part, shifted by one position along an axis, with 0 in the first position. */
        SHIFT,
        /**
         * The product of a matrix (part 0) and an array (part 1) along one axis. The matrix may read the state only through tests.
         */
        MIX,
        /** The spectral radius of a matrix. */
        RADIUS
    }

    /**
     * Everything that distinguishes one term from another, which is the key by which {@link Terms} finds an existing
     * term.
     *
     * @param number a constant's value, the {@link #index} of a parameter, state or look-up, or 1 to mark
     *     {@link #isShare} and {@link #isFraction} */
    record Shape(
            Kind kind,
            @Nullable Operator operator,
            double number,
            List<Term> parts,
            Axes axes,
            Axes along,
            @Nullable Selection selection) {}

    /** The order of creation, so a term's id is greater than the ids of its parts. */
    private final int id;

    private final Shape shape;
    private final int reads;

    Term(int id, Shape shape) {
        this.id = id;
        this.shape = shape;
        int all = switch (shape.kind()) {
            case PARAMETER -> READS_PARAMETER;
            case TIME -> READS_TIME;
            case STATE -> READS_STATE;
            default -> 0;
        };
        for (Term part : shape.parts()) {
            all |= part.reads;
        }
        reads = all;
    }

    /**
     * The given terms and all that they are made of, each after its parts. It avoids recursion, because terms can nest
     * deeply.
     */
    public static List<Term> inOrder(Collection<Term> roots) {
        Set<Term> seen = new HashSet<>(roots);
        Deque<Term> open = new ArrayDeque<>(seen);
        while (!open.isEmpty()) {
            open.pop().parts().stream().filter(seen::add).forEach(open::push);
        }
        List<Term> ordered = new ArrayList<>(seen);
        ordered.sort(Comparator.comparingInt(term -> term.id));
        return ordered;
    }

    public Kind kind() {
        return shape.kind();
    }

    /** The operator of a term of the kind {@link Kind#APPLY}. No other kind has one. */
    public Operator operator() {
        return Objects.requireNonNull(shape.operator());
    }

    /** Whether this term applies the given operator. */
    public boolean is(Operator wanted) {
        return shape.operator() == wanted;
    }

    public boolean isConstant(double wanted) {
        return kind() == Kind.CONSTANT && shape.number() == wanted;
    }

    /** Whether every element is the constant 0. */
    public boolean isZero() {
        return (kind() == Kind.SPREAD ? part(0) : this).isConstant(0);
    }

    public Axes axes() {
        return shape.axes();
    }

    /** The axis along which this term sums, shifts, multiplies or looks up, or the two axes that it swaps. */
    public Axes along() {
        return shape.along();
    }

    /** Which elements a term of the kind {@link Kind#GATHER} picks. */
    Selection selection() {
        return Objects.requireNonNull(shape.selection());
    }

    /** The pattern of a sparse matrix, or of a product with one. Part 0 of either holds only the pattern's entries. Otherwise null. */
    public @Nullable SparsePattern pattern() {
        return shape.selection() instanceof SparsePattern pattern ? pattern : null;
    }

    /** Whether this term is a sparse matrix. A product with it reads only its entries, and any other use lays it out whole. */
    public boolean isSparseMatrix() {
        return kind() == Kind.GATHER && pattern() != null;
    }

    /** Whether this term is a division in which 0 / 0 gives 0, as for the infected share of an empty group. */
    public boolean isShare() {
        return is(Operator.DIVIDE) && shape.number() == 1;
    }

    /** Whether this term is an {@code if} whose value is known to be from 0 to 1, which interval arithmetic cannot see. */
    public boolean isFraction() {
        return is(Operator.IF) && shape.number() == 1;
    }

    /** Whether each element of this term is computed from one corresponding element of each part. */
    public boolean isElementwise() {
        return switch (kind()) {
            case APPLY, EXPM1, LOG1P, SPREAD, SWAP -> true;
            default -> false;
        };
    }

    /** How far the corresponding element of a part moves in memory for one step along an axis of this term. */
    int stride(int part, Axis axis) {
        boolean swapped = kind() == Kind.SWAP && along().has(axis);
        return part(part)
                .axes()
                .stride(swapped ? along().all().get(1 - along().all().indexOf(axis)) : axis);
    }

    Shape shape() {
        return shape;
    }

    /** The value of a constant. */
    public double value() {
        return shape.number();
    }

    /**
     * For a parameter or state term, the index of its first element in the vector of parameters or the state. For a
     * look-up, the number of entries to look ahead.
     */
    public int index() {
        return (int) shape.number();
    }

    public List<Term> parts() {
        return shape.parts();
    }

    public Term part(int position) {
        return shape.parts().get(position);
    }

    public boolean readsParameter() {
        return (reads & READS_PARAMETER) != 0;
    }

    public boolean readsTime() {
        return (reads & READS_TIME) != 0;
    }

    public boolean readsState() {
        return (reads & READS_STATE) != 0;
    }

    /** Whether this term depends on time or state, so that it can change while a point is solved. */
    public boolean varies() {
        return readsTime() || readsState();
    }

    /** Whether this term is a comparison or a logical operation, whose value is 1 or 0. */
    public boolean isTest() {
        return kind() == Kind.APPLY && operator().givesTruthValue();
    }

    /** Whether this term's value can jump while its parts change smoothly, as with {@code floor}. */
    public boolean jumps() {
        return continuity() == Continuity.STEPWISE || continuity() == Continuity.SAWTOOTH;
    }

    /**
     * Whether this term switches between smooth branches, as {@code min}, {@code abs} and {@code if} do, so that its
     * slope can jump.
     */
    public boolean bends() {
        return continuity() == Continuity.SWITCHING;
    }

    /** How this term's value behaves while its parts change smoothly. */
    Continuity continuity() {
        return switch (kind()) {
            case APPLY -> operator().continuity();
            case LOOK_UP -> Continuity.STEPWISE;
            case CONSTANT,
                    PARAMETER,
                    TIME,
                    STATE,
                    EXPM1,
                    LOG1P,
                    POSITION,
                    STACK,
                    SPREAD,
                    SWAP,
                    GATHER,
                    SUM,
                    SHIFT,
                    MIX,
                    RADIUS -> Continuity.SMOOTH;
        };
    }
}
