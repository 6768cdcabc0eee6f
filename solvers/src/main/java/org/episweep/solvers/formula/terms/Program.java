package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.backend.TieredCode;
import org.episweep.solvers.backend.VectorCode;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.jspecify.annotations.Nullable;

/**
 * A list of output terms, laid out for evaluation in an array that has one slot for each element of each term.
 *
 * <p>The slots come in three runs: constants and parameters, then terms computed from those alone, then terms that vary
 * with time or state. {@link #bind} fills the first two runs once for each point. The varying terms are compiled to
 * bytecode when they are first needed. Threads may share a program.
 */
public final class Program {
    /** An evaluator counts its work, and learns of a faster kernel, once in this many calls. */
    private static final int CALLS_PER_REPORT = 128;

    private final List<Term> outputs;
    private final List<Term> terms;
    private final List<Term> varying;
    /** The constants and parameters, whose values are copied into their slots and not computed. */
    private final Term[] given;
    /** The matrix products, in the order of {@link Evaluator#matrices}. */
    private final Term[] mixes;

    private final Map<Term, Integer> slots = new HashMap<>();
    private final int[] givenSlots;
    private final int[] outputSlots;
    private final int firstComputed;
    private final int firstVarying;
    private final int size;
    private final Elements elements;

    /** Whether any varying term is long enough to fill a vector. */
    private final boolean hasLongArrays;

    private volatile @Nullable TieredCode<Kernel> kernels;

    /** Compiled code that fills {@code out} with a program's outputs. */
    public interface Kernel {
        void run(double[] slots, Mixing[] matrices, double t, double[] y, double[] out);
    }

    /**
     * A program bound to one point's parameters, with the slots that do not vary already filled in. It is not
     * thread-safe.
     */
    public static final class Evaluator {
        final double[] slots;
        final Mixing[] matrices;
        private final Program program;
        private final Backend backend;
        private @Nullable Kernel kernel;
        private boolean runsVectors;
        private int calls;

        private Evaluator(Program program, Backend backend) {
            this.program = program;
            this.backend = backend;
            slots = new double[program.size];
            matrices = new Mixing[program.mixes.length];
        }

        /**
         * Runs the compiled code at time t and state y, and puts the outputs in {@code out}, one array after another.
         */
        public void at(double t, double[] y, double[] out) {
            if (kernel == null || ++calls % CALLS_PER_REPORT == 0) {
                kernel = reportWork(t, y, out.length);
            }
            kernel.run(slots, matrices, t, y, out);
        }

        /** Counts the latest calls towards vector code, offering the current inputs as a sample. Returns the best kernel. */
        private Kernel reportWork(double t, double[] y, int outputs) {
            TieredCode<Kernel> code = program.kernels();
            if (program.hasLongArrays
                    && code.becomesBusy(backend, (long) CALLS_PER_REPORT * (program.size - program.firstVarying))) {
                Evaluator sample = copy();
                sample.prepareForVectors();
                double[] state = y.clone();
                double[] out = new double[outputs];
                code.promote(backend, version -> version.run(sample.slots, sample.matrices, t, state, out));
            }
            Kernel best = code.best(backend);
            if (!runsVectors && code.isVector(best)) {
                prepareForVectors();
            }
            return best;
        }

        /** Lays out the matrices as vector code reads them, now and after each change of parameters. */
        void prepareForVectors() {
            runsVectors = true;
            for (Mixing matrix : matrices) {
                matrix.prepareForVectors(slots);
            }
        }

        /**
         * Returns the outputs at time t and state y without compiling, which is quicker for a program that runs only
         * once or twice.
         */
        public double[] interpret(double t, double[] y) {
            for (int slot = program.firstVarying; slot < slots.length; slot++) {
                compute(slot, t, y);
            }
            double[] out = new double[program.outputSlots.length];
            Arrays.setAll(out, i -> slots[program.outputSlots[i]]);
            return out;
        }

        /** Recomputes one slot from the current values of the slots that it reads, and returns the new value. */
        public double compute(int slot, double t, double[] y) {
            slots[slot] = program.elements.value(slot, slots, matrices, t, y);
            return slots[slot];
        }

        /** An independent evaluator for the same point, which another thread can use. */
        private Evaluator copy() {
            Evaluator copy = new Evaluator(program, backend);
            System.arraycopy(slots, 0, copy.slots, 0, slots.length);
            for (int mix = 0; mix < matrices.length; mix++) {
                program.indexMatrix(copy, mix, null);
            }
            return copy;
        }

        /** The live array of slots, which is not a copy. */
        public double[] slots() {
            return slots;
        }

        /** The matrix that a slot of a matrix product uses. */
        public Mixing matrix(int slot) {
            return matrices[program.elements.matrix(slot)];
        }
    }

    public Program(List<Term> outputs) {
        this.outputs = List.copyOf(outputs);
        terms = Term.inOrder(outputs).stream()
                .sorted(Comparator.comparingInt(Program::slotGroup))
                .toList();
        varying = terms.stream().filter(Term::varies).toList();
        hasLongArrays = varying.stream().anyMatch(term -> term.axes().size() >= VectorCode.WIDEST);
        given = terms.stream().filter(term -> slotGroup(term) == 0).toArray(Term[]::new);
        mixes = terms.stream().filter(term -> term.kind() == Kind.MIX).toArray(Term[]::new);
        int[] ends = new int[3];
        for (Term term : terms) {
            slots.put(term, ends[2]);
            Arrays.fill(
                    ends,
                    slotGroup(term),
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

    /** The slot of each element of the outputs. The caller must not change the array. */
    public int[] outputSlots() {
        return outputSlots;
    }

    /**
     * The terms that depend on time or state, each after its parts. Their slots run from {@link #firstVarying} to the
     * end.
     */
    public List<Term> varying() {
        return varying;
    }

    /** The first slot whose value depends on time or state. All later slots do too. */
    public int firstVarying() {
        return firstVarying;
    }

    /** The number of slots. */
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

    /** Returns a new evaluator for the given parameter values, which runs only plain code. */
    public Evaluator bind(double[] parameters) {
        return bind(parameters, Backend.PLAIN);
    }

    /** Returns a new evaluator for the given parameter values. */
    Evaluator bind(double[] parameters, Backend backend) {
        return fillFixedSlots(new Evaluator(this, backend), parameters, null);
    }

    /** Gives an evaluator new parameter values, and returns it. Only the terms that read a changed one are recomputed. */
    Evaluator rebind(Evaluator used, double[] parameters) {
        return fillFixedSlots(used, parameters, new boolean[firstVarying]);
    }

    /** The compiled code for the varying terms, which the first caller compiles. */
    private TieredCode<Kernel> kernels() {
        TieredCode<Kernel> compiled = kernels;
        return compiled != null ? compiled : compile();
    }

    private synchronized TieredCode<Kernel> compile() {
        TieredCode<Kernel> compiled = kernels;
        if (compiled == null) {
            compiled = new TieredCode<>(
                    "formulas with " + Words.count(outputSlots.length, "value"),
                    new JavaSource(this).kernel(),
                    width -> new JavaSource(this, OptionalInt.of(width)).kernel());
            kernels = compiled;
        }
        return compiled;
    }

    /**
     * Fills the slots that do not vary with time or state, and returns the evaluator.
     *
     * @param changed receives whether the term that starts at each slot has a new value; null for a new evaluator
     */
    private Evaluator fillFixedSlots(Evaluator bound, double[] parameters, boolean @Nullable [] changed) {
        double[] values = bound.slots;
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
                indexMatrix(bound, mix++, changed);
            }
            for (slot = due ? slot : end; slot < end; slot++) {
                bound.compute(slot, 0, parameters);
            }
        }
        for (; mix < mixes.length; mix++) {
            indexMatrix(bound, mix, changed);
        }
        if (bound.runsVectors) {
            bound.prepareForVectors();
        }
        return bound;
    }

    /**
     * Indexes the matrix of product number {@code mix} for an evaluator, unless the existing index is still valid.
     *
     * @param changed whether the term that starts at each slot has a new value, or null for a new evaluator
     */
    private void indexMatrix(Evaluator bound, int mix, boolean @Nullable [] changed) {
        Term matrix = mixes[mix].part(0);
        if (changed == null || (!matrix.varies() && changed[slot(matrix)])) {
            bound.matrices[mix] = new Mixing(
                    bound.slots, slot(matrix), matrix.axes().all().get(0).size(), !matrix.varies());
        }
    }

    /**
     * The run of slots that a term belongs in: 0 for a constant or parameter, 1 if it is computed once for a point, and
     * 2 if it varies.
     */
    private static int slotGroup(Term term) {
        return term.varies() ? 2 : term.kind() == Kind.CONSTANT || term.kind() == Kind.PARAMETER ? 0 : 1;
    }
}
