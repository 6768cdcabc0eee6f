package org.episweep.solvers.household;

import static org.episweep.solvers.InvalidPointException.check;
import static org.episweep.solvers.household.HouseholdParameters.LARGEST_SIZE;

import org.episweep.solvers.InvalidPointException;

/**
 * Neal's SIR epidemic among people who mix in the community by day and are at home by night.
 *
 * <p>Early on, infected households form a multitype branching process. The chance of extinction is the smallest
 * solution of s = φ(s), Theorem 3.1 of Neal (2015), "A household SIR epidemic model incorporating time of day effects".
 * Results are good to 1e-8 relative or, within 1e-7 of the threshold, to what the last digit of the rates allows.
 *
 * @param communityRate λ, per day spent in the community, up to 1e6
 * @param householdRate β, per pair and day spent at home; it may be infinite
 * @param recoveryRate γ by day, from 1e-12 to 1e6
 * @param nightRecoveryRate γ by night, from 0 to 1e6
 * @param dayFraction τ: people are in the community from time 0 until then
 */
public record DayNightModel(
        HouseholdSizes sizes,
        double communityRate,
        double householdRate,
        double recoveryRate,
        double nightRecoveryRate,
        double dayFraction) {

    /** Throws an {@link InvalidPointException} if a value is outside its domain. */
    public DayNightModel {
        check(HouseholdParameters.COMMUNITY_RATE, communityRate);
        check(HouseholdParameters.HOUSEHOLD_RATE, householdRate);
        check(HouseholdParameters.RECOVERY_RATE, recoveryRate);
        check(HouseholdSolver.NIGHT_RECOVERY_RATE, nightRecoveryRate);
        check(HouseholdParameters.DAY_FRACTION, dayFraction);
    }

    /** The model with the same recovery rate round the clock. */
    public DayNightModel(
            HouseholdSizes sizes, double communityRate, double householdRate, double recoveryRate, double dayFraction) {
        this(sizes, communityRate, householdRate, recoveryRate, recoveryRate, dayFraction);
    }

    /** The chance and speed of an outbreak from one case in a random person's home at dawn. */
    public Outbreak outbreak() {
        return outbreak(0);
    }

    /** The chance and speed of an outbreak from one case in a random person's home at this time of day, from 0 to 1. */
    public Outbreak outbreak(double introductionTime) {
        check(HouseholdParameters.INTRODUCTION_TIME, introductionTime);
        return new DayNightProcess(this).outbreak(introductionTime, 1, null);
    }

    /**
     * The chance and speed of an outbreak from a household of exactly these unprotected people at this time of day, from 0 to 1.
     */
    public Outbreak outbreak(double introductionTime, int infected, int susceptible) {
        check(HouseholdParameters.INTRODUCTION_TIME, introductionTime);
        check(HouseholdSolver.INDEX_INFECTED, infected);
        check(HouseholdSolver.INDEX_SUSCEPTIBLE, susceptible);
        if (infected + susceptible > LARGEST_SIZE) {
            throw new InvalidPointException("index_infected + index_susceptible is " + (infected + susceptible)
                    + "; it must be at most " + LARGEST_SIZE);
        }
        return new DayNightProcess(this)
                .outbreak(
                        introductionTime,
                        infected,
                        sizes.withSingleSize(infected + susceptible).unvaccinated());
    }
}
