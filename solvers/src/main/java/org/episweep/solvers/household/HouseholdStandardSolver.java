package org.episweep.solvers.household;

import static org.episweep.solvers.household.HouseholdParameters.EXTINCTION_PROBABILITY;
import static org.episweep.solvers.household.HouseholdParameters.GROWTH_RATE;
import static org.episweep.solvers.household.HouseholdParameters.OUTBREAK_PROBABILITY;
import static org.episweep.solvers.household.HouseholdParameters.PER_DAY;
import static org.episweep.solvers.household.HouseholdParameters.RATE;
import static org.episweep.solvers.household.HouseholdParameters.RECOVERY_RATE;

import java.util.List;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.AdvisingSolver;

/** The {@code household-standard} solver, which makes {@link StandardModel} available to sweeps. */
@Internal
public final class HouseholdStandardSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;

    static final Parameter COMMUNITY_RATE = Parameter.number(
            "community_rate", RATE, PER_DAY, "The rate at which a case infects other households, round the clock.");
    static final Parameter HOUSEHOLD_RATE = Parameter.number(
            "household_rate",
            Domain.NON_NEGATIVE.orInfinite(),
            PER_DAY,
            "The rate at which a case infects each susceptible housemate, round the clock.");
    static final Parameter QUARANTINE_RATE = Parameter.number(
                    "quarantine_rate",
                    RATE,
                    PER_DAY,
                    "The rate at which each case is detected, after which its household makes no community contacts.")
            .withDefault("0");
    private static final Column R_STAR =
            Column.number("r_star", "", "The mean number of households that one infected household infects.");

    private static final SolverDescriptor DESCRIPTOR = HouseholdParameters.descriptorBuilder(
                    "household-standard", "Outbreak risk when community and household spread both act round the clock")
            .parameters(COMMUNITY_RATE, HOUSEHOLD_RATE, RECOVERY_RATE)
            .parameters(
                    HouseholdParameters.COVERAGE,
                    HouseholdParameters.EFFICACY,
                    HouseholdParameters.ALLOCATION,
                    QUARANTINE_RATE)
            .outputs(R_STAR, GROWTH_RATE)
            .details(HouseholdParameters.ALLOCATION_TABLE)
            .example("""
                    parameters:
                      households_by_size: [30, 35, 15, 13, 5, 2]
                      community_rate: {from: 0.05, to: 0.5, step: 0.05}
                      household_rate: [0, 0.1, 0.5, inf]
                      recovery_rate: 1 / 5
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public HouseholdStandardSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        StandardModel model = new StandardModel(
                HouseholdParameters.sizes(point, HouseholdParameters.ALLOCATION),
                point.number(COMMUNITY_RATE),
                point.number(HOUSEHOLD_RATE),
                point.number(RECOVERY_RATE));
        StandardProcess process = new StandardProcess(model, point.number(QUARANTINE_RATE));
        StandardModel.Result result = process.outbreak();
        results.set(OUTBREAK_PROBABILITY, result.outbreakProbability());
        results.set(EXTINCTION_PROBABILITY, result.extinctionProbability());
        results.set(R_STAR, result.rStar());
        results.set(GROWTH_RATE, result.growthRate());
        results.details(HouseholdParameters.ALLOCATION_TABLE.name()).ifPresent(process.households()::write);
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(HouseholdParameters.COVERAGE, QUARANTINE_RATE);
    }

    @Override
    public List<Parameter> addedParameters() {
        return List.of(
                HouseholdParameters.COVERAGE,
                HouseholdParameters.EFFICACY,
                HouseholdParameters.ALLOCATION,
                QUARANTINE_RATE);
    }
}
