package org.episweep.solvers.compartment.stochastic;

import java.util.stream.DoubleStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.formula.bounds.Forcing;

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

    private static final int MAX_CUTS = 5_000_000;

    /** The times after the start, up to the end, at which some terms jump or change sharply. */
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
