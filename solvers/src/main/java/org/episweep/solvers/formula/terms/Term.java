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
import org.jspecify.annotations.Nullable;

/**
 * A part of a model's formulas with its names resolved. {@link Terms} makes each distinct part once, so definitions
 * that build on each other stay as small as they were written, and equal terms are the same object. It is
 * a number, or an array with an element for each combination of its axes.
 */
public final class Term {
    static final int READS_PARAMETER = 1;
    static final int READS_TIME = 2;
    static final int READS_STATE = 4;

    /** What a term is. */
    public enum Kind {
        CONSTANT,
        PARAMETER,
        TIME,
        STATE,
        /** An operator of the language. */
        APPLY,
        /** exp(x) - 1, with all its digits when x is small. */
        EXPM1,
        /** log(1 + x), likewise. */
        LOG1P,
        /**
         * Of the parts (key, ascending edges, values), the value at the last edge that the key has reached, or with an
         * {@link #index} of 1 at the next. It is the first value if the key has reached none.
         */
        LOOK_UP,
        /** Each element's position along its one axis, from 0. */
        POSITION,
        /** Its parts, which do not vary, as the elements of an array. */
        STACK,
        /** Its part, repeated along more axes. */
        SPREAD,
        /** Its part, with the two axes of {@link #along} in each other's place. */
        SWAP,
        /** The total along an axis. */
        SUM,
        /** Its part, moved on by one along an axis, with 0 in the first place. */
        SHIFT,
        /** Of the parts (matrix, array), the product along an axis. The matrix does not read the state. */
        MIX,
        /** The spectral radius of a matrix. */
        RADIUS
    }

    /** All that tells one term from another. */
    record Shape(Kind kind, @Nullable Operator operator, double number, List<Term> parts, Axes axes, Axes along) {}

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

    /** These terms and all that they are made of, each after its parts. It loops, since the nesting can be deep. */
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

    public Operator operator() {
        return Objects.requireNonNull(shape.operator());
    }

    public boolean is(Operator wanted) {
        return shape.operator() == wanted;
    }

    public boolean isConstant(double wanted) {
        return kind() == Kind.CONSTANT && shape.number() == wanted;
    }

    public Axes axes() {
        return shape.axes();
    }

    /** The axis that it works along, or the two that it swaps. */
    public Axes along() {
        return shape.along();
    }

    /** Whether it is a division in which 0 / 0 is 0, as for the infected share of a group that is empty. */
    public boolean isShare() {
        return is(Operator.DIVIDE) && shape.number() == 1;
    }

    /** Whether each element comes from the matching element of each part. */
    public boolean isElementwise() {
        return switch (kind()) {
            case APPLY, EXPM1, LOG1P, SPREAD, SWAP -> true;
            default -> false;
        };
    }

    /** How far apart in a part are the matches of neighbours along one of this term's axes. */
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

    /** Where a parameter or a part of the state begins. */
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

    /** Whether it can change while a point is solved. */
    public boolean varies() {
        return readsTime() || readsState();
    }

    /** Whether it is a comparison or a logical operator. */
    public boolean isTest() {
        return kind() == Kind.APPLY
                && operator().compareTo(Operator.LESS) >= 0
                && operator().compareTo(Operator.NOT) <= 0;
    }

    /** Whether its value can jump while its parts move smoothly. */
    public boolean jumps() {
        return isTest() || is(Operator.FLOOR) || is(Operator.ROUND) || is(Operator.MOD) || kind() == Kind.LOOK_UP;
    }

    /** Whether its slope can jump. */
    public boolean bends() {
        return is(Operator.MIN) || is(Operator.MAX) || is(Operator.ABS) || is(Operator.IF);
    }
}
