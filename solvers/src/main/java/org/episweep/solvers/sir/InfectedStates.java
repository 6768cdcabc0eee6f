package org.episweep.solvers.sir;

/**
 * The states of an {@link SirModel} that have cases, and the rates between them, with time in infectious periods.
 *
 * <p>State (s, i) has the number s + (i − 1) N. Numbers with s + i above N are not used.
 */
final class InfectedStates {
    /** The events that change the state. Whoever dies is replaced by a susceptible. */
    enum Event {
        INFECTION(-1, 1),
        RECOVERY(0, -1),
        DEATH_OF_CASE(1, -1),
        DEATH_OF_IMMUNE(1, 0);

        final int susceptibleChange;
        final int infectedChange;

        Event(int susceptibleChange, int infectedChange) {
            this.susceptibleChange = susceptibleChange;
            this.infectedChange = infectedChange;
        }
    }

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

    /** Returns the length of an array that is indexed by the states' numbers. */
    int arrayLength() {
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

    /** Returns the rate of an event in a state. */
    double rate(int state, Event event) {
        int susceptible = susceptible(state);
        int infected = infected(state);
        return switch (event) {
            case INFECTION -> perPair * susceptible * infected;
            case RECOVERY -> recovery * infected;
            case DEATH_OF_CASE -> death * infected;
            case DEATH_OF_IMMUNE -> death * (population - susceptible - infected);
        };
    }

    /** Returns the rate of leaving a state. Recovery and death together remove each case at the rate 1. */
    double totalRate(int state) {
        return rate(state, Event.INFECTION) + infected(state) + rate(state, Event.DEATH_OF_IMMUNE);
    }

    /** Returns the rate at which the last case is removed, which is 0 unless the state has exactly one case. */
    double extinctionRate(int state) {
        return infected(state) == 1 ? 1 : 0;
    }

    /**
     * Returns the state nearest the equilibrium of the differential equations, near which a lasting infection stays.
     */
    int equilibrium() {
        double susceptible = Math.min(population, 1 / perPair);
        int infected = (int) Math.max(1, Math.rint(death * (population - susceptible)));
        return number((int) Math.min(population - infected, Math.rint(susceptible)), infected);
    }
}
