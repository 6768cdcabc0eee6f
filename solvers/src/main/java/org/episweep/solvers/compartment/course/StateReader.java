package org.episweep.solvers.compartment.course;

import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.StateReads;
import org.episweep.solvers.numerics.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the part of a run's state vector that one observer reads, at any time of the current step. Each observer has
 * its own counts of {@code new}, so that none affects what another sees.
 */
final class StateReader {
    private final StateReads reads;
    private final FlowCount[] counts;
    private final double[] state;

    /**
     * Prepares to read a run from its start.
     *
     * @param spans the span of each of the model's uses of {@code new}, or 0 for one that has none
     * @param state the vector to fill in
     */
    StateReader(Model model, StateReads reads, double[] spans, double[] state) {
        this.reads = reads;
        this.state = state;
        counts = new FlowCount[reads.windows().length];
        for (int i = 0; i < counts.length; i++) {
            int index = reads.windows()[i];
            Declarations.Window window = model.declared().reporting().windows().get(index);
            counts[i] = spans[index] > 0 ? new CountOverSpan(window, spans[index]) : new CountSinceRow(window);
        }
    }

    /** The state vector at a time within a step. See {@link FlowCount#writeAt} for the tolerance. */
    double[] within(Step step, double time, double tolerance) {
        if (reads.to() > reads.from()) {
            step.stateAt(time, reads.from(), reads.to(), state);
        }
        return withCounts(time, step, tolerance);
    }

    /** The state vector between steps, given all that is integrated. See {@link FlowCount#writeAt} for the tolerance. */
    double[] betweenSteps(double[] integrated, double time, double tolerance) {
        System.arraycopy(integrated, 0, state, 0, integrated.length);
        return withCounts(time, null, tolerance);
    }

    /** The state vector on the tangent at one end of a step, for an observer that reads no counts. */
    double[] onTangent(Step step, boolean atEnd, double offset) {
        step.tangentAt(atEnd, offset, reads.from(), reads.to(), state);
        return state;
    }

    void addStep(Step step) {
        for (FlowCount count : counts) {
            count.addStep(step);
        }
    }

    void addEvent(double time, double[] added) {
        for (FlowCount count : counts) {
            count.addEvent(time, added);
        }
    }

    /** Starts the counts that have no span from 0, which forgets whatever has run before this time. */
    void restartRows(double time) {
        var unused = withCounts(time, null, 0);
    }

    private double[] withCounts(double time, @Nullable Step step, double tolerance) {
        for (FlowCount count : counts) {
            count.writeAt(time, step, tolerance, state);
        }
        return state;
    }
}
