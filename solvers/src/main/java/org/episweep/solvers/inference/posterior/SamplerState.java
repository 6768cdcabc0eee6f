package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the {@link Sampler} knows between two rounds.
 *
 * @param attempt how many times the runs have disagreed and begun again
 * @param round the number of rounds so far, from which each round's seed is derived
 * @param possible for each run, its possible draws from the prior while it has too few to begin
 * @param drawn how many draws from the prior each run has made in this attempt
 * @param populations one for each run, or none until all can begin
 * @param stalls for how many rounds some run has been unable to narrow its ranges
 * @param drawSpacing the steps between draws in the next sampling round, or 0 if there has been none in this attempt
 * @param shortfall why the latest sampling round had not converged, or null if there has been none
 */
record SamplerState(
        int attempt,
        int round,
        Evaluations evaluations,
        List<List<Particle>> possible,
        long drawn,
        List<Population> populations,
        int stalls,
        double drawSpacing,
        @Nullable String shortfall)
        implements Serializable {
    static SamplerState initial() {
        return new SamplerState(-1, 0, new Evaluations(), List.of(), 0, List.of(), 0, 0, null).restarted();
    }

    SamplerState restarted() {
        return new SamplerState(
                attempt + 1,
                round,
                evaluations,
                Collections.nCopies(SamplerSettings.RUNS, List.of()),
                0,
                List.of(),
                0,
                0,
                shortfall);
    }

    SamplerState afterPriorDraws(List<List<Particle>> found, int count, Evaluations made) {
        return new SamplerState(attempt, round + 1, plus(made), found, drawn + count, List.of(), 0, 0, shortfall);
    }

    /** The state in which each run has a population of its possible draws. */
    SamplerState begun() {
        List<Population> first = possible.stream()
                .map(particles -> Population.fromPrior(particles, drawn))
                .toList();
        return new SamplerState(attempt, round, evaluations, List.of(), drawn, first, 0, 0, shortfall);
    }

    SamplerState afterChains(List<Population> moved, boolean stalled, Evaluations made) {
        return new SamplerState(
                attempt,
                round + 1,
                plus(made),
                List.of(),
                drawn,
                moved,
                stalls + (stalled ? 1 : 0),
                drawSpacing,
                shortfall);
    }

    SamplerState notConverged(double nextDrawSpacing, String reason) {
        return new SamplerState(
                attempt, round, evaluations, possible, drawn, populations, stalls, nextDrawSpacing, reason);
    }

    private Evaluations plus(Evaluations made) {
        return Evaluations.total(Stream.of(evaluations, made));
    }
}
