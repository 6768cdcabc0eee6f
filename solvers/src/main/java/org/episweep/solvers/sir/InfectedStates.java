package org.episweep.solvers.sir;

/**
 * The states of an {@link SirModel} that have cases, and the rates between them, with time in infectious periods.
 *
 * <p>State (s, i) has the number s + (i − 1) N. Numbers with s + i above N are not used.
 */
final class InfectedStates {
    /** The change in S and in I at an infection, a recovery, the death of a case and that of somebody immune. */
    static final int[][] EVENTS = {{-1, 1}, {0, -1}, {1, -1}, {1, 0}};

    final int population;
    private final double perPair;
    private final double recovery;
    private final double death;

    InfectedStates(SirModel model) {
        population = model.population();
        perPair = model.transmissionRate() / model.removalRate() / population;
        recovery = model.recoveryRate() / model.removalRate();
        death = model.birthRate() / model.removalRate();
    }

    /** One more than the highest number. */
    int numbers() {
        return population * population;
    }

    boolean exists(int susceptible, int infected) {
        return susceptible >= 0 && infected >= 1 && susceptible + infected <= population;
    }

    int number(int susceptible, int infected) {
        return susceptible + (infected - 1) * population;
    }

    int susceptible(int state) {
        return state % population;
    }

    int infected(int state) {
        return state / population + 1;
    }

    /** The rate of one of the {@link #EVENTS} in this state. */
    double rate(int state, int event) {
        int susceptible = susceptible(state);
        int infected = infected(state);
        return switch (event) {
            case 0 -> perPair * susceptible * infected;
            case 1 -> recovery * infected;
            case 2 -> death * infected;
            default -> death * (population - susceptible - infected);
        };
    }

    double totalRate(int state) {
        return rate(state, 0) + infected(state) + rate(state, 3);
    }

    double extinctionRate(int state) {
        return infected(state) == 1 ? 1 : 0;
    }

    /** The state nearest the equilibrium of the differential equations, about which a lasting infection hovers. */
    int equilibrium() {
        double susceptible = Math.min(population, 1 / perPair);
        int infected = (int) Math.max(1, Math.rint(death * (population - susceptible)));
        return number((int) Math.min(population - infected, Math.rint(susceptible)), infected);
    }
}
