package org.episweep.solvers.sir;

import java.util.Arrays;

/**
 * One step of the discrete-time Markov chain, in which each event has its rate times the step's length as its
 * probability. This is equation (13) of Wang (2021).
 *
 * <p>Neighbouring values of S are lined up by array copies, so that the loops vectorise, as in {@link JumpChain}.
 */
final class ChainStep {
    private final SirModel model;
    private final double length;
    /** The number of susceptibles at each place in a row of a {@link StateGrid}. */
    private final double[] susceptibleAt;

    private final double[] sameCasesBefore;
    private final double[] moreCasesBefore;

    ChainStep(SirModel model, double length) {
        this.model = model;
        this.length = length;
        susceptibleAt = new double[model.population() + 2];
        Arrays.setAll(susceptibleAt, place -> place - 1);
        sameCasesBefore = new double[susceptibleAt.length];
        moreCasesBefore = new double[susceptibleAt.length];
    }

    /**
     * Computes the places from {@code from} up to {@code to} in one row of a {@link StateGrid}, given the grid's rows
     * before the step.
     */
    void fillRow(double[][] before, int row, int from, int to, double[] next) {
        System.arraycopy(before[row - 1], from + 1, next, from, to - from);
        infectAndRecover(next, before[row], before[row + 1], row - 1, from, to);
        if (model.birthRate() > 0) {
            System.arraycopy(before[row], from - 1, sameCasesBefore, from, to - from);
            System.arraycopy(before[row + 1], from - 1, moreCasesBefore, from, to - from);
            addDeaths(next, row - 1, from, to);
        }
    }

    /**
     * Sets each state's probability from an infection into it, a recovery into it, and no event in it.
     *
     * @param next on entry, the probabilities of the states that are one infection earlier
     * @param same the row with this number of cases, before the step
     * @param more the row with one more case, before the step
     */
    private void infectAndRecover(double[] next, double[] same, double[] more, int cases, int from, int to) {
        double[] susceptible = susceptibleAt;
        double perPair = length * model.transmissionRate() / model.population();
        double infection = perPair * Math.max(0, cases - 1);
        double recovery = length * model.recoveryRate() * (cases + 1);
        double staysWithoutSusceptibles = 1 - length * model.eventRate(0, cases);
        double leavesPerSusceptible = perPair * cases - length * model.birthRate();
        for (int place = from; place < to; place++) {
            next[place] = infection * (susceptible[place] + 1) * next[place]
                    + (staysWithoutSusceptibles - leavesPerSusceptible * susceptible[place]) * same[place]
                    + recovery * more[place];
        }
    }

    /**
     * Adds the probability that arrives by the death of somebody immune or of a case, who is replaced by a susceptible.
     */
    private void addDeaths(double[] next, int cases, int from, int to) {
        double[] susceptible = susceptibleAt;
        double[] same = sameCasesBefore;
        double[] more = moreCasesBefore;
        double death = length * model.birthRate();
        double othersBefore = model.population() - cases + 1;
        double casesBefore = cases + 1;
        for (int place = from; place < to; place++) {
            next[place] += death * ((othersBefore - susceptible[place]) * same[place] + casesBefore * more[place]);
        }
    }
}
