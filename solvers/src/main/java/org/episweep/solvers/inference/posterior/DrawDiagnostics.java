package org.episweep.solvers.inference.posterior;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.diagnostics.Convergence;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * The draws of a sampling round, with the diagnostics of each unknown.
 *
 * @param runs each run's draws in the order of its chains, so that copies and correlation show as autocorrelation
 * @param wanted how many of all those draws are to be kept
 */
record DrawDiagnostics(List<List<Particle>> runs, int wanted, List<Convergence> unknowns) {
    static final double MAX_RHAT = 1.01;

    static DrawDiagnostics of(List<List<Particle>> runs, int wanted) {
        return new DrawDiagnostics(
                runs,
                wanted,
                IntStream.range(0, runs.get(0).get(0).values().length)
                        .mapToObj(unknown -> Convergence.of(runs.stream()
                                .map(run -> Population.valuesOf(run, unknown))
                                .toArray(double[][]::new)))
                        .toList());
    }

    double rhat() {
        return unknowns.stream().mapToDouble(Convergence::rhat).max().orElseThrow();
    }

    double effectiveDraws() {
        return unknowns.stream().mapToDouble(this::effectiveDraws).min().orElseThrow();
    }

    boolean hasConverged() {
        return unknowns.stream().allMatch(this::hasConverged);
    }

    /** Says which unknowns have not converged, and by how much. */
    String describeShortfall(List<String> names) {
        List<String> concerned = IntStream.range(0, names.size())
                .filter(i -> !hasConverged(unknowns.get(i)))
                .mapToObj(names::get)
                .toList();
        return Words.list(concerned) + " had not converged, with rhat " + Words.number(rhat(), 4) + " (at most "
                + MAX_RHAT + " is needed) and " + Words.count((long) effectiveDraws(), "effective draw") + " ("
                + Words.count((wanted + 1) / 2) + " are needed)";
    }

    /** The draws to keep, evenly spaced through the runs and then shuffled. */
    List<Posterior.Draw> kept(RandomDraws random) {
        int length = runs.get(0).size();
        List<Posterior.Draw> kept = new ArrayList<>(wanted);
        for (int i = 0; i < wanted; i++) {
            int place = (int) ((long) i * count() / wanted);
            kept.add(new Posterior.Draw(place / length, runs.get(place / length).get(place % length)));
            Collections.swap(kept, i, (int) (random.uniform() * (i + 1)));
        }
        return kept;
    }

    private boolean hasConverged(Convergence unknown) {
        return unknown.rhat() <= MAX_RHAT && effectiveDraws(unknown) >= wanted / 2.0;
    }

    /** The effective size of the kept draws. If they are a subset, their mean also has the variance of choosing that subset. */
    private double effectiveDraws(Convergence unknown) {
        return Math.min(wanted, 1 / (1 / Math.min(count(), unknown.effectiveSize()) + 1.0 / wanted - 1.0 / count()));
    }

    private int count() {
        return runs.size() * runs.get(0).size();
    }
}
