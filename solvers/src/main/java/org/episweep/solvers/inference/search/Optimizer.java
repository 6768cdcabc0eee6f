package org.episweep.solvers.inference.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Status;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.numerics.random.ShiftedSobol;
import org.jspecify.annotations.Nullable;

/**
 * Finds where an {@link Objective} is best within a {@link ParameterSpace}. One instance runs one search.
 *
 * <p>The first search is on the scales that the bounds give. Its answer is then checked with {@link LineProbes}. If the
 * answer is tiny beside its bounds, lies on a plateau or can be bettered, a {@link MagnitudeSearch} follows, and the
 * best result is refined at its own scale until no probe improves on it.
 */
public final class Optimizer {
    /** The most rounds of probing and refining, after which the search has not converged. */
    private static final int MAX_ROUNDS = 30;

    /** The first search does not resolve an unknown whose scale is below this share of the width of its bounds. */
    private static final double FINEST_RESOLVED_SCALE = 5e-6;

    /** An answer that is less than this share of its bounds' width is too small for the first search's starts. */
    private static final double SMALLEST_COVERED_VALUE = 1e-3;

    /** A round that moves no unknown by this many of its least steps has found nothing new. */
    private static final double SETTLED_STEPS = 1e3;

    private static final int MIN_MAGNITUDE_STARTS = 12;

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
            long startsSeed) {}

    /**
     * The result of a search.
     *
     * @param standardErrors NaN for an unknown that is on a bound or is not determined; empty if there is no likelihood
     * @param evaluations the number that the searches made, apart from those for the checks and the standard errors
     * @param atBound the names of the unknowns that ended on a bound
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Optimum(
            double[] values, double[] standardErrors, long evaluations, int startsAgreeing, List<String> atBound) {}

    private final Objective objective;
    private final ParameterSpace space;
    private final Settings settings;
    private final Tolerance tolerance;
    private final long seed;
    private final DoubleSummaryStatistics usableLosses = new DoubleSummaryStatistics();
    private long evaluations;
    private Evaluation lastUnusable = Evaluation.ok(Double.NaN);

    private Optimizer(Objective objective, ParameterSpace space, Settings settings, long seed) {
        this.objective = objective;
        this.space = space;
        this.settings = settings;
        this.seed = seed;
        tolerance = new Tolerance(settings.isLogLikelihood());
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
        Optional<Minimum> found = Minimum.search(
                counted().on(space::valuesAt),
                space.size(),
                settings.starts(),
                new ShiftedSobol(space.size(), settings.startsSeed()),
                tolerance::sameWithin);
        if (found.isEmpty()) {
            return searchMagnitudes(null, 0);
        }
        Minimum minimum = found.get();
        Candidate first = new Candidate(space.valuesAt(minimum.position()), minimum.value());
        if (!minimum.converged() || isTiny(first)) {
            return searchMagnitudes(first, minimum.startsAgreeing());
        }
        if (!settings.isStochastic()) {
            LineProbes probes = probe(first);
            if (probes.anyFlat() || improves(probes.best(), first)) {
                return searchMagnitudes(first, minimum.startsAgreeing());
            }
            if (probes.finestScale() < FINEST_RESOLVED_SCALE) {
                return refined(first, minimum.startsAgreeing());
            }
        }
        Optimum optimum = optimum(first, space, minimum.position(), minimum.startsAgreeing());
        return undetermined(optimum).isEmpty() ? optimum : searchMagnitudes(first, minimum.startsAgreeing());
    }

    /**
     * Searches again across the orders of magnitude, and refines the better of that answer and the first one.
     *
     * @param first the first search's answer, or null if it found no value
     */
    private Optimum searchMagnitudes(@Nullable Candidate first, int firstAgreeing) {
        List<Candidate> ends = new MagnitudeSearch(space)
                .run(
                        counted(),
                        Math.max(MIN_MAGNITUDE_STARTS, settings.starts()),
                        new ShiftedSobol(space.size(), settings.startsSeed()),
                        first == null ? null : first.values(),
                        tolerance);
        Candidate best = Stream.concat(Stream.ofNullable(first), ends.stream())
                .min(Comparator.comparingDouble(Candidate::loss))
                .orElseThrow(this::nothingUsable);
        if (settings.isLogLikelihood() && usableLosses.getMin() == usableLosses.getMax()) {
            throw new SolveFailedException(
                    settings.objectiveName() + " was the same in every trial, so the data say nothing about "
                            + Words.list(space.dimensions().stream()
                                    .map(ParameterSpace.Dimension::name)
                                    .toList()));
        }
        if (first != null && !(first.loss() - best.loss() > tolerance.sameWithin(best.loss()))) {
            return refined(first, firstAgreeing);
        }
        // The starts stop short of full accuracy, so those that end near the best one agree with it too.
        long agreeing = ends.stream()
                .filter(end -> end.loss() - best.loss() <= tolerance.sameWithin(best.loss())
                        || IntStream.range(0, space.size())
                                .allMatch(i -> Math.abs(end.values()[i] - best.values()[i])
                                        <= 0.02 * Math.abs(best.values()[i])))
                .count();
        Optimum optimum = refined(best, (int) Math.min(settings.starts(), agreeing));
        if (first != null && !undetermined(optimum).isEmpty()) {
            throw new SolveFailedException(
                    "the searches on a linear scale and on a log scale disagree, and the better one leaves "
                            + Words.list(undetermined(optimum))
                            + " undetermined; narrow the bounds, use a log scale, or fix an unknown");
        }
        return optimum;
    }

    /** Refines a candidate at its own scale until neither a probe nor a local search improves on it. */
    private Optimum refined(Candidate start, int startsAgreeing) {
        Candidate best = start;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            LineProbes probes = probe(best);
            ParameterSpace box = probes.box();
            LocalOptimizer search = new LocalOptimizer(counted().on(box::valuesAt), space.size());
            search.evaluateEach(new double[][] {box.positionOf(probes.best().values())});
            search.explore(tolerance::sameWithin, List.of());
            boolean converged = search.refine();
            Candidate next = new Candidate(box.valuesAt(search.position()), search.value());
            if (converged && (settings.isStochastic() || !improves(next, best))) {
                Candidate last = next.loss() <= best.loss() ? next : best;
                return optimum(last, box, box.positionOf(last.values()), startsAgreeing);
            }
            best = next.loss() < best.loss() ? next : best;
        }
        throw new SolveFailedException("no search converged: the best was still improving after " + MAX_ROUNDS
                + " restarts; narrow the bounds, use a log scale, or fix an unknown");
    }

    /** The result at a candidate, with standard errors from a box around it in which it has this position. */
    private Optimum optimum(Candidate best, ParameterSpace box, double[] position, int startsAgreeing) {
        Loss uncounted = this::losses;
        double[] errors =
                settings.isLogLikelihood() ? StandardErrors.at(position, uncounted.on(box::valuesAt)) : new double[0];
        Arrays.setAll(errors, i -> errors[i] * box.dimensions().get(i).derivativeAt(position[i]));
        return new Optimum(
                best.values(),
                errors,
                evaluations,
                startsAgreeing,
                IntStream.range(0, position.length)
                        .filter(i -> space.dimensions().get(i).isBound(best.values()[i]))
                        .mapToObj(i -> space.dimensions().get(i).name())
                        .toList());
    }

    /** The unknowns of a fit that are not on a bound and yet have no standard error. */
    private List<String> undetermined(Optimum optimum) {
        return IntStream.range(0, optimum.standardErrors().length)
                .filter(i -> Double.isNaN(optimum.standardErrors()[i]))
                .mapToObj(i -> space.dimensions().get(i).name())
                .filter(name -> !optimum.atBound().contains(name))
                .toList();
    }

    /** Whether an unknown on a linear scale ended very near 0, but not on a bound. */
    private boolean isTiny(Candidate candidate) {
        return IntStream.range(0, space.size()).anyMatch(i -> {
            ParameterSpace.Dimension unknown = space.dimensions().get(i);
            double value = candidate.values()[i];
            return !unknown.logarithmic()
                    && !unknown.isBound(value)
                    && Math.abs(value) < SMALLEST_COVERED_VALUE * (unknown.high() - unknown.low());
        });
    }

    /** Whether one candidate is better than another by more than a solver's error, and is somewhere else. */
    private boolean improves(Candidate next, Candidate last) {
        return last.loss() - next.loss() > tolerance.noise(next.loss())
                && IntStream.range(0, space.size()).anyMatch(i -> {
                    ParameterSpace.Dimension unknown = space.dimensions().get(i);
                    double value = last.values()[i];
                    double step = SETTLED_STEPS * LineProbes.leastStep(unknown, value);
                    return settings.isLogLikelihood()
                            || next.values()[i] < unknown.moved(value, -step)
                            || next.values()[i] > unknown.moved(value, step);
                });
    }

    private LineProbes probe(Candidate centre) {
        return new LineProbes(this::losses, space, centre, tolerance);
    }

    /** The loss at vectors of values, with each one counted as an evaluation. */
    private Loss counted() {
        return vectors -> {
            evaluations += vectors.length;
            return losses(vectors);
        };
    }

    private double[] losses(double[][] vectors) {
        long[] seeds = new long[vectors.length];
        Arrays.fill(seeds, seed);
        List<Evaluation> results = objective.evaluate(vectors, seeds);
        double[] losses = new double[vectors.length];
        Arrays.setAll(losses, i -> lossOf(results.get(i)));
        return losses;
    }

    /** The objective with the sign that makes less better, or infinity if the evaluation is of no use. */
    private double lossOf(Evaluation evaluation) {
        double loss = settings.maximize() ? -evaluation.value() : evaluation.value();
        if (evaluation.status() == Status.OK && loss < Double.POSITIVE_INFINITY) {
            usableLosses.accept(loss);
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
                                + (lastUnusable.message() == null ? "" : ", because " + lastUnusable.message())
                        : lastUnusable.message());
        return lastUnusable.status() == Status.INVALID
                ? new InvalidPointException(message)
                : new SolveFailedException(message);
    }
}
