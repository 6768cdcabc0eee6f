package org.episweep.solvers.compartment.stochastic;

/**
 * What to simulate, checked.
 *
 * @param timeStep NaN for exact runs
 */
public record RunPlan(
        Stepping stepping,
        long replicates,
        double startTime,
        double endTime,
        double timeStep,
        double outbreakThreshold,
        long seed) {
    /** How a run moves on. */
    public enum Stepping {
        GILLESPIE,
        TAU_LEAP,
        DTMC,
        SDE
    }
}
