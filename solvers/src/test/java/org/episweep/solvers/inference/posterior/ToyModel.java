package org.episweep.solvers.inference.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.solvers.inference.Workers;
import org.episweep.solvers.numerics.distribution.Distribution;

/**
 * A model whose likelihood is a plain function.
 *
 * @param priors the distribution of each unknown, given the earlier ones
 */
record ToyModel(
        List<Function<double[], Distribution>> priors,
        BiFunction<double[], Long, BayesianModel.Score> scores,
        int ranges)
        implements BayesianModel, Prior {
    static ToyModel of(ToDoubleFunction<double[]> logLikelihood, Distribution... priors) {
        return new ToyModel(
                fixed(priors),
                (values, seed) -> new Score(logLikelihood.applyAsDouble(values), new double[0], null),
                0);
    }

    static List<Function<double[], Distribution>> fixed(Distribution... priors) {
        return Arrays.stream(priors)
                .<Function<double[], Distribution>>map(prior -> values -> prior)
                .toList();
    }

    Posterior sample(int draws, long seed) {
        return sample(draws, 5000L * Math.max(2000, draws), seed);
    }

    Posterior sample(int draws, long maxEvaluations, long seed) {
        List<String> rangeNames =
                IntStream.range(0, ranges).mapToObj(i -> "range" + i).toList();
        return Sampler.sample(
                Workers.<BayesianModel>onThisThread(this),
                new SamplerSettings(names(), rangeNames, draws, maxEvaluations, 0, seed));
    }

    @Override
    public Prior prior() {
        return this;
    }

    @Override
    public Score score(double[] values, long seed) {
        return scores.apply(values, seed);
    }

    @Override
    public List<String> obstacles(double[] values, long seed) {
        return values[0] > 0 ? List.of("the first row", "the second row") : List.of("the second row");
    }

    @Override
    public List<String> names() {
        return IntStream.range(0, priors.size()).mapToObj(i -> "x" + i).toList();
    }

    @Override
    public Distribution of(int index, double[] values) {
        return priors.get(index).apply(values);
    }

    @Override
    public boolean isPositive(int index) {
        return of(index, ones()).logDensity(-Double.MIN_NORMAL) == Double.NEGATIVE_INFINITY;
    }

    @Override
    public boolean isHierarchical() {
        return IntStream.range(0, priors.size()).anyMatch(i -> !of(i, ones()).equals(of(i, new double[priors.size()])));
    }

    private double[] ones() {
        return DoubleStream.generate(() -> 1).limit(priors.size()).toArray();
    }
}
