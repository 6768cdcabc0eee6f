package org.episweep.solvers.compartment;

/** Receives the state of a model at a series of times. */
@FunctionalInterface
public interface StateObserver {

    /**
     * Takes the counts at one time, in the order of {@link CompartmentModel#columns}. The observer may keep the array.
     */
    void accept(double time, double[] counts);
}
