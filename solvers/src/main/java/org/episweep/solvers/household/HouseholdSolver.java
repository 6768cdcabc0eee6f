package org.episweep.solvers.household;

import static org.episweep.solvers.household.HouseholdParameters.COMMUNITY_RATE;
import static org.episweep.solvers.household.HouseholdParameters.DAILY_MULTIPLIER;
import static org.episweep.solvers.household.HouseholdParameters.DAY_FRACTION;
import static org.episweep.solvers.household.HouseholdParameters.GROWTH_RATE;
import static org.episweep.solvers.household.HouseholdParameters.HOUSEHOLD_RATE;
import static org.episweep.solvers.household.HouseholdParameters.INTRODUCTION_TIME;
import static org.episweep.solvers.household.HouseholdParameters.LARGEST_SIZE;
import static org.episweep.solvers.household.HouseholdParameters.PER_DAY;
import static org.episweep.solvers.household.HouseholdParameters.RATE;
import static org.episweep.solvers.household.HouseholdParameters.RECOVERY_RATE;

import java.util.List;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.AdvisingSolver;

/** The {@code household} solver, which makes {@link DayNightModel} available to sweeps. */
@Internal
public final class HouseholdSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;

    static final Parameter NIGHT_RECOVERY_RATE = Parameter.number(
                    "night_recovery_rate", RATE, PER_DAY, "The recovery rate while at home.")
            .withDefault("recovery_rate");
    static final Parameter INDEX_INFECTED = Parameter.count(
                    "index_infected",
                    Domain.between(1, LARGEST_SIZE),
                    "people",
                    "The cases in the first household. Without it there is one, in a random person's home.")
            .asOptional();
    static final Parameter INDEX_SUSCEPTIBLE = Parameter.count(
                    "index_susceptible",
                    Domain.between(0, LARGEST_SIZE - 1),
                    "people",
                    "The other unprotected members of the first household. Give it with index_infected.")
            .asOptional();

    private static final SolverDescriptor DESCRIPTOR = HouseholdParameters.descriptorBuilder(
                    "household", "Outbreak risk when people mix in the community by day and are at home by night")
            .parameters(COMMUNITY_RATE, HOUSEHOLD_RATE, RECOVERY_RATE, DAY_FRACTION)
            .parameters(NIGHT_RECOVERY_RATE, INTRODUCTION_TIME, INDEX_INFECTED, INDEX_SUSCEPTIBLE)
            .parameters(
                    HouseholdParameters.COVERAGE, HouseholdParameters.EFFICACY, HouseholdParameters.RANDOM_ALLOCATION)
            .outputs(DAILY_MULTIPLIER, GROWTH_RATE)
            .example("""
                    parameters:
                      households_by_size: [30, 35, 15, 13, 5, 2]
                      community_rate: {from: 0.1, to: 1, step: 0.1}
                      household_rate: [0, 0.2, 1, inf]
                      recovery_rate: 1 / 5
                      day_fraction: 0.5
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public HouseholdSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        DayNightModel model = new DayNightModel(
                HouseholdParameters.sizes(point, HouseholdParameters.RANDOM_ALLOCATION),
                point.number(COMMUNITY_RATE),
                point.number(HOUSEHOLD_RATE),
                point.number(RECOVERY_RATE),
                point.number(NIGHT_RECOVERY_RATE),
                point.number(DAY_FRACTION));
        double time = point.number(INTRODUCTION_TIME);
        boolean indexGiven = point.has(INDEX_INFECTED);
        if (indexGiven != point.has(INDEX_SUSCEPTIBLE)) {
            throw new InvalidPointException("give both index_infected and index_susceptible, or neither");
        }
        HouseholdParameters.setOutputs(
                indexGiven
                        ? model.outbreak(time, (int) point.count(INDEX_INFECTED), (int) point.count(INDEX_SUSCEPTIBLE))
                        : model.outbreak(time),
                results);
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(NIGHT_RECOVERY_RATE, INDEX_INFECTED, INDEX_SUSCEPTIBLE, HouseholdParameters.COVERAGE);
    }

    @Override
    public List<Parameter> addedParameters() {
        return List.of(
                HouseholdParameters.COVERAGE, HouseholdParameters.EFFICACY, HouseholdParameters.RANDOM_ALLOCATION);
    }
}
