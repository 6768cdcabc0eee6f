package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.numerics.Roots;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.hipparchus.util.FastMath;

/**
 * One of the distributions that lead from the prior to the posterior: the prior times a power of the likelihood, within widened
 * ranges. The ranges are narrowed first, and then the power rises to 1.
 *
 * @param tolerances for each range, the distance by which a value may still miss it
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Stage(double power, double[] tolerances) implements Serializable {
    /** The share of the population's effective size that the step to the next stage keeps. */
    private static final double KEPT_SHARE = 0.5;

    /** If this share of the particles meets every range, the next stage has the ranges themselves. */
    private static final double SHARE_TO_FINISH = 0.3;

    private static final Roots.Tolerance LOG_TOLERANCE = new Roots.Tolerance(1e-9, 0.02);

    /** The prior, less the values that are impossible. */
    static Stage first(int ranges) {
        double[] tolerances = new double[ranges];
        Arrays.fill(tolerances, Double.MAX_VALUE);
        return new Stage(0, tolerances);
    }

    boolean hasWidenedRanges() {
        return Arrays.stream(tolerances).anyMatch(tolerance -> tolerance > 0);
    }

    boolean isPosterior() {
        return power == 1 && !hasWidenedRanges();
    }

    /** The log of this stage's density at a particle, relative to the prior's. */
    double logWeight(Particle particle) {
        for (int i = 0; i < tolerances.length; i++) {
            if (particle.misses()[i] > tolerances[i]) {
                return Double.NEGATIVE_INFINITY;
            }
        }
        return power * particle.logLikelihood();
    }

    /** The log of the weight that turns a draw from this stage into one from a later stage. */
    double logWeightAt(Stage later, Particle particle) {
        return new Stage(later.power - power, later.tolerances).logWeight(particle);
    }

    /** The next stage for a population of draws from this one. */
    Stage next(List<Particle> particles) {
        return hasWidenedRanges()
                ? new Stage(power, narrowed(particles))
                : new Stage(raisedPower(particles), tolerances);
    }

    /** The largest power, up to 1, whose weights keep {@link #KEPT_SHARE} (Jasra, Stephens, Doucet and Tsagaris 2011). */
    private double raisedPower(List<Particle> particles) {
        double[] logLikelihoods =
                particles.stream().mapToDouble(Particle::logLikelihood).toArray();
        DoubleUnaryOperator excess = logRise -> {
            double rise = FastMath.exp(logRise);
            double[] logWeights = new double[logLikelihoods.length];
            Arrays.setAll(logWeights, i -> rise * logLikelihoods[i]);
            return LogWeights.effectiveSize(LogWeights.normalised(logWeights)) / logWeights.length - KEPT_SHARE;
        };
        if (power == 1 || excess.applyAsDouble(FastMath.log(1 - power)) >= 0) {
            return 1;
        }
        // Weights within a factor of e of each other keep more than half of the effective size.
        DoubleSummaryStatistics range = Arrays.stream(logLikelihoods).summaryStatistics();
        double safe = -FastMath.log(Math.min(Double.MAX_VALUE, range.getMax() - range.getMin()));
        return Math.min(
                1,
                power
                        + FastMath.exp(
                                Roots.between(excess, safe, FastMath.log(1 - power), LOG_TOLERANCE, "the next power")));
    }

    /**
     * The tolerances that keep about half of the particles. Misses in different units cannot be compared, so each particle is
     * judged by its worst rank in any range.
     */
    private double[] narrowed(List<Particle> particles) {
        double[] worstRanks = new double[particles.size()];
        for (int range = 0; range < tolerances.length; range++) {
            int index = range;
            double[] misses = particles.stream()
                    .mapToDouble(particle -> particle.misses()[index])
                    .toArray();
            double[] sorted = OrderStatistics.sorted(misses);
            for (int i = 0; i < misses.length; i++) {
                worstRanks[i] =
                        Math.max(worstRanks[i], misses[i] == 0 ? 0 : 1 + OrderStatistics.countBelow(sorted, misses[i]));
            }
        }
        double[] sorted = OrderStatistics.sorted(worstRanks);
        double limit = OrderStatistics.observedQuantile(sorted, SHARE_TO_FINISH) == 0
                ? 0
                : OrderStatistics.observedQuantile(sorted, KEPT_SHARE);
        if (limit == sorted[sorted.length - 1]) {
            // Most particles tie for the worst rank, as on a plateau, so only those that do better go on.
            limit = sorted[Math.max(0, OrderStatistics.countBelow(sorted, limit) - 1)];
        }
        double[] narrowed = new double[tolerances.length];
        for (int i = 0; i < worstRanks.length; i++) {
            for (int range = 0; range < narrowed.length && worstRanks[i] <= limit; range++) {
                narrowed[range] = Math.max(narrowed[range], particles.get(i).misses()[range]);
            }
        }
        return narrowed;
    }
}
