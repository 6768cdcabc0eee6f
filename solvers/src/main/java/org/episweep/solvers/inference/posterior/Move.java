package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One kind of Metropolis-Hastings proposal.
 *
 * @param level 0 for an independent draw; each further level halves the step from the current position
 */
record Move(Source source, int level) implements Serializable {
    /** What a move draws from. */
    enum Source {
        PRIOR,
        /** The mixture in {@link Coordinates.Natural} coordinates. */
        NATURAL,
        /** The mixture in {@link Coordinates.NormalScores}. */
        NORMAL_SCORES;

        static Source of(Coordinates coordinates) {
            return coordinates instanceof Coordinates.Natural ? NATURAL : NORMAL_SCORES;
        }
    }

    private static final int LEVELS = 9;
    private static final double LONGEST_STEP = 0.8;

    /** Every move, in the order by which arrays of them are indexed. */
    static final List<Move> ALL = Stream.concat(
                    Stream.of(new Move(Source.PRIOR, 0)),
                    Stream.of(Source.NATURAL, Source.NORMAL_SCORES)
                            .flatMap(source -> IntStream.range(0, LEVELS).mapToObj(level -> new Move(source, level))))
            .toList();

    boolean isIndependent() {
        return level == 0;
    }

    /** The size of the step, unless the move is independent. */
    double step() {
        return Math.scalb(LONGEST_STEP, 1 - level);
    }
}
