package org.episweep.solvers.formula.bounds;

import java.util.stream.IntStream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Elements;
import org.episweep.solvers.formula.terms.Loops;
import org.episweep.solvers.formula.terms.Mixing;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;

/**
 * Bounds the value of every slot of a {@link Program} over ranges of time and state, by interval arithmetic. An
 * instance is not thread-safe.
 */
public final class TermBounds {
    private final Program program;
    private final Elements elements;
    private final Program.Evaluator evaluator;
    private final double[] low;
    private final double[] high;

    public TermBounds(Program program, double[] parameters) {
        this.program = program;
        elements = program.elements();
        evaluator = program.bind(parameters);
        low = evaluator.slots();
        high = low.clone();
    }

    /**
     * Computes the bounds of every varying slot, for times from {@code from} to {@code to} and states between two given
     * states.
     */
    public void over(double from, double to, double[] least, double[] most) {
        for (int slot = program.firstVarying(); slot < low.length; slot++) {
            update(slot, from, to, least, most);
        }
    }

    /** Recomputes the bounds of one slot from the current bounds of the slots that it reads. */
    public void update(int slot, double from, double to, double[] least, double[] most) {
        Term term = elements.term(slot);
        switch (term.kind()) {
            case STATE -> set(slot, least[elements.cell(slot)], most[elements.cell(slot)]);
            case TIME -> set(slot, from, to);
            case APPLY -> updateOperator(slot, term.operator());
            case MIX -> updateMatrixProduct(slot);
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
            case RADIUS ->
                set(slot, radius(elements.sourceSlot(slot), term.along().size()));
            default -> set(slot, elements.sourceSlot(slot) < 0 ? new Interval(0, 0) : range(elements.sourceSlot(slot)));
        }
    }

    /** The bounds of one element of the program's outputs, over the ranges of time and state last given. */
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

    /** The bounds of an operand of a slot, counting the operands from 0. */
    public Interval operand(int slot, int which) {
        return range(elements.operand(slot, which));
    }

    /**
     * A number that identifies the smooth branch that a slot is on, such as the side that an {@code if} takes. It is
     * NaN if the branch may change within the current bounds, and 0 for an operation that is always smooth.
     */
    public double branch(int slot) {
        Term term = elements.term(slot);
        if (!term.jumps() && !term.bends()) {
            return 0;
        }
        Interval a = operand(slot, 0);
        if (term.kind() == Term.Kind.LOOK_UP) {
            int first = elements.lookUpSlot(slot, low, a.low());
            return first == elements.lookUpSlot(slot, low, a.high()) ? first : Double.NaN;
        }
        return switch (term.operator()) {
            case MOD -> a.floorQuotient(operand(slot, 1));
            case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL, AND, OR, NOT, FLOOR, ROUND ->
                low[slot] == high[slot] ? low[slot] : Double.NaN;
            case IF -> certainBranch(!a.containsZero(), a.isZero());
            case ABS -> certainBranch(a.low() >= 0, a.high() <= 0);
            case MIN, MAX -> {
                Interval b = operand(slot, 1);
                yield certainBranch(a.high() <= b.low(), a.low() >= b.high());
            }
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, NEGATE, EXP, LOG, LOG10, SQRT, SIN, COS, TAN, TANH -> 0;
        };
    }

    /** Returns 1 or 2 for the branch that certainly holds, or NaN if neither is certain. */
    private static double certainBranch(boolean first, boolean second) {
        return first ? 1 : second ? 2 : Double.NaN;
    }

    /** Sets the bounds of a slot that applies an operator. */
    private void updateOperator(int slot, Operator operator) {
        int a = elements.operand(slot, 0);
        int b = elements.operand(slot, 1);
        // A fast path that allocates nothing. Rates are mostly sums, products and quotients of values that are not
        // negative, and a stochastic simulation spends much of its time bounding them.
        boolean plain = low[a] >= 0 && low[b] >= 0 && high[a] + high[b] < Double.POSITIVE_INFINITY;
        if (plain && operator == Operator.MULTIPLY) {
            set(slot, low[a] * low[b], high[a] * high[b]);
        } else if (plain && operator == Operator.ADD) {
            set(slot, low[a] + low[b], high[a] + high[b]);
        } else if (plain && operator == Operator.DIVIDE && low[b] > 0) {
            set(slot, low[a] / high[b], high[a] / low[b]);
        } else {
            set(slot, operatorRange(slot, operator, range(a)));
        }
    }

    /** Bounds the result of any operator at a slot, given the bounds {@code a} of its first operand. */
    private Interval operatorRange(int slot, Operator operator, Interval a) {
        return switch (operator) {
            case NEGATE, NOT, EXP, LOG, LOG10, SQRT, ABS, FLOOR, ROUND, SIN, COS, TAN, TANH -> a.apply(operator);
            case ADD,
                    SUBTRACT,
                    MULTIPLY,
                    DIVIDE,
                    POWER,
                    LESS,
                    AT_MOST,
                    GREATER,
                    AT_LEAST,
                    EQUAL,
                    UNEQUAL,
                    AND,
                    OR,
                    MIN,
                    MAX,
                    MOD -> a.apply(operator, operand(slot, 1));
            case IF -> {
                Interval chosen = a.isZero()
                        ? operand(slot, 2)
                        : a.containsZero() ? operand(slot, 1).hull(operand(slot, 2)) : operand(slot, 1);
                // Across one of a curve's times, the bounds on the width of the current interval include 0.
                yield elements.term(slot).isFraction() && !(chosen.maxMagnitude() <= 2) ? new Interval(0, 1) : chosen;
            }
        };
    }

    /** Sets the bounds of one element of the product of a matrix and an array. */
    private void updateMatrixProduct(int slot) {
        Mixing matrix = evaluator.matrix(slot);
        int row = elements.row(slot);
        double lowest = 0;
        double highest = 0;

        int items = elements.item(slot, 0);
        int stride = elements.item(slot, 1) - items;
        for (int entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
            int weight = matrix.slot(entry);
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

    /** Bounds a look-up by the hull of all the table's entries that a key in the given range can select. */
    private Interval lookUp(int slot, Interval key) {
        int last = elements.lookUpSlot(slot, low, key.high());
        Interval all = range(last);
        for (int entry = elements.lookUpSlot(slot, low, key.low());
                entry < last;
                entry += elements.term(slot).axes().size()) {
            all = all.hull(range(entry));
        }
        return all;
    }

    /**
     * Bounds the spectral radius of the matrix that starts at a slot. The radius of a nonnegative matrix never falls
     * when an entry rises (Perron-Frobenius theory), so the matrices of lower and upper bounds give its range.
     */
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
