package org.episweep.jobs.sweep.point;

import java.time.Duration;
import java.util.Objects;
import java.util.stream.LongStream;
import org.episweep.jobs.sweep.design.Permutation;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.solvers.inference.posterior.SamplerSettings;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Estimates roughly what a sweep of posteriors costs, from the time of some evaluations and the number that a posterior usually
 * needs. Solving a whole point, as {@link CostTrial} does, would take too long.
 *
 * @param evaluations the usual number for one point
 * @param keptShare the share of the ids that {@code where} keeps
 */
public record PosteriorCost(double secondsPerEvaluation, double evaluations, double keptShare, double bytesPerPoint) {
    /** What the sampler itself spends on an evaluation, for each unknown. */
    private static final double SAMPLER_SECONDS_PER_UNKNOWN = 1e-6;

    private static final int POINTS_TRIED = 1000;

    /** Times draws from the priors of scattered points, for about this long. The last half counts, when the code is compiled. */
    public static PosteriorCost measure(Sweep sweep, Duration length) {
        PosteriorRequest request = Objects.requireNonNull(sweep.options().posterior());
        PointSolver points = new PointSolver(sweep);
        Permutation order = new Permutation(sweep.points(), 0);
        long tried = Math.min(sweep.points(), POINTS_TRIED);
        long[] kept =
                LongStream.range(0, tried).map(order::at).filter(points::moveTo).toArray();
        RandomDraws random = new RandomDraws(0, 0);
        double[] values = new double[request.priors().size()];
        double seconds = 0;
        for (int half = 0; half < 2 && kept.length > 0; half++) {
            long start = System.nanoTime();
            long count = 0;
            while (System.nanoTime() - start < length.toNanos() / 2 || count == 0) {
                if (points.moveTo(kept[(int) (count++ % kept.length)])
                        && points.model().prior().draw(random, values)) {
                    var unused = points.model().score(values, random.bits());
                }
            }
            seconds = (double) (System.nanoTime() - start) / 1e9 / (double) count;
        }
        return new PosteriorCost(
                seconds + SAMPLER_SECONDS_PER_UNKNOWN * values.length,
                Math.min(
                        (double) request.maxEvaluations(),
                        SamplerSettings.usualEvaluations(values.length, request.draws())),
                kept.length / (double) tried,
                sweep.tables().stream()
                        .mapToDouble(table -> (double) Double.BYTES
                                * table.columns().size()
                                * (table.name().equals(PosteriorRequest.DRAWS) ? request.draws() : 1))
                        .sum());
    }

    public double secondsPerPoint() {
        return secondsPerEvaluation * evaluations;
    }
}
