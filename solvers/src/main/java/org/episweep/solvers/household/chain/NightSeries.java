package org.episweep.solvers.household.chain;

import java.util.Arrays;
import org.hipparchus.util.FastMath;

/**
 * The household chain over a short step, by uniformization. Next to nothing cancels and equal rates need no special
 * case, so even the smallest probability keeps its relative accuracy.
 */
final class NightSeries {
    /** The longest step, in mean stays in the state that is left fastest. */
    static final double LONGEST_STEP = ExpPolynomial.LONGEST_REACH;

    /** Of Taylor's series at the longest step, for the last digit. */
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

    /** For each state, the chance that no case is left after the step. The rates are multiplied by the step. */
    static double[] cleared(HouseholdStates states, double[] moves, double[] leaving, double fastest) {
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

    private static double[] zeros(int count) {
        double[] kept = SCRATCH.get();
        if (count > kept.length) {
            return new double[count];
        }
        Arrays.fill(kept, 0, count, 0);
        return kept;
    }

    /** Takes four terms at a time, since following the pattern costs more than the arithmetic. */
    private static void addFourTerms(
            NightPattern pattern,
            int block,
            double[] moves,
            double[] leaving,
            double fastest,
            double[] weights,
            double[] terms,
            double[] sums) {
        int movesEach = pattern.rest.length;
        int[] restAfterFirst = pattern.rest[0];
        int[] restAfterSecond = pattern.rest[1];
        for (int entry = 0; entry < sums.length; entry++) {
            int state = pattern.row[entry];
            int weight = 4 * pattern.depth[entry];
            double stay = fastest - leaving[state];
            double a = moves[state * movesEach];
            double b = moves[state * movesEach + 1];
            int afterA = 4 * restAfterFirst[entry];
            int afterB = 4 * restAfterSecond[entry];
            double first =
                    weight + block == 0 ? 1 : a * terms[afterA] + b * terms[afterB] + stay * terms[4 * entry + 3];
            double second = a * terms[afterA + 1] + b * terms[afterB + 1];
            double third = a * terms[afterA + 2] + b * terms[afterB + 2];
            double fourth = a * terms[afterA + 3] + b * terms[afterB + 3];
            for (int move = 2; move < movesEach; move++) {
                double rate = moves[state * movesEach + move];
                int after = 4 * pattern.rest[move][entry];
                first += rate * terms[after];
                second += rate * terms[after + 1];
                third += rate * terms[after + 2];
                fourth += rate * terms[after + 3];
            }
            second += stay * first;
            third += stay * second;
            fourth += stay * third;
            terms[4 * entry] = first;
            terms[4 * entry + 1] = second;
            terms[4 * entry + 2] = third;
            terms[4 * entry + 3] = fourth;
            sums[entry] += first * weights[weight]
                    + second * weights[weight + 1]
                    + (third * weights[weight + 2] + fourth * weights[weight + 3]);
        }
    }
}
