package org.episweep.solvers.household.chain;

import java.util.Arrays;

/** What the day does to each group of {@link Cases}, whose members are apart and so independent: Neal's (3.6). */
public final class Day {
    /** By group at the start and at dusk, the chance of that change without a spark. It is lower triangular. */
    final double[][] reaches;

    /** One minus each diagonal entry, without the cancellation. */
    final double[] loss;

    /** The chance that somebody in the group sparks a chain of infection that never dies out. */
    public final double[] sparks;

    private final Cases cases;

    Day(HouseholdStates states) {
        cases = states.cases;
        int groups = cases.upTo(states.size);
        reaches = new double[groups][];
        for (int group = 0; group < groups; group++) {
            reaches[group] = new double[group + 1];
        }
        reaches[0][0] = 1;
        loss = new double[groups];
        sparks = new double[groups];
    }

    /** Builds each group up from a smaller one and one more case. */
    public void set(CaseFates fates) {
        setScaled(fates, 1, 0);
    }

    /**
     * The same, where the chances of still being a case are divided by {@code scale}, in the fates and in the result.
     *
     * @param belowOne 1 − scale
     */
    public void setScaled(CaseFates fates, double scale, double belowOne) {
        for (int group = 1; group < reaches.length; group++) {
            int stage = cases.earliest(group);
            int others = cases.without(group, stage);
            double[] from = reaches[others];
            double[] to = reaches[group];
            double recovers = fates.recovers[stage];
            for (int end = 0; end < from.length; end++) {
                to[end] = recovers * from[end];
            }
            Arrays.fill(to, from.length, to.length, 0);
            for (int later = stage; later < cases.stages; later++) {
                double chance = fates.reaches[stage][later];
                to[cases.with(0, later)] += chance * from[0];
                for (int end = 1; end < from.length; end++) {
                    to[cases.with(end, later)] += scale * chance * from[end];
                }
            }
            double ownLoss = others == 0 ? fates.loss[stage] : belowOne + scale * fates.loss[stage];
            loss[group] = loss[others] + from[others] * ownLoss;
            sparks[group] = sparks[others] + (1 - sparks[others]) * fates.sparks[stage];
        }
    }

    /** For each group, the chance that all recover without a spark. */
    double[] cleared() {
        return Arrays.stream(reaches).mapToDouble(row -> row[0]).toArray();
    }

    /** For each state, what its group has in {@code byGroup} plus the mean of {@code atDusk} where cases are left. */
    double[] meanOf(HouseholdStates states, double[] byGroup, double[] atDusk) {
        double[] means = new double[states.count];
        for (int state = 0; state < states.count; state++) {
            int group = states.groupOf[state];
            means[state] = byGroup[group] + belowDiagonal(group, state, atDusk) + reaches[group][group] * atDusk[state];
        }
        return means;
    }

    /** A state's row times a vector, leaving out the diagonal. States that differ only in group are adjacent. */
    double belowDiagonal(int group, int state, double[] atDusk) {
        double[] row = reaches[group];
        double sum = 0;
        for (int end = 1; end < group; end++) {
            sum += row[end] * atDusk[state - group + end];
        }
        return sum;
    }
}
