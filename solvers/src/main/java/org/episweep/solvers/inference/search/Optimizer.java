package org.episweep.solvers.inference.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Status;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.numerics.random.ShiftedSobol;

/** Finds where an {@link Objective} is best within a {@link ParameterSpace}. One instance runs one search. */
public final class Optimizer {
    /** Log-likelihoods that differ by less than this are the same fit for any purpose. */
    private static final double SAME_LOG_LIKELIHOOD = 0.01;

    /** Values of any other objective agree if they differ by less than this share. */
    private static final double SAME_RELATIVE_VALUE = 1e-4;

    /**
     * What to search for.
     *
     * @param objectiveName how messages refer to the objective
     * @param isLogLikelihood whether the objective is a log-likelihood or its negative, so that it has standard errors
     * @param startsSeed seeds the positions of the starts
     */
    public record Settings(
            String objectiveName, boolean maximize, boolean isLogLikelihood, int starts, long startsSeed) {}

    /**
     * The result of a search.
     *
     * @param standardErrors NaN for an unknown that is on a bound or is not determined; empty if there is no likelihood
     * @param evaluations the number that the search made, apart from those for the standard errors
     * @param atBound the names of the unknowns that ended on a bound
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Optimum(
            double[] values, double[] standardErrors, long evaluations, int startsAgreeing, List<String> atBound) {}

    private final Objective objective;
    private final ParameterSpace space;
    private final Settings settings;
    private final long seed;
    private long evaluations;
    private Evaluation lastUnusable = Evaluation.ok(Double.NaN);

    private Optimizer(Objective objective, ParameterSpace space, Settings settings, long seed) {
        this.objective = objective;
        this.space = space;
        this.settings = settings;
        this.seed = seed;
    }

    /**
     * Searches from several starts, and returns the best optimum that they reach.
     *
     * @param seed the seed of every evaluation, so that a stochastic objective is one fixed function
     * @throws InvalidPointException if the bounds are wrong, or no evaluation was usable and the last was invalid
     * @throws SolveFailedException if the search does not converge, or no evaluation was usable and the last failed
     */
    public static Optimum optimize(Objective objective, ParameterSpace space, Settings settings, long seed) {
        for (ParameterSpace.Dimension dimension : space.dimensions()) {
            dimension.problem().ifPresent(problem -> {
                throw new InvalidPointException("for " + dimension.name() + ", " + problem);
            });
        }
        return new Optimizer(objective, space, settings, seed).search();
    }

    private Optimum search() {
        Minimum best = Minimum.search(
                        this::losses,
                        space.size(),
                        settings.starts(),
                        new ShiftedSobol(space.size(), settings.startsSeed()),
                        value -> settings.isLogLikelihood()
                                ? SAME_LOG_LIKELIHOOD
                                : SAME_RELATIVE_VALUE * Math.abs(value))
                .orElseThrow(this::nothingUsable);
        long searchEvaluations = evaluations;
        double[] position = best.position();
        double[] errors = settings.isLogLikelihood() ? StandardErrors.at(position, this::losses) : new double[0];
        Arrays.setAll(errors, i -> errors[i] * space.dimensions().get(i).derivativeAt(position[i]));
        return new Optimum(
                space.valuesAt(position),
                errors,
                searchEvaluations,
                best.startsAgreeing(),
                IntStream.range(0, position.length)
                        .filter(i -> position[i] == 0 || position[i] == 1)
                        .mapToObj(i -> space.dimensions().get(i).name())
                        .toList());
    }

    private double[] losses(double[][] positions) {
        double[][] vectors = new double[positions.length][];
        Arrays.setAll(vectors, i -> space.valuesAt(positions[i]));
        long[] seeds = new long[positions.length];
        Arrays.fill(seeds, seed);
        evaluations += positions.length;
        List<Evaluation> results = objective.evaluate(vectors, seeds);
        double[] losses = new double[positions.length];
        Arrays.setAll(losses, i -> lossOf(results.get(i)));
        return losses;
    }

    /** The objective with the sign that makes less better, or infinity if the evaluation is of no use. */
    private double lossOf(Evaluation evaluation) {
        double loss = settings.maximize() ? -evaluation.value() : evaluation.value();
        if (evaluation.status() == Status.OK && loss < Double.POSITIVE_INFINITY) {
            return loss;
        }
        lastUnusable = evaluation;
        return Double.POSITIVE_INFINITY;
    }

    private RuntimeException nothingUsable() {
        String message = "none of " + Words.count(evaluations, "trial")
                + " within the bounds of optimize was usable; in the last, "
                + (lastUnusable.status() == Status.OK
                        ? Words.cut(settings.objectiveName()) + " was " + Words.number(lastUnusable.value())
                        : lastUnusable.message());
        return lastUnusable.status() == Status.INVALID
                ? new InvalidPointException(message)
                : new SolveFailedException(message);
    }
}
