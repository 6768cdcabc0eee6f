package org.episweep.solvers.compartment.course;

import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.numerics.ode.Step;
import org.jspecify.annotations.Nullable;

/** A use of {@code new} without a span, such as {@code new(onsets)}. Each reading starts it again from 0. */
final class CountSinceRow extends FlowCount {
    /** The gain from the last reading to the start of the current step. It is negative if the reading was within that step. */
    private final double[] sums = new double[size];

    CountSinceRow(Declarations.Window declared) {
        super(declared);
    }

    @Override
    void addStep(Step step) {
        add(gainAt(step.end(), step));
    }

    @Override
    void addEvent(double time, double[] added) {
        add(added);
    }

    @Override
    void writeAt(double time, @Nullable Step step, double tolerance, double[] state) {
        double[] gain = gainAt(time, step);
        for (int k = 0; k < size; k++) {
            write(k, sums[k] + gain[counter + k], state);
            sums[k] = -gain[counter + k];
        }
    }

    private void add(double[] gain) {
        for (int k = 0; k < size; k++) {
            sums[k] += gain[counter + k];
        }
    }
}
