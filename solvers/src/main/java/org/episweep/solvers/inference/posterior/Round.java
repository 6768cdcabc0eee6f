package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.inference.Workers;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.episweep.solvers.numerics.random.RandomStreams;

/**
 * The plan for one round of a population's chains: where they start, and the kernel that moves them.
 *
 * @param evidence the normalising constant of the kernel's stage
 */
record Round(Shape shape, Kernel kernel, List<Particle> starts, Evidence evidence, long seed) implements Serializable {
    /** A population whose chains need more steps than this between particles is worth a thorough fit. */
    private static final int MAX_EASY_SPACING = 2;

    /**
     * The size of a round.
     *
     * @param warmUp the states that each chain discards first; if there are any, the round gives draws and their evidence
     * @param length the states that each chain then keeps
     * @param spacing the steps that lead to each state
     * @param seeksFailures whether some steps are long ones, which show if the solver fails beside the posterior
     */
    record Shape(int chains, int warmUp, int length, int spacing, boolean seeksFailures) implements Serializable {
        boolean samples() {
            return warmUp > 0;
        }

        long stepsOfChain() {
            return ((long) warmUp + length) * spacing;
        }

        long steps() {
            return chains * stepsOfChain();
        }
    }

    /**
     * The task of planning a round for some populations, by reweighting each, fitting proposals to them all and resampling each.
     *
     * @param populations only one if the round advances, and otherwise any number at the same stage
     * @param advances whether the round is at the next stage, and not at the populations' own
     */
    record Planning(List<Population> populations, boolean advances, Shape shape, long seed)
            implements Workers.Task<BayesianModel, Plans> {
        @Override
        public Plans run(BayesianModel model) {
            Population first = populations.get(0);
            Stage stage = advances ? first.stage().next(first.particles()) : first.stage();
            List<Particle> all = populations.stream()
                    .flatMap(population -> population.particles().stream())
                    .toList();
            double[] weights = LogWeights.normalised(logWeights(all, first.stage(), stage));
            List<Proposal> fitted =
                    Proposal.fit(model.prior(), stage, all, weights, first.spacing() > MAX_EASY_SPACING);
            List<Proposal> proposals = fitted.isEmpty() ? first.proposals() : fitted;
            return new Plans(IntStream.range(0, populations.size())
                    .mapToObj(i -> plan(populations.get(i), stage, proposals, RandomStreams.derive(seed, i)))
                    .toList());
        }

        @Override
        public double size() {
            return populations.stream()
                    .mapToInt(population -> population.particles().size())
                    .sum();
        }

        private Round plan(Population population, Stage stage, List<Proposal> proposals, long ownSeed) {
            double[] logWeights = logWeights(population.particles(), population.stage(), stage);
            double[] weights = LogWeights.normalised(logWeights);
            List<Particle> starts = Arrays.stream(
                            LogWeights.resample(weights, shape.chains(), new RandomDraws(ownSeed, -1).openUniform()))
                    .mapToObj(population.particles()::get)
                    .toList();
            Kernel kernel = Kernel.of(stage, proposals, population.jumps(), scales(starts), shape.samples());
            double autocorrelationTime = (1 + population.correlation()) / Math.max(0.05, 1 - population.correlation());
            double variance = Math.max(1, autocorrelationTime)
                    * Math.max(0, 1 / LogWeights.effectiveSize(weights) - 1.0 / weights.length);
            return new Round(
                    shape,
                    kernel,
                    starts,
                    population.evidence().times(new Evidence(LogWeights.logMean(logWeights), variance)),
                    ownSeed);
        }
    }

    /** A round for each population of a {@link Planning}. */
    record Plans(List<Round> rounds) implements Serializable {}

    List<Chain.Task> chains() {
        return IntStream.range(0, starts.size())
                .mapToObj(i -> new Chain.Task(kernel, starts.get(i), shape, logCentre(), RandomStreams.derive(seed, i)))
                .toList();
    }

    /** A rough log evidence, about which the sums of the bridge are taken. */
    double logCentre() {
        return kernel.bridgeProposal().map(Proposal::medianLogWeight).orElse(evidence.log());
    }

    private static double[] logWeights(List<Particle> particles, Stage from, Stage to) {
        return particles.stream()
                .mapToDouble(particle -> from.logWeightAt(to, particle))
                .toArray();
    }

    /** Half of the central 68% of each unknown, which is its standard deviation if it is normal. */
    private static double[] scales(List<Particle> starts) {
        return IntStream.range(0, starts.get(0).values().length)
                .mapToObj(unknown -> OrderStatistics.sorted(Population.valuesOf(starts, unknown)))
                .mapToDouble(sorted -> Math.max(
                        Double.MIN_NORMAL,
                        (OrderStatistics.quantile(sorted, 0.84) - OrderStatistics.quantile(sorted, 0.16)) / 2))
                .toArray();
    }
}
