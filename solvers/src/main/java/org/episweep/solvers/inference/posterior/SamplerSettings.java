package org.episweep.solvers.inference.posterior;

import java.util.List;
import org.hipparchus.util.ArithmeticUtils;

/**
 * What a user asks of the {@link Sampler}, and the sizes that follow from it.
 *
 * @param ranges the name of each range, in the order of a particle's misses
 * @param maxEvaluations the most evaluations, of which the caller keeps {@code reserved} for its own use afterwards
 */
public record SamplerSettings(
        List<String> unknowns, List<String> ranges, int draws, long maxEvaluations, long reserved, long seed) {
    /** The number of independent runs, which the diagnostics compare. */
    static final int RUNS = 4;

    /** Fewer draws than this from a run would make R-hat too noisy, so a smaller request keeps a subset. */
    private static final int MIN_DRAWS_OF_RUN = 250;

    private static final int MIN_PARTICLES = 400;

    /** The particles grow with the unknowns, since a covariance matrix is fitted to them. */
    private static final int PARTICLES_FOR_UNKNOWN = 40;

    /** A population triples at each new attempt, up to this many times. */
    private static final int MAX_TRIPLINGS = 2;

    /** A rough count of the evaluations that an ordinary posterior takes. A hard one may take a hundred times as many. */
    public static double usualEvaluations(int unknowns, int draws) {
        double spacing = 1 + unknowns / 8.0;
        double stages = 4 + 2.0 * unknowns;
        return spacing * (RUNS * firstParticles(unknowns) * stages + 3.0 * Math.max(draws, RUNS * MIN_DRAWS_OF_RUN))
                + draws;
    }

    int drawsOfRun() {
        return Math.max(MIN_DRAWS_OF_RUN, (draws + RUNS - 1) / RUNS);
    }

    /** The size of each run's population in an attempt, counted from 0. */
    int particles(int attempt) {
        return firstParticles(unknowns.size()) * ArithmeticUtils.pow(3, Math.min(attempt, MAX_TRIPLINGS));
    }

    private static int firstParticles(int unknowns) {
        return Math.max(MIN_PARTICLES, PARTICLES_FOR_UNKNOWN * unknowns);
    }
}
