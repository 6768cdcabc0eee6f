package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.terms.Program;

/**
 * The switches of one run. Whether each is on is kept in the state vector, and the rest of their memory here. A switch
 * by groups has an entry in each array for each of its elements.
 */
final class Switches {
    /** The most flips of one switch in a run. More than this means that it chatters at a single level. */
    private static final int MAX_FLIPS = 100_000;
    /** The most rounds of switches setting each other off at one instant. */
    private static final int MAX_ROUNDS_AT_ONE_TIME = 100;

    private final BoundModel bound;
    private final List<Declarations.Switch> declared;
    private final Program lasts;
    private final int firstCell;
    private final int firstCondition;

    /** Whether a switch may start, because its {@code starts} has been false since it last started. */
    private final boolean[] armed;

    /** When each switch's {@code lasts} runs out, or infinity. */
    private final double[] endTimes;

    private final int[] flips;
    private double nextEnd = Double.POSITIVE_INFINITY;

    /**
     * Starts with every switch ready to start.
     *
     * @param lasts gives how long each switch stays on
     * @param firstCondition where the conditions begin among the values that are passed to this object's methods
     */
    Switches(BoundModel bound, Program lasts, int firstCondition) {
        this.bound = bound;
        this.lasts = lasts;
        this.firstCondition = firstCondition;
        declared = bound.model().declared().switches();
        firstCell = bound.model().size();
        armed = new boolean[lasts.outputSlots().length];
        endTimes = new double[armed.length];
        flips = new int[armed.length];
        Arrays.fill(armed, true);
        Arrays.fill(endTimes, Double.POSITIVE_INFINITY);
    }

    /** Makes an independent copy. */
    Switches(Switches original) {
        this(original.bound, original.lasts, original.firstCondition);
        copyFrom(original);
    }

    void copyFrom(Switches other) {
        System.arraycopy(other.armed, 0, armed, 0, armed.length);
        System.arraycopy(other.endTimes, 0, endTimes, 0, endTimes.length);
        System.arraycopy(other.flips, 0, flips, 0, flips.length);
        nextEnd = other.nextEnd;
    }

    boolean exist() {
        return armed.length > 0;
    }

    /** The earliest time at which a switch's {@code lasts} runs out, or infinity. */
    double nextEnd() {
        return nextEnd;
    }

    /**
     * Returns whether any switch should flip at a time, given the conditions' values. It arms switches, but flips none.
     */
    boolean isDue(double time, double[] state, double[] values) {
        return findDue(time, state, values, false);
    }

    /** Flips switches until none is due, reading the conditions again after each round. Returns whether any flipped. */
    boolean flipUntilStable(double time, double[] state, Supplier<double[]> values) {
        int rounds = 0;
        while (exist() && findDue(time, state, values.get(), true)) {
            if (++rounds > MAX_ROUNDS_AT_ONE_TIME) {
                throw new SolveFailedException(
                        "the switches keep turning each other on and off at time " + Words.number(time, 6));
            }
        }
        if (rounds > 0) {
            nextEnd = Arrays.stream(endTimes).min().orElseThrow();
        }
        return rounds > 0;
    }

    /**
     * Arms each switch whose {@code starts} is false, and returns whether any is due. With {@code flip}, it flips
     * those.
     */
    private boolean findDue(double time, double[] state, double[] values, boolean flip) {
        boolean due = false;
        int condition = firstCondition;
        for (Declarations.Switch each : declared) {
            int size = each.state().axes().size();
            for (int k = 0; k < size; k++) {
                int cell = each.state().first() + k;
                int entry = cell - firstCell;
                double starts = values[condition + k];
                double stops = values[condition + size + k];
                if (Double.isNaN(starts + stops)) {
                    throw Rates.failure("a condition of the switch " + name(each, k), Double.NaN, time);
                }
                armed[entry] |= starts == 0;
                if (state[cell] != 0
                        ? stops != 0 || time >= endTimes[entry]
                        : armed[entry] && starts != 0 && stops == 0) {
                    due = true;
                    if (flip) {
                        flip(each, k, time, state);
                    }
                }
            }
            condition += 2 * size;
        }
        return due;
    }

    /** Turns one element of a switch on or off, and sets the time at which it will end. */
    private void flip(Declarations.Switch each, int element, double time, double[] state) {
        int cell = each.state().first() + element;
        int entry = cell - firstCell;
        boolean starting = state[cell] == 0;
        double length = starting ? bound.interpret(lasts, time, state)[entry] : Double.POSITIVE_INFINITY;
        if (!(length >= 0)) {
            throw Rates.failure("how long the switch " + name(each, element) + " lasts", length, time);
        }
        if (++flips[entry] > MAX_FLIPS) {
            throw new SolveFailedException(
                    "the switch " + name(each, element) + " has flipped " + Words.count(MAX_FLIPS) + " times by time "
                            + Words.number(time, 6) + "; make it end at a lower level than it starts at");
        }
        state[cell] = starting ? 1 : 0;
        armed[entry] &= !starting;
        endTimes[entry] = time + length;
    }

    /** How messages name one element of a switch, such as {@code closed.north}. */
    private String name(Declarations.Switch each, int element) {
        return Words.cut(bound.model()
                .file()
                .groups()
                .cell(each.state().name(), each.state().axes(), element));
    }
}
