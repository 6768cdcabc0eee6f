package org.episweep.solvers.inference.posterior;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A prior and a likelihood, for one thread. */
public interface BayesianModel {
    /**
     * How well some values of the unknowns explain the data and meet the targets.
     *
     * @param logLikelihood of everything but the ranges; -inf if the values are invalid or the solver failed
     * @param misses for each range, the distance by which its value lies outside it; infinite for a null value
     * @param failure the solver's message if it failed, and otherwise null
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Score(
            double logLikelihood, double[] misses, @Nullable String failure) {
        /** Whether the values have a density above 0 once the ranges are wide enough. */
        boolean isPossible() {
            for (double miss : misses) {
                if (miss == Double.POSITIVE_INFINITY) {
                    return false;
                }
            }
            return logLikelihood > Double.NEGATIVE_INFINITY;
        }
    }

    Prior prior();

    /** Solves the model once. The same values and seed must give the same score, on any thread. */
    Score score(double[] values, long seed);

    /** Solves the model once, and describes each observation or target that is impossible there, or why there is no solution. */
    List<String> obstacles(double[] values, long seed);

    /** If the likelihood is an estimate that is too noisy at these values for a sampler, says so and what to change. */
    default Optional<String> adviceOnNoise(double[] values, long seed) {
        return Optional.empty();
    }
}
