package org.episweep.solvers.household;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.AdvisingSolver;

/** The {@code household-final-size} solver, which makes {@link FinalSizeModel} available to sweeps. */
@Internal
public final class HouseholdFinalSizeSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;

    static final Parameter SHAPE = Parameter.number(
                    "shape",
                    Domain.atLeast(0.001).orInfinite(),
                    "",
                    "The gamma shape of the infectious period: 1 is exponential and inf is fixed.")
            .withDefault("1");
    static final Parameter ESCAPE_PROBABILITY = Parameter.number(
            "escape_probability",
            Domain.between(0, 1),
            "",
            "The chance that an unprotected person is not infected from outside, as in a household study.");
    static final Parameter INDEX_CASES = Parameter.count(
                    "index_cases",
                    Domain.between(0, HouseholdParameters.LARGEST_SIZE),
                    "people",
                    "With escape_probability, the cases that each household starts with.")
            .withDefault("0");

    private static final Column ATTACK_RATE =
            Column.number("attack_rate", "", "The share infected of those who are not index cases; null if all are.");
    private static final Column OUTSIDE_RISK = Column.number(
            "outside_risk", "", "An unprotected person's chance of infection from outside the household.");
    private static final Column SECONDARY_ATTACK_RATE = Column.number(
            "secondary_attack_rate",
            "",
            "The share infected of one case's housemates, with no outside infection; null if all live alone.");
    private static final Column R_STAR = Column.number(
            "r_star",
            "",
            "The mean number of households that one infected household infects; null without community_rate.");
    private static final Table DISTRIBUTION = Table.of(
            "distribution",
            "The probability of each number of cases, for each size in which somebody lives.",
            Column.count("size", "people", "The household's size."),
            Column.count("cases", "people", "Those ever infected, index cases included."),
            Column.number("probability", "", "Its chance, given the size."));

    private static final SolverDescriptor DESCRIPTOR = SolverDescriptor.builder(
                    "household-final-size", "How many are ever infected in each household")
            .exactlyOneOf(
                    HouseholdParameters.HOUSEHOLD_SIZE,
                    HouseholdParameters.HOUSEHOLDS_BY_SIZE,
                    HouseholdParameters.PEOPLE_BY_SIZE)
            .parameters(
                    HouseholdParameters.SIZE_EXPONENT,
                    HouseholdStandardSolver.HOUSEHOLD_RATE,
                    HouseholdParameters.RECOVERY_RATE,
                    SHAPE)
            .exactlyOneOf(HouseholdStandardSolver.COMMUNITY_RATE, ESCAPE_PROBABILITY)
            .parameters(
                    INDEX_CASES,
                    HouseholdParameters.COVERAGE,
                    HouseholdParameters.EFFICACY,
                    HouseholdParameters.ALLOCATION)
            .outputs(ATTACK_RATE, OUTSIDE_RISK, SECONDARY_ATTACK_RATE, R_STAR)
            .details(DISTRIBUTION, HouseholdParameters.ALLOCATION_TABLE)
            .example("""
                    parameters:
                      households_by_size: [30, 35, 15, 13, 5, 2]
                      community_rate: [0.1, 0.2, 0.3]
                      household_rate: [0, 0.1, inf]
                      recovery_rate: 1 / 5
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public HouseholdFinalSizeSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        HouseholdSizes sizes = HouseholdParameters.sizes(point, HouseholdParameters.ALLOCATION);
        FinalSizeModel model = FinalSizeModel.of(
                sizes,
                point.number(HouseholdStandardSolver.HOUSEHOLD_RATE),
                point.number(HouseholdParameters.RECOVERY_RATE),
                point.number(SHAPE));
        FinalSizeModel.Result result;
        if (point.has(ESCAPE_PROBABILITY)) {
            result = model.study(point.number(ESCAPE_PROBABILITY), (int) point.count(INDEX_CASES));
            if (IntStream.rangeClosed(1, sizes.largest()).noneMatch(result::hasHouseholdsOf)) {
                throw new InvalidPointException(
                        "no household has enough unprotected members to be its index cases; lower index_cases or coverage");
            }
        } else if (point.count(INDEX_CASES) > 0) {
            throw new InvalidPointException(
                    "index_cases goes with escape_probability, and not with community_rate; leave it out");
        } else {
            result = model.outbreak(point.number(HouseholdStandardSolver.COMMUNITY_RATE));
            results.set(R_STAR, model.rStar(point.number(HouseholdStandardSolver.COMMUNITY_RATE)));
        }
        results.set(ATTACK_RATE, result.attackRate());
        results.set(OUTSIDE_RISK, result.outsideRisk());
        results.set(SECONDARY_ATTACK_RATE, model.secondaryAttackRate());
        results.details(HouseholdParameters.ALLOCATION_TABLE.name()).ifPresent(model.households()::write);
        DetailRows rows = results.details(DISTRIBUTION.name()).orElse(null);
        for (int size = 1; rows != null && size <= sizes.largest(); size++) {
            double[] chances = result.hasHouseholdsOf(size) ? result.distribution(size) : new double[0];
            for (int cases = 0; cases < chances.length; cases++) {
                rows.add(size).add(cases).add(chances[cases]);
            }
        }
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(SHAPE, INDEX_CASES, HouseholdParameters.COVERAGE);
    }

    @Override
    public List<Parameter> addedParameters() {
        return List.of(HouseholdParameters.COVERAGE, HouseholdParameters.EFFICACY, HouseholdParameters.ALLOCATION);
    }

    @Override
    public Optional<String> adviceOnMissingRow(String table) {
        return Optional.of(
                "give every size in the data a share in households_by_size, and check that no row has more cases than people");
    }
}
