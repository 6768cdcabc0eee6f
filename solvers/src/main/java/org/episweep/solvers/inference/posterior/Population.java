package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.random.Moments;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.hipparchus.util.FastMath;

/**
 * The state of one independent run of the sampler: equally weighted particles from a stage, in chains that follow one another.
 *
 * @param evidence the normalising constant of the stage
 * @param proposals those of the latest round, which serve again if the particles are too few to fit new ones
 * @param spacing the steps between neighbouring particles of a chain
 * @param correlation the largest rank correlation between such neighbours, in any unknown
 */
record Population(
        List<Particle> particles,
        Stage stage,
        Evidence evidence,
        List<Proposal> proposals,
        JumpDistances jumps,
        int spacing,
        double correlation)
        implements Serializable {
    /** How much the jumps of earlier rounds count beside those of the latest. */
    private static final double MEMORY = 0.3;

    /** The population of the possible draws among so many from the prior. There must be one. */
    static Population fromPrior(List<Particle> possible, long drawn) {
        double share = possible.size() / (double) drawn;
        Particle first = possible.get(0);
        return new Population(
                possible,
                Stage.first(first.misses().length),
                new Evidence(FastMath.log(share), (1 - share) / possible.size()),
                List.of(),
                new JumpDistances(first.values().length),
                1,
                0);
    }

    /** The population that a round's chains make. */
    Population after(Round round, List<Chain.Result> chains) {
        JumpDistances newJumps = new JumpDistances(round.kernel().scales().length);
        newJumps.add(jumps, MEMORY);
        chains.forEach(chain -> newJumps.add(chain.jumps(), 1));
        List<Particle> states =
                chains.stream().flatMap(chain -> chain.states().stream()).toList();
        Evidence reached = round.shape().samples()
                ? round.evidence()
                        .refined(
                                round.logCentre(),
                                chains.stream().map(Chain.Result::bridge).toList())
                : round.evidence();
        return new Population(
                states,
                round.kernel().stage(),
                reached,
                round.kernel().proposals(),
                newJumps,
                round.shape().spacing(),
                IntStream.range(0, round.kernel().scales().length)
                        .mapToDouble(unknown -> lagCorrelation(
                                valuesOf(states, unknown), round.shape().length()))
                        .max()
                        .orElseThrow());
    }

    /** The steps after which a chain's correlation with its past should have fallen to this value. */
    double stepsUntil(double wantedCorrelation) {
        return spacing * FastMath.log(wantedCorrelation) / FastMath.log(Math.max(0.05, Math.min(0.95, correlation)));
    }

    static double[] valuesOf(List<Particle> particles, int unknown) {
        double[] values = new double[particles.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = particles.get(i).values()[unknown];
        }
        return values;
    }

    /** Spearman's correlation between neighbours within chains of this length, which is 1 if no chain has moved. */
    private static double lagCorrelation(double[] values, int length) {
        double[] ranks = OrderStatistics.ranks(values);
        Moments squaredJumps = new Moments();
        for (int i = 0; i < ranks.length; i++) {
            if (i % length > 0) {
                squaredJumps.add((ranks[i] - ranks[i - 1]) * (ranks[i] - ranks[i - 1]));
            }
        }
        return squaredJumps.mean() == 0
                ? 1
                : 1 - squaredJumps.mean() / (2 * Moments.of(ranks).variance());
    }
}
