package org.episweep.solvers.compartment.course;

import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.numerics.ode.Step;

/** Shows a run to one request for {@link Rows}, as the run passes their times. */
final class RowSampler {
    final StateReader reader;
    private final double[] times;
    private final Rows.Listener listener;
    private final double sameTime;
    private int next;

    RowSampler(Rows rows, StateReader reader, TimeTolerance tolerance) {
        this.reader = reader;
        times = rows.times();
        listener = rows.listener();
        sameTime = tolerance.sameTime();
    }

    /** Shows the rows within a step. One at its very end is left for the next step, which comes after any event then. */
    void showWithin(Step step) {
        for (; next < times.length && times[next] < step.end() - sameTime; next++) {
            listener.at(next, reader.within(step, Math.max(step.start(), times[next]), sameTime));
        }
    }

    /** Shows the rows that are left when the run has ended. */
    void showRest(double[] integrated, double end) {
        for (; next < times.length; next++) {
            listener.at(next, reader.betweenSteps(integrated, end, sameTime));
        }
    }
}
