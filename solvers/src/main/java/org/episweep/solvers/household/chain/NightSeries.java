package org.episweep.solvers.household.chain;

import java.util.Arrays;
import org.hipparchus.util.FastMath;

/**
 * The matrix exponential of the household's chain over a short step, by uniformization (Jensen, 1953). Almost nothing
 * cancels and equal rates need no special case, so even the smallest probability keeps its relative accuracy.
 */
final class NightSeries {
    /** The longest step allowed, as a multiple of the mean stay in the state that is left fastest. */
    static final double LONGEST_STEP = ExpPolynomial.LONGEST_REACH;

    /** The number of terms of the Taylor series that reach the last digit at the longest step. */
    private static final int TAYLOR_TERMS = 48;

    private static final ThreadLocal<double[]> SCRATCH = ThreadLocal.withInitial(() -> new double[1 << 14]);

    private NightSeries() {}

    /**
     * Fills {@code sums} with the exponential of a generator, whose rates are already multiplied by the step.
     *
     * <p>Each path adds its rates times a divided difference of e<sup>x</sup>, whose order is the entry's depth. So an
     * entry's series starts at that power, and its relative error is that of the {@link ExpPolynomial}.
     *
     * @param leaving minus the diagonal, none of it above {@code fastest}
     */
    static void exponential(NightPattern pattern, double[] moves, double[] leaving, double fastest, double[] sums) {
        Arrays.fill(sums, 0);
        double[] terms = zeros(4 * (sums.length + 1));
        double damping = FastMath.exp(-fastest);
        double[][] weights = ExpPolynomial.reaching(fastest).blocks;
        for (int block = 0; block < weights.length; block++) {
            addFourTerms(pattern, block, moves, leaving, fastest, weights[block], terms, sums);
        }
        for (int entry = 0; entry < sums.length; entry++) {
            sums[entry] *= damping;
        }
    }

    /**
     * Returns, for each state, the probability that no case is left after the step. The rates are already multiplied by
     * the step.
     */
    static double[] allRecoverProbabilities(HouseholdStates states, double[] moves, double[] leaving, double fastest) {
        double[] sums = new double[states.count];
        double[] power = new double[states.count];
        double damping = FastMath.exp(-fastest);
        double powerWhenClear = 1;
        int needed = states.size * states.movesEach + TAYLOR_TERMS;
        for (int order = 1; order <= needed; order++) {
            for (int state = states.count - 1; state >= 0; state--) {
                double next = (fastest - leaving[state]) * power[state];
                for (int move = state * states.movesEach; move < (state + 1) * states.movesEach; move++) {
                    int to = states.destination[move];
                    next += moves[move] * (to == HouseholdStates.NOWHERE ? powerWhenClear : power[to]);
                }
                power[state] = next / order;
                sums[state] += damping * power[state];
            }
            powerWhenClear *= fastest / order;
        }
        return sums;
    }

    /**
     * Returns an array whose first {@code count} items are 0, reusing this thread's scratch array if that is long
     * enough.
     */
    private static double[] zeros(int count) {
        double[] kept = SCRATCH.get();
        if (count > kept.length) {
            return new double[count];
        }
        Arrays.fill(kept, 0, count, 0);
        return kept;
    }

    /**
     * Adds the next four terms of every entry's series to {@code sums}. Four are taken at once because following the
     * sparsity pattern costs more than the arithmetic.
     *
     * @param terms each entry's latest four terms, which this call replaces, followed by four zeros for useless moves
     */
    private static void addFourTerms(
            NightPattern pattern,
            int block,
            double[] moves,
            double[] leaving,
            double fastest,
            double[] weights,
            double[] terms,
            double[] sums) {
        int movesEach = pattern.entryAfterMove.length;
        int[] entryAfterMove0 = pattern.entryAfterMove[0];
        int[] entryAfterMove1 = pattern.entryAfterMove[1];
        for (int entry = 0; entry < sums.length; entry++) {
            int state = pattern.row[entry];
            int weight = 4 * pattern.depth[entry];
            double stay = fastest - leaving[state];
            double rate0 = moves[state * movesEach];
            double rate1 = moves[state * movesEach + 1];
            int after0 = 4 * entryAfterMove0[entry];
            int after1 = 4 * entryAfterMove1[entry];
            double term0 = weight + block == 0
                    ? 1
                    : rate0 * terms[after0] + rate1 * terms[after1] + stay * terms[4 * entry + 3];
            double term1 = rate0 * terms[after0 + 1] + rate1 * terms[after1 + 1];
            double term2 = rate0 * terms[after0 + 2] + rate1 * terms[after1 + 2];
            double term3 = rate0 * terms[after0 + 3] + rate1 * terms[after1 + 3];
            for (int move = 2; move < movesEach; move++) {
                double rate = moves[state * movesEach + move];
                int after = 4 * pattern.entryAfterMove[move][entry];
                term0 += rate * terms[after];
                term1 += rate * terms[after + 1];
                term2 += rate * terms[after + 2];
                term3 += rate * terms[after + 3];
            }
            term1 += stay * term0;
            term2 += stay * term1;
            term3 += stay * term2;
            terms[4 * entry] = term0;
            terms[4 * entry + 1] = term1;
            terms[4 * entry + 2] = term2;
            terms[4 * entry + 3] = term3;
            sums[entry] += term0 * weights[weight]
                    + term1 * weights[weight + 1]
                    + (term2 * weights[weight + 2] + term3 * weights[weight + 3]);
        }
    }
}
