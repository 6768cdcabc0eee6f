package org.episweep.solvers.household;

import static org.episweep.solvers.InvalidPointException.check;

/**
 * One stage of infection, in which a case stays for an exponential time. All rates are per day and at most 1e6.
 *
 * @param rate of moving on to the next stage, or from the last to recovery; at least 1e-12
 * @param communityRate of infecting others while in the community
 * @param householdRate of infecting each susceptible housemate while at home
 */
public record Stage(double rate, double communityRate, double householdRate) {

    /** Throws an {@link org.episweep.solvers.InvalidPointException} if a rate is outside its domain. */
    public Stage {
        check(HouseholdStagesSolver.STAGE_RATES, new double[] {rate});
        check(HouseholdStagesSolver.COMMUNITY_RATES, new double[] {communityRate});
        check(HouseholdStagesSolver.HOUSEHOLD_RATES, new double[] {householdRate});
    }

    /** A stage in which a case infects nobody. */
    public static Stage latent(double rate) {
        return new Stage(rate, 0, 0);
    }
}
