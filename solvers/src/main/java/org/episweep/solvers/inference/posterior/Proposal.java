package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.solvers.numerics.Logarithm;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.hipparchus.util.FastMath;

/**
 * A mixture that has been fitted to a population in some coordinates.
 *
 * @param whole the mean and the covariance of that whole population
 * @param medianLogWeight the median over that population of the log of the stage's unnormalised density over the mixture's
 */
record Proposal(Coordinates coordinates, Mixture mixture, Ellipsoid whole, double medianLogWeight)
        implements Serializable {
    /** At most this many distinct particles are fitted. */
    private static final int MAX_FITTED = 10_000;

    /** Normal scores are slower to work with, so they are used only if they fit better by this much in the mean log density. */
    private static final double MIN_GAIN_OF_NORMAL_SCORES = 0.1;

    /**
     * A population in some coordinates.
     *
     * @param logPriors the log of the prior's density at each position
     * @param misfit the Kullback-Leibler divergence of its ellipsoid's normal distribution, apart from a constant
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Placed(
            Coordinates coordinates, WeightedPositions sample, double[] logPriors, Ellipsoid shape, double misfit) {
        Proposal proposal(double[] logLikelihoods, boolean thorough) {
            double[] logTargets = new double[logPriors.length];
            Arrays.setAll(logTargets, p -> logPriors[p] + logLikelihoods[p]);
            Mixture mixture = MixtureFit.covering(MixtureFit.byHalving(sample, shape, thorough), sample, logTargets);
            return new Proposal(
                    coordinates,
                    mixture,
                    shape,
                    OrderStatistics.quantile(
                            OrderStatistics.sorted(MixtureFit.logWeights(mixture, sample, logTargets)), 0.5));
        }
    }

    /**
     * Fits a population in the natural coordinates that suit it best, and also in normal scores if those may do better. The list
     * is empty if the population has too few distinct particles.
     *
     * @param thorough see {@link MixtureFit#byHalving}
     */
    static List<Proposal> fit(Prior prior, Stage stage, List<Particle> particles, double[] weights, boolean thorough) {
        Map<Long, Double> weightBySeed = new LinkedHashMap<>();
        List<Particle> distinct = new ArrayList<>();
        for (int i = 0; i < weights.length; i += (weights.length - 1) / MAX_FITTED + 1) {
            if (weights[i] > 0) {
                weightBySeed.merge(particles.get(i).seed(), weights[i], Double::sum);
                if (weightBySeed.size() > distinct.size()) {
                    distinct.add(particles.get(i));
                }
            }
        }
        WeightedPositions values = new WeightedPositions(
                distinct.stream().map(Particle::values).toArray(double[][]::new),
                weightBySeed.values().stream().mapToDouble(weight -> weight).toArray());
        double[] logLikelihoods =
                distinct.stream().mapToDouble(stage::logWeight).toArray();
        return distinct.isEmpty()
                ? List.of()
                : placings(prior, values)
                        .map(placed -> placed.proposal(logLikelihoods, thorough))
                        .toList();
    }

    private static Stream<Placed> placings(Prior prior, WeightedPositions values) {
        int size = values.dimensions();
        boolean[] positive = new boolean[size];
        boolean[] skewed = new boolean[size];
        for (int i = 0; i < size; i++) {
            positive[i] = prior.isPositive(i);
            skewed[i] = positive[i] && isMoreNormalAsLog(values, i);
        }
        List<boolean[]> choices = new ArrayList<>();
        for (boolean[] choice : List.of(skewed, positive, new boolean[size])) {
            if (choices.stream().noneMatch(earlier -> Arrays.equals(earlier, choice))) {
                choices.add(choice);
            }
        }
        Optional<Placed> natural = choices.stream()
                .flatMap(choice -> place(prior, values, new Coordinates.Natural(choice)).stream())
                .min(Comparator.comparingDouble(Placed::misfit));
        Optional<Placed> scores = place(prior, values, new Coordinates.NormalScores())
                .filter(placed -> prior.isHierarchical()
                        || natural.isEmpty()
                        || placed.misfit() < natural.get().misfit() - MIN_GAIN_OF_NORMAL_SCORES);
        return Stream.concat(natural.stream(), scores.stream());
    }

    /** Places a population, or returns nothing if the coordinates do not reach all of it. */
    private static Optional<Placed> place(Prior prior, WeightedPositions values, Coordinates coordinates) {
        double[][] positions = new double[values.weights().length][values.dimensions()];
        double[] logPriors = new double[positions.length];
        double total = 0;
        for (int p = 0; p < positions.length; p++) {
            logPriors[p] = coordinates.fromValues(prior, values.positions()[p], positions[p]);
            total += values.weights()[p] * logPriors[p];
        }
        double meanLogPrior = total / values.totalWeight();
        WeightedPositions sample = new WeightedPositions(positions, values.weights());
        return Double.isFinite(meanLogPrior)
                ? Ellipsoid.of(sample)
                        .map(shape ->
                                new Placed(coordinates, sample, logPriors, shape, shape.logVolume() + meanLogPrior))
                : Optional.empty();
    }

    /** Whether a lognormal distribution fits one unknown better than a normal one does. */
    private static boolean isMoreNormalAsLog(WeightedPositions values, int index) {
        double mean = values.mean(index);
        double meanLog = values.meanOf(position -> Logarithm.of(position[index]));
        double variance = values.meanOf(position -> square(position[index] - mean));
        double varianceOfLog = values.meanOf(position -> square(Logarithm.of(position[index]) - meanLog));
        return FastMath.log(varianceOfLog) / 2 + meanLog < FastMath.log(variance) / 2;
    }

    private static double square(double x) {
        return x * x;
    }
}
