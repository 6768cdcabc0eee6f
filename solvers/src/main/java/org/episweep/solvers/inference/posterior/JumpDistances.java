package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How far each {@link Move} has carried particles along each unknown, which decides how often it is tried (the expected squared
 * jumping distance of Pasarica and Gelman 2010). Unlike a rate of acceptance, that still works when the likelihood is noisy.
 * It changes only while it is being filled.
 */
final class JumpDistances implements Serializable {
    private static final long serialVersionUID = 1;

    /** A jump counts for no more than this many squared scales, so that one leap in a heavy tail does not decide. */
    private static final double LONGEST_SQUARE = 4;

    private final double[] tries = new double[Move.ALL.size()];
    private final double[][] squares;

    JumpDistances(int unknowns) {
        squares = new double[tries.length][];
        Arrays.setAll(squares, move -> new double[unknowns]);
    }

    /** Records one try of a move, which ended where it began if it was rejected. */
    void record(int move, double[] from, double[] to, double[] scales) {
        tries[move]++;
        for (int i = 0; i < from.length; i++) {
            double jump = (to[i] - from[i]) / scales[i];
            squares[move][i] += Math.min(LONGEST_SQUARE, jump * jump);
        }
    }

    /** Adds another record, with each of its tries counting for this weight. */
    void add(JumpDistances other, double weight) {
        for (int move = 0; move < tries.length; move++) {
            tries[move] += weight * other.tries[move];
            for (int i = 0; i < squares[move].length; i++) {
                squares[move][i] += weight * other.squares[move][i];
            }
        }
    }

    boolean wasTried(int move) {
        return tries[move] > 0;
    }

    /** The squared distance for each try. It is a harmonic mean over the unknowns, so the slowest of them counts most. */
    double rate(int move) {
        double reciprocals = 0;
        for (double square : squares[move]) {
            reciprocals += 1 / square;
        }
        return squares[move].length / reciprocals / (tries[move] + 1);
    }
}
