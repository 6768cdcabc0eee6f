package org.episweep.solvers.inference.search;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.episweep.schemas.Status;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.inference.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Finds where an {@link Objective} is best within a {@link ParameterSpace}.
 *
 * <p>The first search is on the scales that the bounds give. Its answer is then checked with {@link LineProbes}. If the
 * answer is tiny beside its bounds, lies on a plateau or can be bettered, a {@link MagnitudeSearch} follows, and the
 * best result is refined at its own scale until no probe improves on it. Each part is a task for the {@link Workers}.
 */
public final class Optimizer {
    private Optimizer() {}

    /**
     * What to search for.
     *
     * @param objectiveName how messages refer to the objective
     * @param isLogLikelihood whether the objective is a log-likelihood or its negative, so that it has standard errors
     * @param isStochastic whether the objective comes from random runs, so that some probe is always better by chance
     * @param startsSeed seeds the positions of the starts
     */
    public record Settings(
            String objectiveName,
            boolean maximize,
            boolean isLogLikelihood,
            boolean isStochastic,
            int starts,
            long startsSeed)
            implements Serializable {}

    /**
     * The result of a search.
     *
     * @param standardErrors NaN for an unknown that is on a bound or is not determined; empty if there is no likelihood
     * @param evaluations the number that the searches made, apart from those for the checks and the standard errors
     * @param atBound the names of the unknowns that ended on a bound
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Optimum(
            double[] values, double[] standardErrors, long evaluations, int startsAgreeing, List<String> atBound)
            implements Serializable {}

    /** Searches on the calling thread. See {@link #optimize(Workers, ParameterSpace, Settings, long)}. */
    public static Optimum optimize(Objective objective, ParameterSpace space, Settings settings, long seed) {
        return optimize(Workers.onThisThread(objective), space, settings, seed);
    }

    /**
     * Searches from several starts, and returns the best optimum that they reach.
     *
     * @param seed the seed of every evaluation, so that a stochastic objective is one fixed function
     * @throws InvalidPointException if the bounds are wrong, or no evaluation was usable and the last was invalid
     * @throws SolveFailedException if the search does not converge, or no evaluation was usable and the last failed
     */
    public static Optimum optimize(Workers<Objective> workers, ParameterSpace space, Settings settings, long seed) {
        for (ParameterSpace.Dimension dimension : space.dimensions()) {
            dimension.problem().ifPresent(problem -> {
                throw new InvalidPointException("for " + dimension.name() + ", " + problem);
            });
        }
        Problem problem = new Problem(space, settings, seed);
        Refinement.Verdict verdict =
                refine(workers, MultiStart.explore(workers, new Starts.WithinBounds(problem), new Trials()), null);
        if (verdict.optimum() == null) {
            Candidate first = verdict.first();
            MagnitudeSearch starts = new MagnitudeSearch(problem, first == null ? null : first.values());
            verdict = refine(workers, MultiStart.explore(workers, starts, verdict.trials()), verdict);
        }
        return Objects.requireNonNull(verdict.optimum());
    }

    private static Refinement.Verdict refine(
            Workers<Objective> workers, MultiStart explored, Refinement.@Nullable Verdict earlier) {
        workers.report("refining the best start", explored.trials().count());
        Refinement.Verdict verdict =
                workers.run(List.of(new Refinement.Task(explored, earlier))).get(0);
        Evaluation failure = verdict.failure();
        if (failure != null) {
            String message = String.valueOf(failure.message());
            throw failure.status() == Status.INVALID
                    ? new InvalidPointException(message)
                    : new SolveFailedException(message);
        }
        return verdict;
    }
}
