package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.hipparchus.util.FastMath;

/**
 * Tables that give, for each computed slot of a {@link Program}, its term and the slots that it reads. The interpreter
 * and the interval bounds work from these tables, one element at a time. Compiled code uses only {@link #gather}.
 */
public final class Elements {
    /** The first computed slot, which has index 0 in every table. */
    private final int firstComputed;

    private final Term[] terms;

    /**
     * The tables a, b and c hold the slots of an elementwise term's three operands. Other kinds of term use them as
     * {@link #cell}, {@link #item}, {@link #row}, {@link #sourceSlot} and {@link #lookUpSlot} show.
     */
    private final int[] a;

    private final int[] b;
    private final int[] c;
    private final int[] matrices;

    Elements(List<Term> computed, ToIntFunction<Term> slots, List<Mixing.Operand> matrixTerms, int first, int end) {
        this.firstComputed = first;
        terms = new Term[end - first];
        a = new int[terms.length];
        b = new int[terms.length];
        c = new int[terms.length];
        matrices = new int[terms.length];

        for (Term term : computed) {
            int from = slots.applyAsInt(term) - first;
            Arrays.fill(terms, from, from + term.axes().size(), term);
            Arrays.fill(
                    matrices,
                    from,
                    from + term.axes().size(),
                    term.kind() == Kind.MIX ? matrixTerms.indexOf(Mixing.Operand.of(term)) : 0);
            fillTables(term, from, term.parts().stream().mapToInt(slots).toArray());
        }
    }

    public Term term(int slot) {
        return terms[slot - firstComputed];
    }

    /**
     * The slot of an operand of an elementwise term, counting the operands from 0. Operand 0 of a look-up is its key.
     */
    public int operand(int slot, int which) {
        return (which == 0 ? a : which == 1 ? b : c)[slot - firstComputed];
    }

    /** For a slot that holds a state variable, the index of that variable in the state vector. */
    public int cell(int slot) {
        return a[slot - firstComputed];
    }

    /**
     * For a slot of a sum or a matrix product, the slot of the summed array's element at a position along the summed
     * axis.
     */
    public int item(int slot, int place) {
        return a[slot - firstComputed] + place * b[slot - firstComputed];
    }

    /** For a slot of a matrix product, the row of the matrix that it uses. */
    public int row(int slot) {
        return c[slot - firstComputed];
    }

    /** For a slot of a matrix product, the index of its matrix among the evaluator's matrices. */
    int matrix(int slot) {
        return matrices[slot - firstComputed];
    }

    /**
     * For a slot of a stack, gather, shift, spread or swap, the slot that it copies, or -1 if its value is 0. For a spectral
     * radius, the first slot of the matrix.
     */
    public int sourceSlot(int slot) {
        return a[slot - firstComputed];
    }

    /** For a slot of a look-up, the slot of the table entry that a key selects. */
    public int lookUpSlot(int slot, double[] values, double key) {
        Term term = term(slot);
        return c[slot - firstComputed]
                + term.axes().size()
                        * Loops.tableIndex(
                                values, b[slot - firstComputed], term.along().size(), key, term.index());
    }

    /** Fills the slots of a term of the kind {@link Kind#GATHER}. Generated code calls this method by name. */
    public void gather(double[] values, int first, int count) {
        for (int slot = first; slot < first + count; slot++) {
            int source = a[slot - firstComputed];
            values[slot] = source < 0 ? 0 : values[source];
        }
    }

    /** Computes the value of one slot at time t and state y, from the current values of the slots that it reads. */
    double value(int slot, double[] values, Mixing[] mixings, double t, double[] y) {
        int i = slot - firstComputed;
        Term term = terms[i];
        return switch (term.kind()) {
            case APPLY ->
                switch (term.operator()) {
                    case ADD -> values[a[i]] + values[b[i]];
                    case MULTIPLY -> values[a[i]] * values[b[i]];
                    case IF -> Operator.choose(values[a[i]], values[b[i]], values[c[i]]);
                    case DIVIDE ->
                        term.isShare() ? Operator.share(values[a[i]], values[b[i]]) : values[a[i]] / values[b[i]];
                    case NEGATE, NOT, EXP, LOG, LOG10, SQRT, ABS, FLOOR, ROUND, SIN, COS, TAN, TANH ->
                        term.operator().apply(values[a[i]]);
                    case SUBTRACT, POWER, LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, AND, OR, MIN, MAX, MOD ->
                        term.operator().apply(values[a[i]], values[b[i]]);
                };
            case STATE -> y[a[i]];
            case TIME -> t;
            case POSITION -> a[i];
            case EXPM1 -> FastMath.expm1(values[a[i]]);
            case LOG1P -> FastMath.log1p(values[a[i]]);
            case SPREAD, SWAP, GATHER, STACK, SHIFT -> a[i] < 0 ? 0 : values[a[i]];
            case SUM -> Loops.total(values, a[i], b[i], term.along().size());
            case MIX -> mixings[matrices[i]].rowTimesVector(c[i], values, a[i], b[i]);
            case LOOK_UP -> Double.isNaN(values[a[i]]) ? Double.NaN : values[lookUpSlot(slot, values, values[a[i]])];
            case RADIUS -> Loops.radius(values, a[i], term.along().size());
            case CONSTANT, PARAMETER -> values[slot];
        };
    }

    /**
     * Fills in the tables for every element of a term.
     *
     * @param from the index in the tables of the term's first element
     * @param parts the first slot of each of the term's parts
     */
    private void fillTables(Term term, int from, int[] parts) {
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
            case GATHER -> {
                Selection selection = term.selection();
                Axes items = term.part(0).axes();
                int[] sources = selection.sources();
                int[] offsets = selection.from().matches(items::stride);
                int[] picked = axes.matches(selection.to()::stride);
                int[] kept = axes.matches(axis -> selection.to().has(axis) ? 0 : items.stride(axis));
                for (int i = 0; i < picked.length; i++) {
                    a[from + i] = sources[picked[i]] < 0 ? -1 : parts[0] + kept[i] + offsets[sources[picked[i]]];
                }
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

    /** Stores {@code base} plus each offset in consecutive entries of a table, starting at {@code from}. */
    private static void put(int[] table, int from, int base, int[] offsets) {
        for (int i = 0; i < offsets.length; i++) {
            table[from + i] = base + offsets[i];
        }
    }
}
