package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Fills the slots of a {@link Program} that vary with neither the time nor the state. When an evaluator moves to another
 * point, only the terms that read a changed parameter are computed again.
 */
final class FixedSlots {
    /**
     * One term that does not vary.
     *
     * @param parts the positions of the term's parts among all such terms
     * @param matrix the term's index among the program's matrices, or -1 if no product uses it as a whole one
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Entry(Term term, int slot, int size, int[] parts, int matrix) {}

    private final Entry[] entries;
    /** The positions of the entries that read a parameter, in ascending order. */
    private final int[] changeable;

    /**
     * Lays out the work.
     *
     * @param fixed the terms that do not vary, each after its parts
     */
    FixedSlots(List<Term> fixed, ToIntFunction<Term> slots, List<Mixing.Operand> matrices) {
        Map<Term, Integer> positions = new HashMap<>();
        entries = new Entry[fixed.size()];
        for (Term term : fixed) {
            entries[positions.size()] = new Entry(
                    term,
                    slots.applyAsInt(term),
                    term.axes().size(),
                    term.parts().stream().mapToInt(positions::get).toArray(),
                    matrices.indexOf(new Mixing.Operand(term, null)));
            positions.put(term, positions.size());
        }
        changeable = IntStream.range(0, entries.length)
                .filter(i -> entries[i].term().readsParameter())
                .toArray();
    }

    /** The number of terms that do not vary. */
    int count() {
        return entries.length;
    }

    /** Fills all the fixed slots of a new evaluator. */
    void fill(Program.Evaluator evaluator, double[] parameters) {
        for (Entry entry : entries) {
            compute(entry, evaluator, parameters);
        }
    }

    /**
     * Brings an evaluator up to date with new parameter values.
     *
     * @param changed a work array of {@link #count} elements, which are false for terms that read no parameter
     */
    void update(Program.Evaluator evaluator, double[] parameters, boolean[] changed) {
        for (int position : changeable) {
            Entry entry = entries[position];
            boolean due = entry.parts().length == 0 && differs(entry, evaluator.slots, parameters);
            for (int part : entry.parts()) {
                due |= changed[part];
            }
            changed[position] = due;
            if (due) {
                compute(entry, evaluator, parameters);
            }
        }
    }

    /** Whether a parameter's slots hold other values than the vector of parameters does. */
    private static boolean differs(Entry parameter, double[] slots, double[] parameters) {
        int from = parameter.term().index();
        int slot = parameter.slot();
        return parameter.size() == 1
                ? Double.doubleToRawLongBits(parameters[from]) != Double.doubleToRawLongBits(slots[slot])
                : !Arrays.equals(parameters, from, from + parameter.size(), slots, slot, slot + parameter.size());
    }

    private static void compute(Entry entry, Program.Evaluator evaluator, double[] parameters) {
        Term term = entry.term();
        if (term.kind() == Term.Kind.CONSTANT) {
            evaluator.slots[entry.slot()] = term.value();
        } else if (term.kind() == Term.Kind.PARAMETER) {
            System.arraycopy(parameters, term.index(), evaluator.slots, entry.slot(), entry.size());
        } else {
            for (int slot = entry.slot(); slot < entry.slot() + entry.size(); slot++) {
                evaluator.compute(slot, 0, parameters);
            }
        }
        if (entry.matrix() >= 0) {
            evaluator.indexMatrix(entry.matrix());
        }
    }
}
