package org.episweep.solvers.household;

import static org.episweep.solvers.InvalidPointException.check;

/**
 * The usual household SIR epidemic, in which cases infect the community and their housemates round the clock.
 *
 * <p>It is the limit of the {@link DayNightModel} for slow infections, with the rates τλ and (1 − τ)β, and the last row
 * of Table 1 in Neal (2015). The chance p of an outbreak solves 1 − p = E[exp(−λpT)], where T is the total time for
 * which a household's members are infectious. Results are as accurate as that model's.
 *
 * @param communityRate λ, per day, up to 1e6
 * @param householdRate β, per pair and day; it may be infinite
 * @param recoveryRate γ, from 1e-12 to 1e6
 */
public record StandardModel(HouseholdSizes sizes, double communityRate, double householdRate, double recoveryRate) {

    /**
     * The chance and speed of an outbreak from one introduction.
     *
     * @param rStar the mean number of households that one household infects, λE[T]
     * @param growthRate per day, negative below the threshold
     */
    public record Result(double outbreakProbability, double extinctionProbability, double rStar, double growthRate) {}

    /** Throws an {@link org.episweep.solvers.InvalidPointException} if a value is outside its domain. */
    public StandardModel {
        check(HouseholdStandardSolver.COMMUNITY_RATE, communityRate);
        check(HouseholdStandardSolver.HOUSEHOLD_RATE, householdRate);
        check(HouseholdParameters.RECOVERY_RATE, recoveryRate);
    }

    /** The chance and speed of an outbreak from one case in a random person's home. */
    public Result outbreak() {
        return outbreak(0);
    }

    /**
     * The chance and speed of an outbreak when each case is detected at this rate per day. From the first detection on,
     * nobody in that household makes community contacts. The growth rate is that of the cases outside quarantine.
     */
    public Result outbreak(double quarantineRate) {
        check(HouseholdStandardSolver.QUARANTINE_RATE, quarantineRate);
        return new StandardProcess(this, quarantineRate).outbreak();
    }
}
