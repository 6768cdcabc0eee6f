package org.episweep.solvers.formula.bounds;

import java.util.stream.IntStream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Elements;
import org.episweep.solvers.formula.terms.Loops;
import org.episweep.solvers.formula.terms.Mixing;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;

/** Bounds a program's slots over ranges of time and state, by interval arithmetic. It is for one thread. */
public final class TermBounds {
    private final Program program;
    private final Elements elements;
    private final Program.Evaluator fixed;
    private final double[] low;
    private final double[] high;

    public TermBounds(Program program, double[] parameters) {
        this.program = program;
        elements = program.elements();
        fixed = program.bind(parameters);
        low = fixed.slots();
        high = low.clone();
    }

    /** Works out all the bounds, for a state that lies between two others. */
    public void over(double from, double to, double[] least, double[] most) {
        for (int slot = program.firstVarying(); slot < low.length; slot++) {
            update(slot, from, to, least, most);
        }
    }

    /** Works out the bounds of one slot, from those of the slots that it reads. */
    public void update(int slot, double from, double to, double[] least, double[] most) {
        Term term = elements.term(slot);
        switch (term.kind()) {
            case STATE -> set(slot, least[elements.cell(slot)], most[elements.cell(slot)]);
            case TIME -> set(slot, from, to);
            case APPLY -> apply(slot, term.operator());
            case MIX -> mix(slot);
            case SUM -> {
                double lowest = 0;
                double highest = 0;
                for (int place = 0, count = term.along().size(); place < count; place++) {
                    lowest += low[elements.item(slot, place)];
                    highest += high[elements.item(slot, place)];
                }
                set(slot, lowest, highest);
            }
            case EXPM1 -> set(slot, operand(slot, 0).expm1());
            case LOG1P -> set(slot, operand(slot, 0).log1p());
            case LOOK_UP -> set(slot, lookUp(slot, operand(slot, 0)));
            case RADIUS -> set(slot, radius(elements.copied(slot), term.along().size()));
            default -> set(slot, elements.copied(slot) < 0 ? new Interval(0, 0) : range(elements.copied(slot)));
        }
    }

    /** The bounds of one element of the outputs, over the ranges last given. */
    public Interval output(int index) {
        return range(program.outputSlots()[index]);
    }

    public double low(int slot) {
        return low[slot];
    }

    public double high(int slot) {
        return high[slot];
    }

    public Interval range(int slot) {
        return new Interval(low[slot], high[slot]);
    }

    public Interval operand(int slot, int which) {
        return range(elements.operand(slot, which));
    }

    /** Which of its smooth branches a slot is on, or NaN if it may change branch within the ranges. */
    public double branch(int slot) {
        Term term = elements.term(slot);
        if (!term.jumps() && !term.bends()) {
            return 0;
        }
        Interval a = operand(slot, 0);
        if (term.kind() == Term.Kind.LOOK_UP) {
            int first = elements.found(slot, low, a.low());
            return first == elements.found(slot, low, a.high()) ? first : Double.NaN;
        }
        if (term.is(Operator.MOD)) {
            return a.turns(operand(slot, 1));
        }
        if (term.jumps()) {
            return low[slot] == high[slot] ? low[slot] : Double.NaN;
        }
        if (term.is(Operator.IF)) {
            return either(!a.holdsZero(), a.isZero());
        }
        if (term.is(Operator.ABS)) {
            return either(a.low() >= 0, a.high() <= 0);
        }
        Interval b = operand(slot, 1);
        return either(a.high() <= b.low(), a.low() >= b.high());
    }

    private static double either(boolean first, boolean second) {
        return first ? 1 : second ? 2 : Double.NaN;
    }

    private void apply(int slot, Operator operator) {
        int a = elements.operand(slot, 0);
        int b = elements.operand(slot, 1);
        // Nearly all of a rate is sums, products and quotients of what is not negative, and simulation waits for them.
        boolean plain = low[a] >= 0 && low[b] >= 0 && high[a] + high[b] < Double.POSITIVE_INFINITY;
        if (plain && operator == Operator.MULTIPLY) {
            set(slot, low[a] * low[b], high[a] * high[b]);
        } else if (plain && operator == Operator.ADD) {
            set(slot, low[a] + low[b], high[a] + high[b]);
        } else if (plain && operator == Operator.DIVIDE && low[b] > 0) {
            set(slot, low[a] / high[b], high[a] / low[b]);
        } else {
            set(slot, applied(slot, operator, range(a)));
        }
    }

    private Interval applied(int slot, Operator operator, Interval a) {
        if (operator == Operator.IF) {
            return a.isZero()
                    ? operand(slot, 2)
                    : a.holdsZero() ? operand(slot, 1).hull(operand(slot, 2)) : operand(slot, 1);
        }
        return operator.arity() == 1 ? a.apply(operator) : a.apply(operator, operand(slot, 1));
    }

    private void mix(int slot) {
        Mixing matrix = fixed.matrix(slot);
        int row = elements.row(slot);
        double lowest = 0;
        double highest = 0;
        int weights = matrix.slot(row, 0);
        int items = elements.item(slot, 0);
        int stride = elements.item(slot, 1) - items;
        for (int entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
            int weight = weights + matrix.column(entry);
            int item = items + stride * matrix.column(entry);
            if (low[weight] > 0 && low[item] >= 0) {
                lowest += low[weight] * low[item];
                highest += high[weight] * high[item];
            } else {
                Interval product = range(weight).apply(Operator.MULTIPLY, range(item));
                lowest += product.low();
                highest += product.high();
            }
        }
        set(slot, lowest, highest);
    }

    private Interval lookUp(int slot, Interval key) {
        int last = elements.found(slot, low, key.high());
        Interval all = range(last);
        for (int entry = elements.found(slot, low, key.low());
                entry < last;
                entry += elements.term(slot).axes().size()) {
            all = all.hull(range(entry));
        }
        return all;
    }

    /** It rises with every entry of a matrix that has no negative one. */
    private Interval radius(int first, int size) {
        return IntStream.range(first, first + size * size).allMatch(entry -> low[entry] >= 0)
                ? Interval.of(Loops.radius(low, first, size), Loops.radius(high, first, size))
                : new Interval(0, Double.POSITIVE_INFINITY);
    }

    private void set(int slot, Interval range) {
        set(slot, range.low(), range.high());
    }

    private void set(int slot, double least, double most) {
        low[slot] = least;
        high[slot] = most;
    }
}
