package org.episweep.solvers.inference;

import java.util.List;

/**
 * A function of a vector of parameter values, such as a log-likelihood, which is evaluated a batch at a time.
 *
 * <p>Each evaluation depends only on its own vector and seed. An implementation may therefore share out a batch among
 * threads, executors or the lanes of a vector unit, and still give the same bits.
 */
@FunctionalInterface
public interface Objective {
    /**
     * Evaluates each vector, and returns the results in the same order. A vector that cannot be solved gives an
     * evaluation that is not ok, and never an exception.
     *
     * @param seeds the seed of each vector's random numbers, which a deterministic solver ignores
     */
    List<Evaluation> evaluate(double[][] vectors, long[] seeds);
}
