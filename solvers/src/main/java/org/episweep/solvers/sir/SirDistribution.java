package org.episweep.solvers.sir;

/** The distribution of the state of an {@link SirModel} at one time. Immutable. */
public final class SirDistribution {
    private final StateGrid grid;
    private final CountDistribution susceptible;
    private final CountDistribution infected;

    SirDistribution(StateGrid grid) {
        this.grid = grid;
        double[] bySusceptible = new double[grid.population + 1];
        double[] byInfected = new double[grid.population + 1];
        for (int i = 0; i <= grid.population; i++) {
            for (int s = 0; s + i <= grid.population; s++) {
                bySusceptible[s] += grid.get(s, i);
                byInfected[i] += grid.get(s, i);
            }
        }
        susceptible = new CountDistribution(bySusceptible);
        infected = new CountDistribution(byInfected);
    }

    /** The distribution of the number of susceptibles. */
    public CountDistribution susceptible() {
        return susceptible;
    }

    /** The distribution of the number of cases. Its probability of 0 is that of extinction by this time. */
    public CountDistribution infected() {
        return infected;
    }

    /** The probability of exactly this state, which is 0 if the state is impossible. */
    public double probability(int susceptibles, int cases) {
        boolean possible = susceptibles >= 0 && cases >= 0 && susceptibles <= grid.population - cases;
        return possible ? Math.max(0, Math.min(1, grid.get(susceptibles, cases))) : 0;
    }
}
