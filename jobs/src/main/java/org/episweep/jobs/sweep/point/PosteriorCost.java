package org.episweep.jobs.sweep.point;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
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

    /** The JVM has usually compiled a model's code after this many evaluations. */
    private static final int WARM_EVALUATIONS = 3000;

    /**
     * Times draws from the priors of scattered points, in laps. It stops after the shortest time if the code is warm by then, and
     * otherwise after the longest. Only the last lap counts, on the thread's CPU clock, which a busy machine does not stretch.
     */
    public static PosteriorCost measure(Sweep sweep, Duration shortest, Duration longest) {
        PosteriorRequest request = Objects.requireNonNull(sweep.options().posterior());
        PointSolver points = new PointSolver(sweep);
        Permutation order = new Permutation(sweep.points(), 0);
        long tried = Math.min(sweep.points(), POINTS_TRIED);
        long[] kept =
                LongStream.range(0, tried).map(order::at).filter(points::moveTo).toArray();
        RandomDraws random = new RandomDraws(0, 0);
        double[] values = new double[request.priors().size()];
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        double seconds = 0;
        long count = 0;
        long lapNanos = shortest.toNanos() / 2;
        long began = System.nanoTime();
        for (int lap = 0;
                kept.length > 0
                        && (lap < 2 || (count < WARM_EVALUATIONS && System.nanoTime() - began < longest.toNanos()));
                lap++) {
            long start = System.nanoTime();
            long cpuBefore = threads.getCurrentThreadCpuTime();
            long countBefore = count;
            while (System.nanoTime() - start < lapNanos || count == countBefore) {
                if (points.moveTo(kept[(int) (count++ % kept.length)])
                        && points.model().prior().draw(random, values)) {
                    var unused = points.model().score(values, random.bits());
                }
            }
            seconds = (double) (threads.getCurrentThreadCpuTime() - cpuBefore) / 1e9 / (double) (count - countBefore);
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
