package org.episweep.solvers.compartment;

/** Receives the state of a model at a series of times. */
@FunctionalInterface
public interface StateObserver {

    /** Takes the counts, in the order of {@link CompartmentModel#columns}. The array is the observer's to keep. */
    void accept(double time, double[] counts);
}
