package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Terms laid out for evaluation, with a slot for each element. What depends on parameters alone is worked out once for
 * a point, by {@link #bind}; the rest is compiled to bytecode when it is first needed. Threads may share a program.
 */
public final class Program {
    private static final int MAX_KEPT = 100_000;

    private final List<Term> outputs;
    private final List<Term> terms;
    private final List<Term> varying;
    private final Term[] given;
    private final Term[] mixes;
    private final Map<Term, Integer> slots = new HashMap<>();
    private final int[] givenSlots;
    private final int[] outputSlots;
    private final int firstComputed;
    private final int firstVarying;
    private final int size;
    private final Elements elements;
    private final AtomicReference<@Nullable Evaluator> spare = new AtomicReference<>();
    private final Kernels kernels = new Kernels(this);

    /** Compiled code that fills {@code out} with a program's outputs. */
    public interface Kernel {
        void run(double[] slots, Mixing[] matrices, double t, double[] y, double[] out);
    }

    /** A program at one point: the slots, of which those that do not vary are filled in. It is for one thread. */
    public static final class Evaluator {
        final double[] slots;
        final Mixing[] matrices;
        private final Program program;
        private @Nullable Kernel kernel;
        private int calls;

        private Evaluator(Program program) {
            this.program = program;
            slots = new double[program.size];
            matrices = new Mixing[program.mixes.length];
        }

        /** Puts the outputs at this time and state in {@code out}, one array after another. */
        public void at(double t, double[] y, double[] out) {
            if (kernel == null || ++calls % Kernels.CALLS_IN_REPORT == 0) {
                if (kernel != null) {
                    program.kernels.report(this, t, y, out);
                }
                kernel = program.kernels.best();
            }
            kernel.run(slots, matrices, t, y, out);
        }

        /** The outputs without compiling, for a program that runs once or twice for a point. */
        public double[] interpret(double t, double[] y) {
            for (int slot = program.firstVarying; slot < slots.length; slot++) {
                compute(slot, t, y);
            }
            double[] out = new double[program.outputSlots.length];
            Arrays.setAll(out, i -> slots[program.outputSlots[i]]);
            return out;
        }

        /** Works out one slot from those that it reads, and returns its value. */
        public double compute(int slot, double t, double[] y) {
            slots[slot] = program.elements.value(slot, slots, matrices, t, y);
            return slots[slot];
        }

        /** Offers it to the next point. It must not be used again. */
        public void release() {
            if (slots.length <= MAX_KEPT) {
                program.spare.set(this);
            }
        }

        /** The same point, for another thread. */
        Evaluator copy() {
            Evaluator copy = new Evaluator(program);
            System.arraycopy(slots, 0, copy.slots, 0, slots.length);
            for (int mix = 0; mix < matrices.length; mix++) {
                program.prepare(copy, mix, null);
            }
            return copy;
        }

        public double[] slots() {
            return slots;
        }

        public Mixing matrix(int slot) {
            return matrices[program.elements.matrix(slot)];
        }
    }

    public Program(List<Term> outputs) {
        this.outputs = List.copyOf(outputs);
        terms = Term.inOrder(outputs).stream()
                .sorted(Comparator.comparingInt(Program::phase))
                .toList();
        varying = terms.stream().filter(Term::varies).toList();
        given = terms.stream().filter(term -> phase(term) == 0).toArray(Term[]::new);
        mixes = terms.stream().filter(term -> term.kind() == Kind.MIX).toArray(Term[]::new);
        int[] ends = new int[3];
        for (Term term : terms) {
            slots.put(term, ends[2]);
            Arrays.fill(
                    ends,
                    phase(term),
                    ends.length,
                    Math.addExact(ends[2], term.axes().size()));
        }
        firstComputed = ends[0];
        firstVarying = ends[1];
        size = ends[2];
        givenSlots = Arrays.stream(given).mapToInt(this::slot).toArray();
        outputSlots = outputs.stream()
                .flatMapToInt(term ->
                        IntStream.range(slot(term), slot(term) + term.axes().size()))
                .toArray();
        elements = new Elements(terms.subList(given.length, terms.size()), this::slot, firstComputed, size);
    }

    public List<Term> outputs() {
        return outputs;
    }

    /** The slot of each element of the outputs, which the caller must not change. */
    public int[] outputSlots() {
        return outputSlots;
    }

    /** The terms that vary, each after its parts. Their slots run from {@link #firstVarying} to the end. */
    public List<Term> varying() {
        return varying;
    }

    public int firstVarying() {
        return firstVarying;
    }

    public int size() {
        return size;
    }

    public Elements elements() {
        return elements;
    }

    /** The slot of a term's first element. */
    public int slot(Term term) {
        return Objects.requireNonNull(slots.get(term));
    }

    /** The term that a slot belongs to. */
    public Term term(int slot) {
        int found = Arrays.binarySearch(givenSlots, slot);
        return slot >= firstComputed ? elements.term(slot) : given[found >= 0 ? found : -found - 2];
    }

    /** The program at a point. In an evaluator that has been released, only what reads a changed parameter is worked out. */
    public Evaluator bind(double[] parameters) {
        Evaluator used = spare.get() == null ? null : spare.getAndSet(null);
        Evaluator bound = used != null ? used : new Evaluator(this);
        double[] values = bound.slots;
        boolean[] changed = used != null ? new boolean[firstVarying] : null;
        for (int i = 0; i < given.length; i++) {
            int slot = givenSlots[i];
            int from = given[i].index();
            int count = given[i].axes().size();
            if (given[i].kind() == Kind.CONSTANT) {
                values[slot] = given[i].value();
            } else {
                if (changed != null) {
                    changed[slot] = !Arrays.equals(parameters, from, from + count, values, slot, slot + count);
                }
                System.arraycopy(parameters, from, values, slot, count);
            }
        }
        int mix = 0;
        for (int slot = firstComputed; slot < firstVarying; ) {
            Term term = elements.term(slot);
            int end = slot + term.axes().size();
            boolean due = changed == null;
            for (int part = 0; changed != null && part < term.parts().size(); part++) {
                due |= changed[slot(term.part(part))];
            }
            if (changed != null) {
                changed[slot] = due;
            }
            if (term.kind() == Kind.MIX) {
                prepare(bound, mix++, changed);
            }
            for (slot = due ? slot : end; slot < end; slot++) {
                bound.compute(slot, 0, parameters);
            }
        }
        for (; mix < mixes.length; mix++) {
            prepare(bound, mix, changed);
        }
        return bound;
    }

    private void prepare(Evaluator bound, int mix, boolean @Nullable [] changed) {
        Term matrix = mixes[mix].part(0);
        if (changed == null || (!matrix.varies() && changed[slot(matrix)])) {
            bound.matrices[mix] = new Mixing(
                    bound.slots, slot(matrix), matrix.axes().all().get(0).size(), !matrix.varies());
        }
    }

    /** Given, then worked out once for a point, then varying. */
    private static int phase(Term term) {
        return term.varies() ? 2 : term.kind() == Kind.CONSTANT || term.kind() == Kind.PARAMETER ? 0 : 1;
    }
}
