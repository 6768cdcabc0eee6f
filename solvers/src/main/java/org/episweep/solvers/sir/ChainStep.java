package org.episweep.solvers.sir;

import java.util.Arrays;

/**
 * One step of the discrete-time chain, in which each event happens with its rate times the length: Wang's (13).
 *
 * <p>Neighbours in S are brought into line by copies, so that the loops vectorise, as in {@link JumpChain}.
 */
final class ChainStep {
    private final SirModel model;
    private final double length;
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

    /** Fills part of a row of a {@link StateGrid} from its rows before the step. */
    void fillRow(double[][] before, int row, int from, int to, double[] next) {
        System.arraycopy(before[row - 1], from + 1, next, from, to - from);
        infectAndRecover(next, before[row], before[row + 1], row - 1, from, to);
        if (model.birthRate() > 0) {
            System.arraycopy(before[row], from - 1, sameCasesBefore, from, to - from);
            System.arraycopy(before[row + 1], from - 1, moreCasesBefore, from, to - from);
            addDeaths(next, row - 1, from, to);
        }
    }

    /** On entry, {@code next} holds the states that are one infection away. */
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

    /** The death of somebody immune, or of a case, adds a susceptible. */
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
