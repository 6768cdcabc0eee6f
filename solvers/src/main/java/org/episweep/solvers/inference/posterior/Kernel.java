package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.hipparchus.util.FastMath;

/**
 * The Markov kernel of one round: the moves that a chain may try, and how often. It is fixed before any chain runs.
 *
 * @param chances the probability of each of {@link Move#ALL}
 * @param bridge the index of the independent move whose proposals also estimate the evidence
 * @param scales the spread of each unknown, by which jumps are measured
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Kernel(Stage stage, List<Proposal> proposals, double[] chances, int bridge, double[] scales)
        implements Serializable {
    /** The share of the tries that is spread over all moves, to learn whether they have become better. */
    private static final double EXPLORING_SHARE = 0.1;

    /** With two systems of coordinates, the best move in each gets this share, since each may reach what the other cannot. */
    private static final double SHARE_OF_EACH_SYSTEM = 0.1;

    /** The least share of the bridge in a round that estimates the evidence. */
    private static final double BRIDGE_SHARE = 0.2;

    /** Chooses the moves from how they did in earlier rounds. An independent move that has never been tried is assumed to do well. */
    static Kernel of(
            Stage stage, List<Proposal> proposals, JumpDistances past, double[] scales, boolean estimatesEvidence) {
        List<Move.Source> fitted = proposals.stream()
                .map(proposal -> Move.Source.of(proposal.coordinates()))
                .toList();
        int[] usable = IntStream.range(0, Move.ALL.size())
                .filter(move -> Move.ALL.get(move).source() == Move.Source.PRIOR
                        || fitted.contains(Move.ALL.get(move).source()))
                .toArray();
        double bestRate = Math.max(
                Double.MIN_NORMAL,
                Arrays.stream(usable).mapToDouble(past::rate).max().orElseThrow());
        double[] merits = new double[Move.ALL.size()];
        for (int move : usable) {
            boolean promising = !past.wasTried(move)
                    && Move.ALL.get(move).isIndependent()
                    && Move.ALL.get(move).source() != Move.Source.PRIOR;
            merits[move] = promising ? 1 : 1e-6 + FastMath.pow(past.rate(move) / bestRate, 4);
        }
        double totalMerit = Arrays.stream(merits).reduce(0, Double::sum);
        double[] chances = new double[merits.length];
        for (int move : usable) {
            chances[move] = EXPLORING_SHARE / usable.length + (1 - EXPLORING_SHARE) * merits[move] / totalMerit;
        }
        for (Move.Source source : fitted.size() > 1 ? fitted : List.<Move.Source>of()) {
            raise(chances, best(merits, move -> move.source() == source), SHARE_OF_EACH_SYSTEM);
        }
        int bridge =
                best(merits, move -> move.isIndependent() && (move.source() != Move.Source.PRIOR || fitted.isEmpty()));
        raise(chances, bridge, estimatesEvidence ? BRIDGE_SHARE : 0);
        double total = Arrays.stream(chances).reduce(0, Double::sum);
        return new Kernel(
                stage,
                proposals,
                Arrays.stream(chances).map(chance -> chance / total).toArray(),
                bridge,
                scales);
    }

    /** The proposal that the bridge draws from, or nothing if that is the prior. */
    Optional<Proposal> bridgeProposal() {
        return proposals.stream()
                .filter(proposal -> Move.Source.of(proposal.coordinates())
                        == Move.ALL.get(bridge).source())
                .findFirst();
    }

    int chooseMove(RandomDraws random) {
        return LogWeights.resample(chances, 1, random.openUniform())[0];
    }

    private static void raise(double[] chances, int move, double least) {
        chances[move] = Math.max(chances[move], least);
    }

    private static int best(double[] merits, Predicate<Move> among) {
        return IntStream.range(0, merits.length)
                .filter(move -> among.test(Move.ALL.get(move)))
                .boxed()
                .max(Comparator.comparingDouble(move -> merits[move]))
                .orElseThrow();
    }
}
