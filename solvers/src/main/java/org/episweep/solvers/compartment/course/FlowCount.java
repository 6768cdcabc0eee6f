package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.numerics.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * One use of {@code new} in a run of the differential equations: what a named flow has moved in some recent time.
 *
 * <p>A count adds up the gains themselves, and never subtracts the counter's earlier total from its present one. In the
 * tail of an epidemic that difference would have no digits left.
 */
abstract class FlowCount {
    /** A count below this is reported as 0, as a compartment is. */
    private static final double SMALLEST_COUNT = 1e-200;

    /** The index of the counter's first element in the state vector. */
    final int counter;

    /** The number of the counter's elements. */
    final int size;

    /** The index in the state vector at which formulas read the count. */
    private final int value;

    /** A work array in the layout of the state vector. */
    private final double[] gain;

    FlowCount(Declarations.Window declared) {
        counter = declared.counter().first();
        size = declared.counter().axes().size();
        value = declared.value().first();
        gain = new double[counter + size];
    }

    /** Records the gains of an integration step that is over. */
    abstract void addStep(Step step);

    /** Records what a scheduled event has added to each entry of the state. */
    abstract void addEvent(double time, double[] added);

    /**
     * Writes the count at a time in the state vector.
     *
     * @param step the step that holds that time and has not been added yet, or null between steps
     * @param tolerance an event up to this long after the start of a span counts as at that start, and is left out
     */
    abstract void writeAt(double time, @Nullable Step step, double tolerance, double[] state);

    /** Returns the counter's gain within a step up to a time, at the counter's own indices of an array that is reused. */
    final double[] gainAt(double time, @Nullable Step step) {
        if (step == null) {
            Arrays.fill(gain, counter, counter + size, 0);
        } else {
            step.gainAt(time, counter, counter + size, gain);
        }
        return gain;
    }

    final void write(int element, double count, double[] state) {
        state[value + element] = Math.abs(count) < SMALLEST_COUNT ? 0 : count;
    }
}
