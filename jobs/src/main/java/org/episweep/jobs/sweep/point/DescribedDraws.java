package org.episweep.jobs.sweep.point;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.episweep.jobs.sweep.point.PointModel.DrawValues;
import org.episweep.schemas.Status;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Workers;
import org.episweep.solvers.inference.likelihood.Observation;
import org.episweep.solvers.inference.posterior.Particle;
import org.episweep.solvers.inference.posterior.Posterior;
import org.episweep.solvers.inference.posterior.Sampler;
import org.episweep.solvers.inference.posterior.SamplerSettings;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.jspecify.annotations.Nullable;

/**
 * A posterior's draws with their outputs, and what they predict of each observation. The sampler keeps only the unknowns, so each
 * draw is solved again. With very many observations that happens once for each block of them, which bounds the memory.
 *
 * @param observations by index, the summary of each observation so far that the model can predict
 * @param passes how many times every draw has been solved again
 */
record DescribedDraws(
        Posterior posterior, List<DrawValues> draws, Map<Integer, Observation.Summary> observations, int passes)
        implements Serializable {
    /** The most distributions, counted over draws and observations, that one pass holds. */
    private static final int MAX_HELD = 1_500_000;

    /**
     * The task of solving one draw again, for a block of the observations.
     *
     * @param first the index of the block's first observation
     */
    private record Repetition(Particle draw, int first, int count) implements Workers.Task<PointModel, Repeated> {
        @Override
        public Repeated run(PointModel model) {
            Outcome outcome = Outcome.of(() -> model.repeat(draw));
            if (outcome.status() != Status.OK) {
                return new Repeated(null, new double[0], outcome.message());
            }
            LikelihoodRunner likelihood = model.likelihood();
            double[] arguments = likelihood == null ? new double[0] : likelihood.arguments(first, count);
            return new Repeated(first == 0 ? model.drawValues(draw) : null, arguments, null);
        }
    }

    /** The draw's values in the first pass, and {@link Observation#MAX_ARGUMENTS} numbers for each observation of the block. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Repeated(
            @Nullable DrawValues values,
            double[] arguments,
            @Nullable String failure) implements Serializable {}

    /**
     * The task of summarising one observation.
     *
     * @param arguments those of its distribution at each draw, one draw after another
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Summarising(Observation observation, double[] arguments, long seed)
            implements Workers.Task<PointModel, Summarised> {
        @Override
        public Summarised run(PointModel model) {
            return new Summarised(
                    observation.summarise(arguments, new RandomDraws(seed, 0)).orElse(null));
        }
    }

    private record Summarised(Observation.@Nullable Summary summary) implements Serializable {}

    /** The number of passes that so many draws and observations take. */
    static int passesFor(int draws, int observations) {
        return Math.max(1, (observations + blockSize(draws) - 1) / blockSize(draws));
    }

    /** Samples a posterior and describes its draws, or goes on with either from where the workers' saved state left off. */
    static DescribedDraws of(Workers<PointModel> workers, SamplerSettings settings, List<Observation> observations) {
        DescribedDraws described = workers.savedState().orElse(null) instanceof DescribedDraws saved
                ? saved
                : new DescribedDraws(Sampler.sample(workers, settings), List.of(), Map.of(), 0);
        workers.save(described);
        while (described.passes() < passesFor(settings.draws(), observations.size())) {
            workers.report("summarising the draws", described.evaluations());
            described = described.afterPass(workers, observations, settings.seed());
            workers.save(described);
        }
        return described;
    }

    long evaluations() {
        return posterior.evaluations() + (long) passes * posterior.draws().size();
    }

    private DescribedDraws afterPass(Workers<PointModel> workers, List<Observation> all, long seed) {
        int first = passes * blockSize(posterior.draws().size());
        int count = Math.min(blockSize(posterior.draws().size()), all.size() - first);
        List<Repeated> results = workers.run(posterior.draws().stream()
                .map(draw -> new Repetition(draw.particle(), first, count))
                .toList());
        for (Repeated result : results) {
            if (result.failure() != null) {
                throw new SolveFailedException(result.failure());
            }
        }
        // The sampler's rounds have the streams from 0 up.
        List<Summarised> summarised = workers.run(IntStream.range(0, count)
                .mapToObj(i -> new Summarising(
                        all.get(first + i), argumentsOf(i, results), RandomStreams.derive(seed, -1L - first - i)))
                .toList());
        Map<Integer, Observation.Summary> summaries = new HashMap<>(observations);
        for (int i = 0; i < count; i++) {
            Observation.Summary summary = summarised.get(i).summary();
            if (summary != null) {
                summaries.put(first + i, summary);
            }
        }
        return new DescribedDraws(
                posterior,
                passes > 0
                        ? draws
                        : results.stream()
                                .map(result -> Objects.requireNonNull(result.values()))
                                .toList(),
                summaries,
                passes + 1);
    }

    /** Gathers one observation's arguments from every draw, given its place in the block. */
    private static double[] argumentsOf(int place, List<Repeated> draws) {
        int each = Observation.MAX_ARGUMENTS;
        double[] arguments = new double[each * draws.size()];
        Arrays.setAll(arguments, i -> draws.get(i / each).arguments()[place * each + i % each]);
        return arguments;
    }

    private static int blockSize(int draws) {
        return Math.max(1, MAX_HELD / draws);
    }
}
