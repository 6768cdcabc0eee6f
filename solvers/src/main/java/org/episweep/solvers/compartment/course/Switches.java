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

/** The switches of one run. Their positions are in the state, and their memory is here. */
final class Switches {
    private static final int MAX_FLIPS = 100_000;
    private static final int MAX_AT_ONCE = 100;

    private final BoundModel bound;
    private final List<Declarations.Switch> all;
    private final Program lasts;
    private final int firstCell;
    private final int firstCondition;

    /** Whether {@code starts} has been false since it last started. */
    private final boolean[] armed;

    private final double[] ends;
    private final int[] flips;
    private double nextEnd = Double.POSITIVE_INFINITY;

    /** @param firstCondition where the conditions begin among the values that it is shown */
    Switches(BoundModel bound, Program lasts, int firstCondition) {
        this.bound = bound;
        this.lasts = lasts;
        this.firstCondition = firstCondition;
        all = bound.model().declared().switches();
        firstCell = bound.model().size();
        armed = new boolean[lasts.outputSlots().length];
        ends = new double[armed.length];
        flips = new int[armed.length];
        Arrays.fill(armed, true);
        Arrays.fill(ends, Double.POSITIVE_INFINITY);
    }

    /** Makes an independent copy. */
    Switches(Switches original) {
        this(original.bound, original.lasts, original.firstCondition);
        copyFrom(original);
    }

    void copyFrom(Switches other) {
        System.arraycopy(other.armed, 0, armed, 0, armed.length);
        System.arraycopy(other.ends, 0, ends, 0, ends.length);
        System.arraycopy(other.flips, 0, flips, 0, flips.length);
        nextEnd = other.nextEnd;
    }

    boolean exist() {
        return armed.length > 0;
    }

    /** When the first of those that last a set time is over. */
    double nextEnd() {
        return nextEnd;
    }

    /** Takes in the conditions at a time, and says whether any switch should flip. */
    boolean isDue(double time, double[] state, double[] values) {
        return look(time, state, values, false);
    }

    /** Flips switches until none is due, and says whether any was. */
    boolean settle(double time, double[] state, Supplier<double[]> values) {
        int rounds = 0;
        while (exist() && look(time, state, values.get(), true)) {
            if (++rounds > MAX_AT_ONCE) {
                throw new SolveFailedException(
                        "the switches keep turning each other on and off at time " + Words.number(time, 6));
            }
        }
        nextEnd = rounds == 0 ? nextEnd : Arrays.stream(ends).min().orElseThrow();
        return rounds > 0;
    }

    private boolean look(double time, double[] state, double[] values, boolean flip) {
        boolean due = false;
        int condition = firstCondition;
        for (Declarations.Switch each : all) {
            int size = each.state().axes().size();
            for (int k = 0; k < size; k++) {
                int cell = each.state().first() + k;
                int own = cell - firstCell;
                double starts = values[condition + k];
                double stops = values[condition + size + k];
                if (Double.isNaN(starts + stops)) {
                    throw Rates.failure("a condition of the switch " + name(each, k), Double.NaN, time);
                }
                armed[own] |= starts == 0;
                if (state[cell] != 0 ? stops != 0 || time >= ends[own] : armed[own] && starts != 0 && stops == 0) {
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

    private void flip(Declarations.Switch each, int element, double time, double[] state) {
        int cell = each.state().first() + element;
        int own = cell - firstCell;
        boolean starting = state[cell] == 0;
        double length = starting ? bound.interpret(lasts, time, state)[own] : Double.POSITIVE_INFINITY;
        if (!(length >= 0)) {
            throw Rates.failure("how long the switch " + name(each, element) + " lasts", length, time);
        }
        if (++flips[own] > MAX_FLIPS) {
            throw new SolveFailedException(
                    "the switch " + name(each, element) + " has flipped " + Words.count(MAX_FLIPS) + " times by time "
                            + Words.number(time, 6) + "; make it end at a lower level than it starts at");
        }
        state[cell] = starting ? 1 : 0;
        armed[own] &= !starting;
        ends[own] = time + length;
    }

    private String name(Declarations.Switch each, int element) {
        return Words.cut(bound.model()
                .file()
                .groups()
                .cell(each.state().name(), each.state().axes(), element));
    }
}
