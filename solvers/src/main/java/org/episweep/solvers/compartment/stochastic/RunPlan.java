package org.episweep.solvers.compartment.stochastic;

import java.util.stream.DoubleStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.stochastic.steps.StepClock;
import org.episweep.solvers.formula.bounds.Forcing;

/**
 * The settings of a point's random runs, which the caller has checked.
 *
 * @param timeStep the length of a step, which the exact method ignores
 * @param outbreakThreshold a run stops once this many are infected at one time
 */
public record RunPlan(
        Stepping stepping,
        long replicates,
        double startTime,
        double endTime,
        double timeStep,
        double outbreakThreshold,
        long seed) {
    /** The method of simulation. */
    public enum Stepping {
        GILLESPIE,
        TAU_LEAP,
        DTMC,
        SDE,
        BINOMIAL
    }

    private static final int MAX_CUTS = 5_000_000;

    /** Returns a new clock for the steps of a method that has them. */
    public StepClock clock(BoundModel bound) {
        return new StepClock(startTime, timeStep, cuts(bound, bound.model().forcing()));
    }

    /** Returns the times after the start at which some terms jump or change sharply, and then the end time. */
    double[] cuts(BoundModel bound, Forcing forcing) {
        DoubleStream.Builder cuts = DoubleStream.builder();
        long[] count = {0};
        bound.forEachTimeline(forcing, startTime, endTime, timeline -> {
            count[0] += timeline.pieces();
            if (count[0] > MAX_CUTS) {
                throw new SolveFailedException("the run holds more than the limit of " + Words.count(MAX_CUTS)
                        + " periods, jumps and pulses; shorten it");
            }
            for (int piece = 0; piece < timeline.pieces(); piece++) {
                cuts.add(timeline.end(piece));
            }
        });
        return cuts.build().toArray();
    }
}
