package org.episweep.solvers.formula.bounds;

import java.util.Arrays;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.formula.Term;

/** Bounds a program's outputs over ranges of time and state, by interval arithmetic. It is for one thread. */
public final class TermBounds {
    private final Program program;
    private final double[] values;
    private final Interval[] ranges;

    public TermBounds(Program program, double[] parameters) {
        this.program = program;
        values = program.bind(parameters);
        ranges = new Interval[values.length];
        Arrays.setAll(ranges, slot -> Interval.of(values[slot], values[slot]));
    }

    /** Works out the bounds for these ranges. */
    public void over(Interval time, Interval[] state) {
        for (int slot : program.varying()) {
            Term term = program.term(slot);
            int[] parts = program.parts(slot);
            ranges[slot] = switch (term.kind()) {
                case CONSTANT, PARAMETER -> ranges[slot];
                case TIME -> time;
                case STATE -> state[term.index()];
                case EXPM1 -> ranges[parts[0]].expm1();
                case LOG1P -> ranges[parts[0]].log1p();
                case TABLE -> lookUp(slot, ranges[parts[0]]);
                case APPLY -> apply(term.operator(), parts);
            };
        }
    }

    /** The bounds of one output, over the ranges last given. */
    public Interval output(int index) {
        return ranges[program.outputSlots()[index]];
    }

    Interval range(int slot) {
        return ranges[slot];
    }

    /** Which of its smooth branches a term is on, or NaN if it may change branch within the ranges. */
    double branch(int slot) {
        Term term = program.term(slot);
        int[] parts = program.parts(slot);
        if (parts.length == 0) {
            return 0;
        }
        Interval a = ranges[parts[0]];
        if (term.kind() == Term.Kind.TABLE) {
            int first = edgesReached(slot, a.low());
            return first == edgesReached(slot, a.high()) ? first : Double.NaN;
        }
        if (term.is(Operator.MOD)) {
            return a.turns(ranges[parts[1]]);
        }
        if (term.jumps()) {
            return ranges[slot].isPoint() ? ranges[slot].low() : Double.NaN;
        }
        if (term.is(Operator.IF)) {
            return either(!a.holdsZero(), a.isZero());
        }
        if (term.is(Operator.ABS)) {
            return either(a.low() >= 0, a.high() <= 0);
        }
        if (term.is(Operator.MIN) || term.is(Operator.MAX)) {
            Interval b = ranges[parts[1]];
            return either(a.high() <= b.low(), a.low() >= b.high());
        }
        return 0;
    }

    private static double either(boolean first, boolean second) {
        return first ? 1 : second ? 2 : Double.NaN;
    }

    private Interval apply(Operator operator, int[] parts) {
        Interval a = ranges[parts[0]];
        if (operator == Operator.IF) {
            Interval yes = ranges[parts[1]];
            Interval no = ranges[parts[2]];
            return a.isZero() ? no : a.holdsZero() ? yes.hull(no) : yes;
        }
        return parts.length == 1 ? a.apply(operator) : a.apply(operator, ranges[parts[1]]);
    }

    private Interval lookUp(int slot, Interval key) {
        int first = program.table(slot) + program.edges(slot);
        int last = first + edgesReached(slot, key.high());
        Interval all = ranges[last];
        for (int entry = first + edgesReached(slot, key.low()); entry < last; entry++) {
            all = all.hull(ranges[entry]);
        }
        return all;
    }

    private int edgesReached(int slot, double key) {
        return Program.edgesReached(values, program.table(slot), program.edges(slot), key);
    }
}
