package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Draws from a posterior that has converged.
 *
 * @param draws equally weighted, in random order
 * @param effectiveDraws the smallest bulk or tail effective sample size of any unknown among those draws
 * @param warning describes any evaluations that failed
 */
public record Posterior(
        List<Draw> draws,
        Evidence evidence,
        double rhat,
        double effectiveDraws,
        long evaluations,
        long failedEvaluations,
        @Nullable String warning)
        implements Serializable {
    /** One draw, and the independent run of the sampler that it came from. */
    public record Draw(int chain, Particle particle) implements Serializable {}
}
