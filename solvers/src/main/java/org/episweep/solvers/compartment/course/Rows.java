package org.episweep.solvers.compartment.course;

import org.episweep.solvers.compartment.model.StateReads;

/**
 * A request to see a run's state at some times. The run takes the same steps whatever rows are asked of it.
 *
 * @param times in ascending order
 * @param reads the part of the state vector that the listener reads; the rest is left undefined
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Rows(double[] times, StateReads reads, Listener listener) {
    /** Receives the state vector at the time with some index, in an array that is reused. */
    @FunctionalInterface
    public interface Listener {
        void at(int index, double[] state);
    }
}
