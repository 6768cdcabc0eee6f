package org.episweep.solvers.household;

import static org.episweep.solvers.household.HouseholdParameters.DAILY_MULTIPLIER;
import static org.episweep.solvers.household.HouseholdParameters.DAY_FRACTION;
import static org.episweep.solvers.household.HouseholdParameters.GROWTH_RATE;
import static org.episweep.solvers.household.HouseholdParameters.INTRODUCTION_TIME;
import static org.episweep.solvers.household.HouseholdParameters.PER_DAY;
import static org.episweep.solvers.household.HouseholdParameters.POSITIVE_RATE;
import static org.episweep.solvers.household.HouseholdParameters.RATE;

import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.AdvisingSolver;

/** The {@code household-stages} solver, which makes {@link StagedModel} available to sweeps. */
@Internal
public final class HouseholdStagesSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;

    static final Parameter STAGE_RATES = Parameter.list(
            "stage_rates",
            POSITIVE_RATE,
            PER_DAY,
            "By stage, one over its mean length. Up to " + StagedModel.MAX_STAGES
                    + " stages, and fewer in large households: 5 at size 6, 4 at size 8, 3 at size 11.");
    static final Parameter COMMUNITY_RATES = Parameter.list(
            "community_rates", RATE, PER_DAY, "By stage, the rate at which a case infects others in the community.");
    static final Parameter HOUSEHOLD_RATES = Parameter.list(
            "household_rates", RATE, PER_DAY, "By stage, the rate at which a case infects each susceptible housemate.");
    private static final Parameter INDEX_STAGE = Parameter.count(
                    "index_stage",
                    Domain.between(1, StagedModel.MAX_STAGES),
                    "",
                    "The stage that the first case is in.")
            .withDefault("1");

    private static final SolverDescriptor DESCRIPTOR = HouseholdParameters.descriptorBuilder(
                    "household-stages",
                    "The day and night model with stages of infection, such as SEIR or Erlang periods")
            .parameters(STAGE_RATES, COMMUNITY_RATES, HOUSEHOLD_RATES, DAY_FRACTION, INDEX_STAGE, INTRODUCTION_TIME)
            .parameters(
                    HouseholdParameters.COVERAGE, HouseholdParameters.EFFICACY, HouseholdParameters.RANDOM_ALLOCATION)
            .version(2)
            .outputs(DAILY_MULTIPLIER, GROWTH_RATE)
            .example("""
                    parameters:
                      households_by_size: [30, 35, 15, 13, 5, 2]
                      latent_days: [0.5, 1, 2, 4]
                      stage_rates: [1 / latent_days, 1 / 4]
                      community_rates: [0, 0.8]
                      household_rates: [0, 0.5]
                      day_fraction: 0.5
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public HouseholdStagesSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        double[] rates = point.list(STAGE_RATES);
        double[] community = point.list(COMMUNITY_RATES);
        double[] household = point.list(HOUSEHOLD_RATES);
        if (community.length != rates.length || household.length != rates.length) {
            throw new InvalidPointException("stage_rates, community_rates and household_rates have " + rates.length
                    + ", " + community.length + " and " + household.length + " items; each needs one for every stage");
        }
        List<Stage> stages = IntStream.range(0, rates.length)
                .mapToObj(stage -> new Stage(rates[stage], community[stage], household[stage]))
                .toList();
        StagedModel model = new StagedModel(
                HouseholdParameters.sizes(point, HouseholdParameters.RANDOM_ALLOCATION),
                stages,
                point.number(DAY_FRACTION));
        HouseholdParameters.setOutputs(
                model.outbreak(point.number(INTRODUCTION_TIME), (int) point.count(INDEX_STAGE)), results);
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(INDEX_STAGE, HouseholdParameters.COVERAGE);
    }

    @Override
    public List<Parameter> addedParameters() {
        return List.of(
                HouseholdParameters.COVERAGE, HouseholdParameters.EFFICACY, HouseholdParameters.RANDOM_ALLOCATION);
    }
}
