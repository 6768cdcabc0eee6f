package org.episweep.solvers.household.chain;

/** One household chain, with a value for each of its states at dawn and at dusk. */
final class Home {
    final Night night;
    final HouseholdStates states;
    final double[] dawn;

    /** The night's stored matrix times {@link #dawn}, so lacking the night's scale. */
    final double[] dusk;

    Home(Night night) {
        this.night = night;
        states = night.states;
        dawn = new double[states.count];
        dusk = new double[states.count];
    }

    /**
     * Solves x = source + weight × day × night × x over all the days to come, by forward substitution with no
     * subtraction. {@link #dawn} holds the source before, and x after.
     *
     * @param belowOne 1 − weight
     */
    void sumOverDays(Day day, double weight, double belowOne) {
        for (int state = 0; state < dawn.length; state++) {
            int group = states.groupOf[state];
            double staysByDay = day.reaches[group][group];
            double repeats = 1 / (belowOne + weight * (day.loss[group] + staysByDay * night.loss[state]));
            double movedByNight = night.belowDiagonal(state, dawn);
            double moved = day.belowDiagonal(group, state, dusk) + staysByDay * movedByNight;
            dawn[state] = (dawn[state] + weight * moved) * repeats;
            dusk[state] = movedByNight + night.diagonal(state) * dawn[state];
        }
    }
}
