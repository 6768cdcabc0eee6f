package org.episweep.solvers.household.chain;

import java.util.Arrays;

/**
 * The transitions of a household's group of {@link CaseGroups} over the day in the community. The cases are apart and
 * so independent, which gives equation (3.6) of Neal (2015).
 */
public final class DayTransitions {
    /**
     * By group at the start and at dusk, the probability of that change with no outbreak started. It is lower
     * triangular.
     */
    final double[][] transitions;

    /** One minus each diagonal entry of {@link #transitions}, computed without cancellation. */
    final double[] oneMinusDiagonal;

    /** For each group, the probability that one of its cases starts a chain of infection that never dies out. */
    public final double[] startsOutbreak;

    private final CaseGroups cases;

    DayTransitions(HouseholdStates states) {
        cases = states.cases;
        int groups = cases.countUpTo(states.size);
        transitions = new double[groups][];
        for (int group = 0; group < groups; group++) {
            transitions[group] = new double[group + 1];
        }
        transitions[0][0] = 1;
        oneMinusDiagonal = new double[groups];
        startsOutbreak = new double[groups];
    }

    /**
     * Computes the transitions from one case's fates. Each group's row follows from that of the group with one case
     * fewer.
     */
    public void set(CaseFates fates) {
        setScaled(fates, 1, 0);
    }

    /**
     * Computes the transitions as {@link #set} does, but with the probabilities of still having a case divided by
     * {@code scale}, both in the fates and in the result. That keeps them in range when recovery is very fast.
     *
     * @param oneMinusScale 1 − scale, given separately for accuracy
     */
    public void setScaled(CaseFates fates, double scale, double oneMinusScale) {
        for (int group = 1; group < transitions.length; group++) {
            int stage = cases.earliestStage(group);
            int others = cases.without(group, stage);
            double[] from = transitions[others];
            double[] to = transitions[group];
            double recovers = fates.recovers[stage];
            for (int end = 0; end < from.length; end++) {
                to[end] = recovers * from[end];
            }
            Arrays.fill(to, from.length, to.length, 0);
            for (int later = stage; later < cases.stages; later++) {
                double chance = fates.transitions[stage][later];
                to[cases.with(0, later)] += chance * from[0];
                for (int end = 1; end < from.length; end++) {
                    to[cases.with(end, later)] += scale * chance * from[end];
                }
            }
            double ownLoss =
                    others == 0 ? fates.oneMinusDiagonal[stage] : oneMinusScale + scale * fates.oneMinusDiagonal[stage];
            oneMinusDiagonal[group] = oneMinusDiagonal[others] + from[others] * ownLoss;
            startsOutbreak[group] = startsOutbreak[others] + (1 - startsOutbreak[others]) * fates.startsOutbreak[stage];
        }
    }

    /** Returns, for each group, the probability that all its cases recover with no outbreak started. */
    double[] allRecoverProbabilities() {
        return Arrays.stream(transitions).mapToDouble(row -> row[0]).toArray();
    }

    /**
     * Takes a value from dusk back to the start of the day. For each state, returns its group's item of {@code byGroup}
     * plus the expectation of {@code atDusk} over the states that still have cases.
     */
    double[] expectationAtStart(HouseholdStates states, double[] byGroup, double[] atDusk) {
        double[] means = new double[states.count];
        for (int state = 0; state < states.count; state++) {
            int group = states.groupOf[state];
            means[state] =
                    byGroup[group] + belowDiagonal(group, state, atDusk) + transitions[group][group] * atDusk[state];
        }
        return means;
    }

    /**
     * Returns a state's row of the day's matrix times a vector, without the diagonal term. The indexing relies on
     * states that differ only in their group being adjacent.
     */
    double belowDiagonal(int group, int state, double[] atDusk) {
        double[] row = transitions[group];
        double sum = 0;
        for (int end = 1; end < group; end++) {
            sum += row[end] * atDusk[state - group + end];
        }
        return sum;
    }
}
