package org.episweep.solvers.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A part of a model's formulas with its names resolved. {@link Terms} makes each distinct part once, so definitions
 * that build on each other stay as small as they were written, and equal terms are the same object.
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
        /** Of the parts (key, n ascending edges, n + 1 values), the value after the last edge that the key has reached. */
        TABLE
    }

    /** All that tells one term from another. */
    record Shape(Kind kind, @Nullable Operator operator, double number, List<Term> parts) {}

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

    /** The value of a constant. */
    public double value() {
        return shape.number();
    }

    /** Which parameter or state variable it is. */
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
        return isTest() || is(Operator.FLOOR) || is(Operator.ROUND) || is(Operator.MOD) || kind() == Kind.TABLE;
    }
}
