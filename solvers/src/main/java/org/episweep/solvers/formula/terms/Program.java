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

    /** The JVM optimises the vector code for about this many terms in a second. */
    private static final int TERMS_IN_SHORT_PROGRAM = 100;

    private final List<Term> outputs;
    private final List<Term> terms;
    private final List<Term> varying;
    /** The constants and parameters, whose values are copied into their slots and not computed. */
    private final Term[] given;
    /** The distinct matrices of the matrix products, in the order of {@link Evaluator#matrices}. */
    private final List<Mixing.Operand> matrices;

    private final FixedSlots fixedSlots;

    private final Map<Term, Integer> slots = new HashMap<>();
    private final int[] givenSlots;
    private final int[] outputSlots;
    private final int firstComputed;
    private final int firstVarying;
    private final int size;
    private final Elements elements;

    /** Whether any varying term is long enough to fill a vector. */
    private final boolean hasLongArrays;

    /** The entries of matrices that one call multiplies through {@link Mixing#applyDense}. */
    private final long sharedProductEntries;

    private volatile @Nullable TieredCode<Kernel> kernels;

    /** Compiled code that fills {@code out} with a program's outputs. */
    public interface Kernel {
        void run(double[] slots, Mixing[] matrices, Elements elements, double t, double[] y, double[] out);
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
        private @Nullable DenseProduct sharedProduct;
        private boolean runsVectors;
        private int calls;
        /** The work array for {@link FixedSlots#update}. */
        private final boolean[] changed;

        private Evaluator(Program program, Backend backend) {
            this.program = program;
            this.backend = backend;
            slots = new double[program.size];
            matrices = new Mixing[program.matrices.size()];
            changed = new boolean[program.fixedSlots.count()];
        }

        /**
         * Runs the compiled code at time t and state y, and puts the outputs in {@code out}, one array after another.
         */
        public void at(double t, double[] y, double[] out) {
            if (kernel == null || ++calls % CALLS_PER_REPORT == 0) {
                kernel = reportWork(t, y, out.length);
            }
            kernel.run(slots, matrices, program.elements, t, y, out);
        }

        /** Counts the latest calls towards vector code, offering the current inputs as a sample. Returns the best kernel. */
        private Kernel reportWork(double t, double[] y, int outputs) {
            TieredCode<Kernel> code = program.kernels();
            if (program.hasLongArrays && code.becomesBusy(backend, program.workPerReport())) {
                Evaluator sample = copy();
                sample.prepareForVectors();
                double[] state = y.clone();
                double[] out = new double[outputs];
                code.promote(
                        backend,
                        version -> version.run(sample.slots, sample.matrices, program.elements, t, state, out));
            }
            if (program.sharedProductEntries > 0) {
                sharedProduct = DenseProduct.afterWork(backend, CALLS_PER_REPORT * program.sharedProductEntries)
                        .orElse(null);
                Arrays.stream(matrices).forEach(this::offerSharedProduct);
            }
            Kernel best = code.best(backend);
            if (!runsVectors && code.isVector(best)) {
                prepareForVectors();
            }
            return best;
        }

        private void offerSharedProduct(Mixing matrix) {
            if (sharedProduct != null) {
                matrix.useVectorProduct(sharedProduct, slots);
            }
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
            IntStream.range(0, matrices.length).forEach(copy::indexMatrix);
            return copy;
        }

        /** Finds the nonzero entries of one matrix, whose slots must be filled if it is indexed by value. */
        void indexMatrix(int index) {
            Mixing.Operand matrix = program.matrices.get(index);
            int first = program.slot(matrix.entries());
            matrices[index] = matrix.pattern() != null
                    ? new Mixing(first, matrix.pattern())
                    : new Mixing(
                            slots, first, matrix.entries().axes().all().get(0).size(), matrix.isIndexedByValue());
            offerSharedProduct(matrices[index]);
            if (runsVectors) {
                matrices[index].prepareForVectors(slots);
            }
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
        matrices = terms.stream()
                .filter(term -> term.kind() == Kind.MIX)
                .map(Mixing.Operand::of)
                .distinct()
                .toList();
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
        sharedProductEntries = varying.stream()
                .filter(term -> JavaSource.usesSharedProduct(this, term))
                .mapToLong(term -> (long) term.axes().size() * term.along().size())
                .sum();
        givenSlots = Arrays.stream(given).mapToInt(this::slot).toArray();
        outputSlots = outputs.stream()
                .flatMapToInt(term ->
                        IntStream.range(slot(term), slot(term) + term.axes().size()))
                .toArray();
        elements = new Elements(terms.subList(given.length, terms.size()), this::slot, matrices, firstComputed, size);
        fixedSlots = new FixedSlots(terms.subList(0, terms.size() - varying.size()), this::slot, matrices);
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
        Evaluator evaluator = new Evaluator(this, backend);

        for (int i = 0; i < matrices.size(); i++) {
            if (!matrices.get(i).isIndexedByValue()) {
                evaluator.indexMatrix(i);
            }
        }
        fixedSlots.fill(evaluator, parameters);
        return evaluator;
    }

    /** Gives an evaluator new parameter values, and returns it. Only the terms that read a changed one are recomputed. */
    Evaluator rebind(Evaluator used, double[] parameters) {
        fixedSlots.update(used, parameters, used.changed);
        return used;
    }

    /**
     * The operations in one report's calls. They count for far less in a long program, whose vector code takes the JVM seconds to
     * optimise, and holds up the optimising of all other code meanwhile.
     */
    private long workPerReport() {
        long length = 1L + varying.size() / TERMS_IN_SHORT_PROGRAM;
        return Math.max(1, (long) CALLS_PER_REPORT * (size - firstVarying) / (length * length));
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

    /** The run of slots that a term belongs in: 0 for a constant or parameter, 1 if it is computed once for a point, and
     * 2 if it varies.
     */
    private static int slotGroup(Term term) {
        return term.varies() ? 2 : term.kind() == Kind.CONSTANT || term.kind() == Kind.PARAMETER ? 0 : 1;
    }
}
