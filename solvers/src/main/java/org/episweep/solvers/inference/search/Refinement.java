package org.episweep.solvers.inference.search;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Status;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.inference.Workers;
import org.episweep.solvers.inference.search.Optimizer.Optimum;
import org.episweep.solvers.inference.search.Optimizer.Settings;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Takes the best start of a {@link MultiStart} to full accuracy, and checks that it is an optimum. */
final class Refinement {
    /** The most rounds of probing and refining, after which the search has not converged. */
    private static final int MAX_ROUNDS = 30;

    /** The first search does not resolve an unknown whose scale is below this share of the width of its bounds. */
    private static final double FINEST_RESOLVED_SCALE = 5e-6;

    /** An answer that is less than this share of its bounds' width is too small for the first search's starts. */
    private static final double SMALLEST_COVERED_VALUE = 1e-3;

    /** A round that moves no unknown by this many of its least steps has found nothing new. */
    private static final double SETTLED_STEPS = 1e3;

    /** Two searches that end this close together on the unit cube have found the same minimum. */
    private static final double SAME_POSITION = 1e-3;

    /**
     * What a refinement found. With neither an optimum nor a failure, a {@link MagnitudeSearch} must follow.
     *
     * @param first the doubtful answer that such a search is to be compared with, or null if no start found a value
     */
    record Verdict(
            @Nullable Optimum optimum,
            @Nullable Evaluation failure,
            @Nullable Candidate first,
            int startsAgreeing,
            Trials trials)
            implements Serializable {}

    /**
     * The task of one refinement.
     *
     * @param earlier the verdict that asked for this search across the magnitudes, or null if this is the first search
     */
    record Task(MultiStart explored, @Nullable Verdict earlier) implements Workers.Task<Objective, Verdict> {
        @Override
        public Verdict run(Objective objective) {
            Refinement refinement = new Refinement(objective, explored);
            try {
                return earlier == null
                        ? refinement.ofFirstSearch()
                        : refinement.found(refinement.ofMagnitudes(earlier.first(), earlier.startsAgreeing()));
            } catch (InvalidPointException | SolveFailedException e) {
                Status status = e instanceof InvalidPointException ? Status.INVALID : Status.FAILED;
                return new Verdict(
                        null, new Evaluation(Double.NaN, status, e.getMessage()), null, 0, refinement.trials);
            }
        }
    }

    private final MultiStart explored;
    private final ParameterSpace space;
    private final Settings settings;
    private final Tolerance tolerance;
    private final Trials trials;
    private final Loss counted;
    private final Loss uncounted;

    private Refinement(Objective objective, MultiStart explored) {
        this.explored = explored;
        Problem problem = explored.starts().problem();
        space = problem.space();
        settings = problem.settings();
        tolerance = problem.tolerance();
        trials = explored.trials().plus(new Trials());
        counted = trials.counted(objective, problem);
        uncounted = trials.uncounted(objective, problem);
    }

    private Verdict ofFirstSearch() {
        LocalOptimizer.State start = explored.ends().stream()
                .min(Comparator.comparingDouble(LocalOptimizer.State::value))
                .orElse(null);
        if (start == null) {
            return new Verdict(null, null, null, 0, trials);
        }
        LocalOptimizer best = new LocalOptimizer(counted.on(space::valuesAt), space.size());
        best.restore(start);
        boolean converged = best.refine();
        double limit = best.value() + tolerance.sameWithin(best.value());
        int agreeing = 1
                + (int) explored.ends().stream()
                        .filter(end -> !end.equals(start)
                                && (end.value() <= limit
                                        || MathArrays.distanceInf(end.position(), best.position()) <= SAME_POSITION))
                        .count();
        Candidate first = new Candidate(space.valuesAt(best.position()), best.value());
        Verdict doubtful = new Verdict(null, null, first, agreeing, trials);
        if (!converged || isTiny(first)) {
            return doubtful;
        }
        if (!settings.isStochastic()) {
            LineProbes probes = probe(first);
            if (probes.anyFlat() || improves(probes.best(), first)) {
                return doubtful;
            }
            if (probes.finestScale() < FINEST_RESOLVED_SCALE) {
                return found(refined(first, agreeing));
            }
        }
        Optimum optimum = optimum(first, space, best.position(), agreeing);
        return undetermined(optimum).isEmpty() ? found(optimum) : doubtful;
    }

    private Verdict found(Optimum optimum) {
        return new Verdict(optimum, null, null, optimum.startsAgreeing(), trials);
    }

    /**
     * Refines the better of the first search's answer and that of the search across the orders of magnitude.
     *
     * @param first the first search's answer, or null if it found no value
     */
    private Optimum ofMagnitudes(@Nullable Candidate first, int firstAgreeing) {
        List<Candidate> ends = explored.ends().stream()
                .map(end -> new Candidate(explored.starts().valuesAt(end.position()), end.value()))
                .toList();
        Candidate best = Stream.concat(Stream.ofNullable(first), ends.stream())
                .min(Comparator.comparingDouble(Candidate::loss))
                .orElseThrow(() -> trials.nothingUsable(settings.objectiveName()));
        if (settings.isLogLikelihood() && trials.allTheSame()) {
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
            LocalOptimizer search = new LocalOptimizer(counted.on(box::valuesAt), space.size());
            search.evaluateEach(new double[][] {box.positionOf(probes.best().values())});
            search.explore(tolerance);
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

        double[] errors =
                settings.isLogLikelihood() ? StandardErrors.at(position, uncounted.on(box::valuesAt)) : new double[0];
        Arrays.setAll(errors, i -> errors[i] * box.dimensions().get(i).derivativeAt(position[i]));
        return new Optimum(
                best.values(),
                errors,
                trials.count(),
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
        return new LineProbes(uncounted, space, centre, tolerance);
    }
}
