package org.episweep.solvers.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.episweep.solvers.formula.Term.Kind;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Terms laid out for evaluation, with a slot for each. What depends on parameters alone is worked out once for a
 * point, by {@link #bind}; the rest is compiled to bytecode when it is first needed. Threads may share a program.
 */
public final class Program {
    private static final double[] NO_STATE = {};

    private final List<Term> outputs;
    private final Term[] terms;
    private final Map<Term, Integer> slots = new HashMap<>();
    private final int[][] parts;
    private final int[] tables;
    private final int[] fixed;
    private final int[] varying;
    private final int[] outputSlots;
    private final int size;
    private volatile @Nullable Kernel kernel;

    /** Compiled code that fills {@code out} with a program's outputs. */
    public interface Kernel {
        void run(double[] slots, double t, double[] y, double[] out);
    }

    /** A program at one point. It is for one thread. */
    public static final class Evaluator {
        private final Kernel kernel;
        private final double[] slots;

        private Evaluator(Kernel kernel, double[] slots) {
            this.kernel = kernel;
            this.slots = slots;
        }

        /** Puts the outputs at this time and state in {@code out}. */
        public void at(double t, double[] y, double[] out) {
            kernel.run(slots, t, y, out);
        }
    }

    public Program(List<Term> outputs) {
        this.outputs = List.copyOf(outputs);
        terms = Term.inOrder(outputs).toArray(Term[]::new);
        parts = new int[terms.length][];
        tables = new int[terms.length];
        int next = terms.length;
        for (int slot = 0; slot < terms.length; slot++) {
            slots.put(terms[slot], slot);
            parts[slot] = terms[slot].parts().stream().mapToInt(this::slot).toArray();
            tables[slot] = next;
            next += terms[slot].kind() == Kind.TABLE ? parts[slot].length - 1 : 0;
        }
        size = next;
        fixed = IntStream.range(0, terms.length).filter(i -> !terms[i].varies()).toArray();
        varying =
                IntStream.range(0, terms.length).filter(i -> terms[i].varies()).toArray();
        outputSlots = outputs.stream().mapToInt(this::slot).toArray();
    }

    public List<Term> outputs() {
        return outputs;
    }

    /** Slots in which all that does not vary has its value. */
    public double[] bind(double[] parameters) {
        double[] values = new double[size];
        for (int slot : fixed) {
            Term term = terms[slot];
            values[slot] = term.kind() == Kind.PARAMETER ? parameters[term.index()] : value(slot, values, 0, NO_STATE);
        }
        for (int i = 0; size > terms.length && i < varying.length; i++) {
            int slot = varying[i];
            for (int k = 1; terms[slot].kind() == Kind.TABLE && k < parts[slot].length; k++) {
                values[tables[slot] + k - 1] = values[parts[slot][k]];
            }
        }
        return values;
    }

    /** The compiled program at a point. */
    public Evaluator evaluator(double[] parameters) {
        Kernel compiled = kernel;
        return new Evaluator(compiled != null ? compiled : compile(), bind(parameters));
    }

    /** The outputs without compiling, for a program that runs once for a point. */
    public double[] interpret(double[] parameters, double t, double[] y) {
        double[] values = bind(parameters);
        for (int slot : varying) {
            values[slot] = value(slot, values, t, y);
        }
        double[] out = new double[outputSlots.length];
        Arrays.setAll(out, i -> values[outputSlots[i]]);
        return out;
    }

    /** The value of the table with so many edges that starts at this slot. Generated code calls it. */
    public static double lookUp(double[] values, int table, int edges, double key) {
        return Double.isNaN(key) ? key : values[table + edges + edgesReached(values, table, edges, key)];
    }

    public static int edgesReached(double[] values, int table, int edges, double key) {
        int low = 0;
        for (int high = edges; low < high; ) {
            int middle = (low + high) >>> 1;
            if (key < values[table + middle]) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    int slot(Term term) {
        return Objects.requireNonNull(slots.get(term));
    }

    public Term term(int slot) {
        return terms[slot];
    }

    public int[] parts(int slot) {
        return parts[slot];
    }

    public int table(int slot) {
        return tables[slot];
    }

    public int edges(int slot) {
        return parts[slot].length / 2 - 1;
    }

    /** The slots of the terms that vary, each after its parts. */
    public int[] varying() {
        return varying;
    }

    public int[] outputSlots() {
        return outputSlots;
    }

    private synchronized Kernel compile() {
        Kernel compiled = kernel;
        if (compiled == null) {
            compiled = new JavaSource(this).kernel();
            kernel = compiled;
        }
        return compiled;
    }

    private double value(int slot, double[] values, double t, double[] y) {
        Term term = terms[slot];
        int[] of = parts[slot];
        return switch (term.kind()) {
            case CONSTANT, PARAMETER -> term.value();
            case TIME -> t;
            case STATE -> y[term.index()];
            case EXPM1 -> FastMath.expm1(values[of[0]]);
            case LOG1P -> FastMath.log1p(values[of[0]]);
            case TABLE -> lookUp(values, tables[slot], edges(slot), values[of[0]]);
            case APPLY ->
                of.length == 1
                        ? term.operator().apply(values[of[0]])
                        : of.length == 2
                                ? term.operator().apply(values[of[0]], values[of[1]])
                                : Operator.choose(values[of[0]], values[of[1]], values[of[2]]);
        };
    }
}
