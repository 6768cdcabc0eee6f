package org.episweep.solvers.inference.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.posterior.BayesianModel.Score;
import org.episweep.solvers.numerics.distribution.Beta;
import org.episweep.solvers.numerics.distribution.Binomial;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.distribution.Exponential;
import org.episweep.solvers.numerics.distribution.Gamma;
import org.episweep.solvers.numerics.distribution.LogUniform;
import org.episweep.solvers.numerics.distribution.Lognormal;
import org.episweep.solvers.numerics.distribution.NegativeBinomial;
import org.episweep.solvers.numerics.distribution.Normal;
import org.episweep.solvers.numerics.distribution.Poisson;
import org.episweep.solvers.numerics.distribution.StudentT;
import org.episweep.solvers.numerics.distribution.Truncated;
import org.episweep.solvers.numerics.distribution.Uniform;
import org.episweep.solvers.numerics.random.Moments;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares posteriors and their evidence with closed forms. */
class SamplerTest {
    private static final Normal STANDARD = new Normal(0, 1);
    private static final double[] NO_MISSES = {};

    private static double normal(double x, double mean, double sd) {
        return new Normal(mean, sd).logDensity(x);
    }

    private static double mean(Posterior posterior, ToDoubleFunction<double[]> function) {
        return posterior.draws().stream()
                .map(draw -> draw.particle().values())
                .mapToDouble(function)
                .average()
                .orElseThrow();
    }

    /** Checks one unknown's distribution at several quantiles, to within four Monte Carlo standard errors. */
    private static void assertFollows(Posterior posterior, int unknown, Distribution exact) {
        for (double probability : new double[] {0.025, 0.25, 0.5, 0.75, 0.975}) {
            double quantile = exact.quantile(probability);
            assertThat(mean(posterior, x -> x[unknown] <= quantile ? 1 : 0))
                    .isCloseTo(
                            probability,
                            within(4 * Math.sqrt(probability * (1 - probability) / posterior.effectiveDraws())));
        }
    }

    private static void assertEvidence(Posterior posterior, double exact) {
        assertThat(posterior.evidence().standardError()).isLessThan(0.05);
        assertThat(posterior.evidence().log())
                .isCloseTo(exact, within(4 * posterior.evidence().standardError()));
    }

    @Test
    void conjugatePriorsGiveTheirClosedForms() {
        Posterior posterior = ToyModel.of(
                        x -> new Poisson(10 * x[0]).logDensity(37)
                                + new Binomial(50, x[1]).logDensity(3)
                                + normal(4, x[2], 0.5),
                        new Gamma(2, 1),
                        new Beta(2, 5),
                        new Normal(1, 2))
                .sample(4000, 1);
        assertThat(posterior.draws()).hasSize(4000);
        assertThat(posterior.rhat()).isLessThanOrEqualTo(1.01);
        assertThat(posterior.effectiveDraws()).isBetween(2000.0, 4000.0);
        assertFollows(posterior, 0, new Gamma(39, 39.0 / 12));
        assertFollows(posterior, 1, new Beta(5, 52));
        assertFollows(posterior, 2, new Normal((0.25 + 16) / 4.25, Math.sqrt(1 / 4.25)));
        // The marginal likelihoods are a negative binomial, a beta-binomial and a normal.
        double betaBinomial = Math.log(19600)
                + org.hipparchus.special.Beta.logBeta(5, 52)
                - org.hipparchus.special.Beta.logBeta(2, 5);
        assertEvidence(
                posterior, new NegativeBinomial(10, 2).logDensity(37) + betaBinomial + normal(4, 1, Math.sqrt(4.25)));
    }

    @Test
    void fourSharpPeaksKeepTheirShares() {
        for (int seed = 0; seed < 5; seed++) {
            Posterior posterior = ToyModel.of(
                            x -> normal(x[0] * x[0], 1, 1e-3) + normal(x[1] * x[1], 1, 1e-3),
                            new Normal(0.4, 1),
                            new Normal(1, 1))
                    .sample(2000, seed);
            double first = 1 / (1 + Math.exp(0.8));
            double second = 1 / (1 + Math.exp(2));
            assertThat(mean(posterior, x -> x[0] < 0 ? 1 : 0)).isCloseTo(first, within(0.05));
            assertThat(mean(posterior, x -> x[0] < 0 && x[1] < 0 ? 1 : 0)).isCloseTo(first * second, within(0.02));
        }
    }

    @Test
    void aThinCurvedRidgeAndAnUnknownThatTheDataIgnore() {
        Distribution cauchy = new StudentT(1, 0, 1);
        Posterior posterior = ToyModel.of(
                        x -> normal(x[0] * x[1], 0.5, 1e-4), new Uniform(0, 2), new Uniform(0, 2), cauchy)
                .sample(2000, 2);
        assertFollows(posterior, 0, new LogUniform(0.25, 2));
        assertFollows(posterior, 2, cauchy);
        assertEvidence(posterior, Math.log(Math.log(8) / 4));
    }

    @Test
    void aRingIsFollowedAllTheWayRound() {
        Posterior posterior = ToyModel.of(x -> normal(x[0] * x[0] + x[1] * x[1], 1, 1e-3), STANDARD, STANDARD)
                .sample(2000, 3);
        assertThat(mean(posterior, x -> x[0] > 0 && x[1] > 0 ? 1 : 0)).isCloseTo(0.25, within(0.05));
        assertEvidence(posterior, Math.log(0.5) - 0.5);
    }

    @Test
    void aPosteriorAgainstABound() {
        Posterior posterior = ToyModel.of(x -> -1e4 * x[0], new Uniform(0, 1)).sample(2000, 4);
        assertFollows(posterior, 0, new Exponential(1e-4));
        assertEvidence(posterior, Math.log(1e-4));
    }

    @Test
    void aPriorAMillionTimesTooWide() {
        Normal wide = new Normal(0, 1e6);
        Posterior posterior = ToyModel.of(x -> normal(x[0], 3, 1) + normal(x[1], -2, 1), wide, wide)
                .sample(2000, 5);
        assertFollows(posterior, 0, new Normal(3, 1));
        assertEvidence(posterior, 2 * wide.logDensity(0));
    }

    @Test
    void aPeakAtTheFarEndOfAPlateauIsFound() {
        Posterior posterior = ToyModel.of(
                        x -> Math.max(-500, normal(x[0], 1, 0.1)) + normal(x[1], 0, 0.01),
                        new Uniform(0, 1e5),
                        STANDARD)
                .sample(2000, 6);
        assertFollows(posterior, 0, new Normal(1, 0.1));
    }

    @Test
    void dataFarOutInThePriorsTail() {
        Posterior posterior =
                ToyModel.of(x -> normal(x[0], 80, 1), new Exponential(1)).sample(2000, 7);
        assertFollows(posterior, 0, new Normal(79, 1));
        assertEvidence(posterior, -79.5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 0.02})
    void thirtyRegionsUnderOnePrior(double noise) {
        Random random = new Random(1);
        double[] seen = DoubleStream.generate(() -> 2 + random.nextGaussian() * Math.hypot(1, noise))
                .limit(30)
                .toArray();
        Distribution spread = new Lognormal(0, 0.7);
        List<Function<double[], Distribution>> priors = new ArrayList<>(ToyModel.fixed(new Normal(0, 5), spread));
        priors.addAll(Collections.nCopies(30, x -> new Normal(x[0], x[1])));
        Posterior posterior = new ToyModel(
                        priors,
                        (x, seed) -> new Score(
                                IntStream.range(0, 30)
                                        .mapToDouble(i -> normal(seen[i], x[i + 2], noise))
                                        .sum(),
                                NO_MISSES,
                                null),
                        0)
                .sample(1000, 8);
        // The regions and their mean are integrated out exactly, and their spread by the midpoint rule.
        Moments data = Moments.of(seen);
        double evidence = 0;
        double meanSpread = 0;
        for (double tau = 0.001; tau < 10; tau += 0.002) {
            double variance = tau * tau + noise * noise;
            double weight = 0.002
                    * Math.exp(spread.logDensity(tau)
                            - 14.5 * Math.log(2 * Math.PI * variance)
                            - 29 * data.variance() / (2 * variance)
                            - Math.log(30) / 2
                            + normal(data.mean(), 0, Math.sqrt(25 + variance / 30)));
            evidence += weight;
            meanSpread += tau * weight;
        }
        assertEvidence(posterior, Math.log(evidence));
        assertThat(mean(posterior, x -> x[1])).isCloseTo(meanSpread / evidence, withinPercentage(8));
    }

    @Test
    void impossibleValuesLowerTheEvidence() {
        Posterior posterior = ToyModel.of(x -> x[0] < 0 ? Double.NEGATIVE_INFINITY : 0, STANDARD)
                .sample(2000, 9);
        assertFollows(posterior, 0, new Truncated(STANDARD, 0, Double.POSITIVE_INFINITY));
        assertEvidence(posterior, Math.log(0.5));
    }

    @Test
    void rangesThatOneDrawInAMillionMeetsAreFound() {
        BiFunction<double[], Long, Score> score = (x, seed) -> new Score(
                0,
                new double[] {
                    Math.max(0, Math.abs(x[0] - 0.3) - 5e-4), 1e6 * Math.max(0, Math.abs(x[0] + x[1] - 1) - 5e-4)
                },
                null);
        Posterior posterior =
                new ToyModel(ToyModel.fixed(new Uniform(0, 1), new Uniform(0, 1)), score, 2).sample(2000, 10);
        assertFollows(posterior, 0, new Uniform(0.2995, 0.3005));
        assertEvidence(posterior, Math.log(1e-6));
    }

    @Test
    void oneRandomRunInEachEvaluationGivesTheExactPosterior() {
        BiFunction<double[], Long, Score> score =
                (x, seed) -> new Score(0, new double[] {Math.abs(new RandomDraws(seed, 0).poisson(x[0]) - 6)}, null);
        Posterior posterior = new ToyModel(ToyModel.fixed(new Gamma(2, 4)), score, 1).sample(2000, 11);
        assertFollows(posterior, 0, new Gamma(8, 8 / 1.5));
        assertEvidence(posterior, new NegativeBinomial(4, 2).logDensity(6));
    }

    @Test
    void theDiagnosticsAreNoMoreHopefulThanTheScatterBetweenSeeds() {
        ToyModel model =
                ToyModel.of(x -> new Poisson(20 * x[0] * x[1]).logDensity(30), new Gamma(3, 1), new Lognormal(0, 1));
        Moments means = new Moments();
        Moments variances = new Moments();
        Moments sizes = new Moments();
        Moments evidences = new Moments();
        Moments claimedVariances = new Moments();
        for (int seed = 0; seed < 100; seed++) {
            Posterior posterior = model.sample(1000, seed);
            Moments draws = Moments.of(posterior.draws().stream()
                    .mapToDouble(draw -> draw.particle().values()[0])
                    .toArray());
            means.add(draws.mean());
            variances.add(draws.variance());
            sizes.add(posterior.effectiveDraws());
            evidences.add(posterior.evidence().log());
            claimedVariances.add(posterior.evidence().variance());
        }
        // A variance from 100 seeds has a standard error of 14%.
        assertThat(sizes.mean()).isLessThan(1.3 * variances.mean() / means.variance());
        assertThat(1.3 * claimedVariances.mean()).isGreaterThan(evidences.variance());
    }

    /** Simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman 2018). */
    @Test
    void theTrueValuesHaveUniformRanksAmongTheDraws() {
        Distribution[] priors = {new Lognormal(2, 1), new Normal(0, 0.2), new Gamma(2, 5)};
        RandomDraws random = new RandomDraws(12, 0);
        int[][] counts = new int[priors.length][10];
        for (int set = 0; set < 150; set++) {
            double[] truth = Arrays.stream(priors)
                    .mapToDouble(prior -> prior.sample(random))
                    .toArray();
            BiFunction<double[], Integer, Distribution> week =
                    (x, t) -> new NegativeBinomial(x[0] * Math.exp(x[1] * t), x[2]);
            double[] seen = IntStream.range(0, 6)
                    .mapToDouble(t -> week.apply(truth, t).sample(random))
                    .toArray();
            Posterior posterior = ToyModel.of(
                            x -> IntStream.range(0, 6)
                                    .mapToDouble(t -> week.apply(x, t).logDensity(seen[t]))
                                    .sum(),
                            priors)
                    .sample(99, set);
            for (int i = 0; i < priors.length; i++) {
                int unknown = i;
                counts[i][(int) Math.round(99 * mean(posterior, x -> x[unknown] < truth[unknown] ? 1 : 0)) / 10]++;
            }
        }
        for (int[] bins : counts) {
            // The 99.9% point of chi-squared with 9 degrees of freedom.
            assertThat(Arrays.stream(bins)
                            .mapToDouble(count -> (count - 15) * (count - 15) / 15.0)
                            .sum())
                    .isLessThan(27.9);
        }
    }

    @Test
    void tooFewEvaluationsFailAndNameTheUnknowns() {
        int[] calls = {0};
        BiFunction<double[], Long, Score> noisy = (x, seed) ->
                new Score(0 * calls[0]++ + normal(x[0], 0, 1) + 4 * new RandomDraws(seed, 0).normal(), NO_MISSES, null);
        assertThatThrownBy(() -> new ToyModel(ToyModel.fixed(STANDARD), noisy, 0).sample(2000, 200_000, 13))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContainingAll("max_evaluations (200,000)", "x0 had not converged", "rhat");
        assertThat(calls[0]).isLessThanOrEqualTo(200_000);
    }

    @Test
    void impossibleDataFailAndNameTheRowThatIsMostOftenImpossible() {
        assertThatThrownBy(() ->
                        ToyModel.of(x -> Double.NEGATIVE_INFINITY, STANDARD).sample(2000, 14))
                .hasMessageContainingAll("no parameters were found", "the second row");
    }

    @Test
    void aRangeThatNothingMeetsFailsAndIsNamed() {
        BiFunction<double[], Long, Score> score = (x, seed) -> new Score(0, new double[] {0, 2 + x[0] * x[0]}, null);
        assertThatThrownBy(() -> new ToyModel(ToyModel.fixed(STANDARD), score, 2).sample(2000, 15))
                .hasMessageContainingAll("no parameters were found", "range1, by 2");
    }

    @Test
    void failuresFarFromThePosteriorWarnAndThoseWithinItFail() {
        DoubleFunction<ToyModel> failingAbove = limit -> new ToyModel(
                ToyModel.fixed(new Uniform(-10, 10)),
                (x, seed) -> x[0] > limit
                        ? new Score(Double.NEGATIVE_INFINITY, NO_MISSES, "stiff at " + x[0])
                        : new Score(normal(x[0], 0, 0.1), NO_MISSES, null),
                0);
        Posterior posterior = failingAbove.apply(8).sample(2000, 16);
        assertThat(posterior.failedEvaluations()).isPositive();
        assertThat(posterior.warning()).contains("x0 from 8", "to 10", "stiff at");
        assertThatThrownBy(() -> failingAbove.apply(0).sample(2000, 16))
                .hasMessageContainingAll("of the last round's", "stiff at");
    }
}
