package org.episweep.solvers.household.chain;

/**
 * The Markov chain of one household, with a value for each state at dawn and at dusk, such as its outbreak probability.
 */
final class HouseholdChain {
    final NightTransitions night;
    final HouseholdStates states;
    final double[] dawn;

    /** The night's stored matrix times {@link #dawn}. The true values at dusk are these times the night's scale. */
    final double[] dusk;

    HouseholdChain(NightTransitions night) {
        this.night = night;
        states = night.states;
        dawn = new double[states.count];
        dusk = new double[states.count];
    }

    /**
     * Solves x = source + weight × day × night × x, which sums the source over all days to come. The matrices are
     * triangular, so this is a forward substitution, and nothing is subtracted. {@link #dawn} holds the source before
     * the call, and x after it.
     *
     * @param oneMinusWeight 1 − weight, given separately for accuracy
     */
    void sumOverDays(DayTransitions day, double weight, double oneMinusWeight) {
        for (int state = 0; state < dawn.length; state++) {
            int group = states.groupOf[state];
            double staysByDay = day.transitions[group][group];
            double repeats = 1
                    / (oneMinusWeight
                            + weight * (day.oneMinusDiagonal[group] + staysByDay * night.oneMinusDiagonal[state]));
            double movedByNight = night.belowDiagonal(state, dawn);
            double moved = day.belowDiagonal(group, state, dusk) + staysByDay * movedByNight;
            dawn[state] = (dawn[state] + weight * moved) * repeats;
            dusk[state] = movedByNight + night.diagonal(state) * dawn[state];
        }
    }
}
