package org.episweep.solvers.inference.posterior;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.hipparchus.util.FastMath;

/** Fits a {@link Mixture} to a population, by halving it repeatedly and then covering the particles that the halves leave out. */
final class MixtureFit {
    /** A population is halved at most this many times over. */
    private static final int MAX_DEPTH = 6;

    /** In more dimensions than twice this, only so many coordinates are tried by each of two criteria. */
    private static final int CANDIDATES = 2;

    /** Neighbours in a chain are correlated, so a population is worth about this share of its effective size. */
    private static final double INDEPENDENT_SHARE = 0.5;

    /** The share of the proposals that is spread evenly over the components, so that a small peak is often visited. */
    private static final double EVEN_SHARE = 0.2;

    /** The most components that are added for stray particles, and the share that each gets. */
    private static final int MAX_ADDED = 8;

    private static final double ADDED_SHARE = 0.02;

    /** A particle is a stray if its log importance weight is above the median by this much, plus as many standard deviations. */
    private static final double STRAY_EXCESS = 2.5;

    /** A part of a population, with its fit. */
    private record Cluster(WeightedPositions sample, Ellipsoid shape) {}

    private MixtureFit() {}

    /**
     * Halves a population for as long as that improves the fit by Akaike's criterion. That separates peaks, and follows a curved
     * ridge in short straight pieces.
     *
     * @param thorough whether to try halving further where one halving gains nothing, as on a ring, which takes several times as long
     */
    static Mixture byHalving(WeightedPositions sample, Ellipsoid whole, boolean thorough) {
        Mixture fitted = mixtureOf(divided(new Cluster(sample, whole), 0, thorough));
        double even = EVEN_SHARE / fitted.components().size();
        return new Mixture(
                fitted.components(),
                Arrays.stream(fitted.logShares())
                        .map(each -> FastMath.log((1 - EVEN_SHARE) * FastMath.exp(each) + even))
                        .toArray());
    }

    /**
     * Adds a component at each particle where the mixture falls far short of the target, as in incremental mixture importance
     * sampling (Raftery and Bao 2010). A peak with too few particles for a fit of its own would otherwise lose them.
     *
     * @param logTargets the log of the target's density at each position, apart from a constant
     */
    static Mixture covering(Mixture fitted, WeightedPositions sample, double[] logTargets) {
        double[] logWeights = logWeights(fitted, sample, logTargets);
        double[] sorted = OrderStatistics.sorted(logWeights);
        double median = OrderStatistics.quantile(sorted, 0.5);
        double limit = median + STRAY_EXCESS * (1 + median - OrderStatistics.quantile(sorted, 0.16));
        Ellipsoid commonest = fitted.components().get(indexOfLargest(fitted.logShares()));
        Mixture mixture = fitted;
        for (int added = 0; added < MAX_ADDED && logWeights[indexOfLargest(logWeights)] > limit; added++) {
            // The particle is itself about as far from its peak as any other is, which doubles the variance around it.
            mixture = mixture.with(
                    commonest.around(sample.positions()[indexOfLargest(logWeights)], Math.sqrt(2)), ADDED_SHARE);
            logWeights = logWeights(mixture, sample, logTargets);
        }
        return mixture;
    }

    /** The log of the target's density over the mixture's, at each position. */
    static double[] logWeights(Mixture mixture, WeightedPositions sample, double[] logTargets) {
        Mixture.Density density = mixture.new Density();
        double[] logWeights = new double[logTargets.length];
        Arrays.setAll(logWeights, p -> logTargets[p] - density.logAt(sample.positions()[p]));
        return logWeights;
    }

    private static List<Cluster> divided(Cluster cluster, int depth, boolean thorough) {
        List<Cluster> halves = depth == MAX_DEPTH ? List.of() : bestHalves(cluster);
        if (halves.isEmpty() || (!thorough && !improves(halves, cluster))) {
            return List.of(cluster);
        }
        List<Cluster> parts = halves.stream()
                .flatMap(half -> divided(half, depth + 1, thorough).stream())
                .toList();
        return !thorough || improves(parts, cluster) ? parts : List.of(cluster);
    }

    /** The halves along the coordinate that leaves the least entropy, or none if no halving leaves both enough particles. */
    private static List<Cluster> bestHalves(Cluster cluster) {
        return candidateCoordinates(cluster)
                .mapToObj(coordinate -> cluster.sample().halves(coordinate).stream()
                        .flatMap(half -> Ellipsoid.of(half).map(shape -> new Cluster(half, shape)).stream())
                        .toList())
                .filter(halves -> halves.size() == 2)
                .min(Comparator.comparingDouble(MixtureFit::entropy))
                .orElse(List.of());
    }

    private static boolean improves(List<Cluster> parts, Cluster whole) {
        WeightedPositions sample = whole.sample();
        int size = sample.dimensions();
        double neededGain =
                (parts.size() - 1) * (size * (size + 3) / 2.0 + 1) / (INDEPENDENT_SHARE * sample.effectiveSize());
        // The parts overlap, so their density is higher than their entropy suggests, by at most the log of their
        // number.
        return whole.shape().logVolume() - entropy(parts) + FastMath.log(parts.size()) >= neededGain
                && meanLogDensity(parts, sample) - meanLogDensity(List.of(whole), sample) >= neededGain;
    }

    /** The coordinates that look most as if they had two peaks, and those that lie most along a ridge. */
    private static IntStream candidateCoordinates(Cluster cluster) {
        int size = cluster.sample().dimensions();
        return size <= 2 * CANDIDATES
                ? IntStream.range(0, size)
                : IntStream.concat(
                                lowest(size, cluster.sample()::unimodality),
                                lowest(size, cluster.shape()::unexplainedShare))
                        .distinct();
    }

    private static IntStream lowest(int size, IntToDoubleFunction measure) {
        double[] measures = IntStream.range(0, size).mapToDouble(measure).toArray();
        return IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> measures[i]))
                .limit(CANDIDATES)
                .mapToInt(i -> i);
    }

    /** The entropy of the clusters' mixture if they did not overlap, apart from a constant. */
    private static double entropy(List<Cluster> clusters) {
        double[] logShares = mixtureOf(clusters).logShares();
        double total = 0;
        for (int k = 0; k < logShares.length; k++) {
            total += FastMath.exp(logShares[k]) * (clusters.get(k).shape().logVolume() - logShares[k]);
        }
        return total;
    }

    private static double meanLogDensity(List<Cluster> clusters, WeightedPositions sample) {
        return sample.meanOf(mixtureOf(clusters).new Density()::logAt);
    }

    private static Mixture mixtureOf(List<Cluster> clusters) {
        double[] logWeights = clusters.stream()
                .mapToDouble(cluster -> FastMath.log(cluster.sample().totalWeight()))
                .toArray();
        return new Mixture(
                clusters.stream().map(Cluster::shape).toList(),
                Arrays.stream(LogWeights.normalised(logWeights))
                        .map(FastMath::log)
                        .toArray());
    }

    private static int indexOfLargest(double[] values) {
        int largest = 0;
        for (int i = 1; i < values.length; i++) {
            largest = values[i] > values[largest] ? i : largest;
        }
        return largest;
    }
}
