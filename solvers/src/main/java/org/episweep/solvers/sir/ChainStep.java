package org.episweep.solvers.sir;

/** One step of the discrete-time chain, in which each event happens with its rate times the length: Wang's (13). */
record ChainStep(SirModel model, double length) {

    /** Fills part of a row of a {@link StateGrid} from its rows before the step. */
    void fillRow(double[][] before, int row, int from, int to, double[] next) {
        double[] fewer = before[row - 1];
        double[] same = before[row];
        double[] more = before[row + 1];
        int cases = row - 1;
        double perPair = length * model.transmissionRate() / model.population();
        double death = length * model.birthRate();
        double infection = perPair * Math.max(0, cases - 1);
        double recovery = length * model.recoveryRate() * (cases + 1);
        double deathOfCase = death * (cases + 1);
        double removal = length * model.removalRate() * cases;
        double leavesPerSusceptible = perPair * cases;
        double others = model.population() - cases;
        double susceptible = from - 1;
        double deathOfImmune = death * (others - susceptible + 1) * same[from - 1];
        for (int place = from; place < to; place++) {
            double arrives = deathOfImmune
                    + infection * (susceptible + 1) * fewer[place + 1]
                    + (recovery * more[place] + deathOfCase * more[place - 1]);
            deathOfImmune = death * (others - susceptible) * same[place];
            double leaves = (removal + leavesPerSusceptible * susceptible) * same[place] + deathOfImmune;
            next[place] = same[place] + (arrives - leaves);
            susceptible += 1;
        }
    }
}
