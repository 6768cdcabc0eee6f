package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.hipparchus.util.FastMath;

/** A program element by element: which slots each computed slot reads. Interpreters walk it, and compiled code does not. */
public final class Elements {
    private final int first;
    private final Term[] terms;

    /** The slots of an elementwise term's operands. For the other kinds, see the methods that name them. */
    private final int[] a;

    private final int[] b;
    private final int[] c;
    private final int[] matrices;

    Elements(List<Term> computed, ToIntFunction<Term> slots, int first, int end) {
        this.first = first;
        terms = new Term[end - first];
        a = new int[terms.length];
        b = new int[terms.length];
        c = new int[terms.length];
        matrices = new int[terms.length];
        int mixes = 0;
        for (Term term : computed) {
            int from = slots.applyAsInt(term) - first;
            Arrays.fill(terms, from, from + term.axes().size(), term);
            Arrays.fill(matrices, from, from + term.axes().size(), term.kind() == Kind.MIX ? mixes++ : 0);
            lay(term, from, term.parts().stream().mapToInt(slots).toArray());
        }
    }

    public Term term(int slot) {
        return terms[slot - first];
    }

    /** The slot of an elementwise term's operand, or of a look-up's key. */
    public int operand(int slot, int which) {
        return (which == 0 ? a : which == 1 ? b : c)[slot - first];
    }

    /** The index in the state that a slot of the state holds. */
    public int cell(int slot) {
        return a[slot - first];
    }

    /** The slot of the item at some place along the axis of a sum or a product with a matrix. */
    public int item(int slot, int place) {
        return a[slot - first] + place * b[slot - first];
    }

    /** The row of the matrix that a product uses. */
    public int row(int slot) {
        return c[slot - first];
    }

    int matrix(int slot) {
        return matrices[slot - first];
    }

    /** The slot that a stack or a shift copies, or -1 for a 0. */
    public int copied(int slot) {
        return a[slot - first];
    }

    /** The slot of the value that a look-up gives for a key. */
    public int found(int slot, double[] values, double key) {
        Term term = term(slot);
        return c[slot - first]
                + term.axes().size()
                        * Loops.entry(values, b[slot - first], term.along().size(), key, term.index());
    }

    double value(int slot, double[] values, Mixing[] mixings, double t, double[] y) {
        int i = slot - first;
        Term term = terms[i];
        return switch (term.kind()) {
            case APPLY ->
                switch (term.operator()) {
                    case ADD -> values[a[i]] + values[b[i]];
                    case MULTIPLY -> values[a[i]] * values[b[i]];
                    case IF -> Operator.choose(values[a[i]], values[b[i]], values[c[i]]);
                    default ->
                        term.isShare()
                                ? Operator.share(values[a[i]], values[b[i]])
                                : term.operator().arity() == 1
                                        ? term.operator().apply(values[a[i]])
                                        : term.operator().apply(values[a[i]], values[b[i]]);
                };
            case STATE -> y[a[i]];
            case TIME -> t;
            case POSITION -> a[i];
            case EXPM1 -> FastMath.expm1(values[a[i]]);
            case LOG1P -> FastMath.log1p(values[a[i]]);
            case SPREAD, SWAP, STACK, SHIFT -> a[i] < 0 ? 0 : values[a[i]];
            case SUM -> Loops.total(values, a[i], b[i], term.along().size());
            case MIX -> mixings[matrices[i]].times(c[i], values, a[i], b[i]);
            case LOOK_UP -> Double.isNaN(values[a[i]]) ? Double.NaN : values[found(slot, values, values[a[i]])];
            case RADIUS -> Loops.radius(values, a[i], term.along().size());
            case CONSTANT, PARAMETER -> values[slot];
        };
    }

    private void lay(Term term, int from, int[] parts) {
        Axes axes = term.axes();
        for (int part = 0; term.isElementwise() && part < parts.length; part++) {
            int which = part;
            put(part == 0 ? a : part == 1 ? b : c, from, parts[part], axes.matches(axis -> term.stride(which, axis)));
        }
        int end = from + axes.size();
        switch (term.kind()) {
            case STATE, POSITION -> put(a, from, term.index(), axes.matches(axes::stride));
            case STACK, RADIUS -> put(a, from, 0, parts);
            case LOOK_UP -> {
                Arrays.fill(a, from, end, parts[0]);
                Arrays.fill(b, from, end, parts[1]);
                put(c, from, parts[2], axes.matches(axes::stride));
            }
            case SUM, MIX -> {
                Axes items = term.part(parts.length - 1).axes();
                put(
                        a,
                        from,
                        parts[parts.length - 1],
                        axes.matches(axis -> term.along().has(axis) ? 0 : items.stride(axis)));
                Arrays.fill(b, from, end, items.stride(term.along().all().get(0)));
                put(c, from, 0, axes.matches(term.along()::stride));
            }
            case SHIFT -> {
                int[] places = axes.matches(term.along()::stride);
                int stride = axes.stride(term.along().all().get(0));
                for (int i = 0; i < places.length; i++) {
                    a[from + i] = places[i] == 0 ? -1 : parts[0] + i - stride;
                }
            }
            default -> {}
        }
    }

    private static void put(int[] table, int from, int base, int[] offsets) {
        for (int i = 0; i < offsets.length; i++) {
            table[from + i] = base + offsets[i];
        }
    }
}
