package org.episweep.solvers.household;

import org.episweep.solvers.InvalidPointException;

/**
 * Who has had an all-or-nothing vaccine. A protected person is never infected, but still counts in the household's size.
 *
 * @param coverage the share of all people who are vaccinated
 * @param efficacy the chance that a vaccinated person is fully protected; the others are not protected at all
 */
public record Vaccination(double coverage, double efficacy, Allocation allocation) {
    static final Vaccination NONE = new Vaccination(0, 1, Allocation.PEOPLE);

    /** How the doses are shared out. */
    public enum Allocation {
        /** People are vaccinated at random. */
        PEOPLE,
        /** Whole households are vaccinated at random. */
        HOUSEHOLDS,
        /** The doses go where they give the smallest R*. Only the models that have an R* accept this. */
        OPTIMAL
    }

    /** Throws an {@link InvalidPointException} if a value is outside its domain, or if everybody is protected. */
    public Vaccination {
        InvalidPointException.check(HouseholdParameters.COVERAGE, coverage);
        InvalidPointException.check(HouseholdParameters.EFFICACY, efficacy);
        if (coverage == 1 && efficacy == 1) {
            throw new InvalidPointException(
                    "coverage and efficacy are both 1, so nobody can be the first case; make one of them less than 1");
        }
    }
}
