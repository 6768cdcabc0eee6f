package org.episweep.solvers.household;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.household.chain.InfectiousPeriod;
import org.episweep.solvers.household.chain.MultitypeFinalSize;
import org.episweep.solvers.household.chain.SizeDistribution;

/** The {@code household-study} solver, which gives the chance of one household's outcome when its members are of several types. */
@Internal
public final class HouseholdStudySolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;
    private static final int MAX_TYPES = 4;
    private static final int MAX_PEOPLE = 20;
    private static final Domain PEOPLE = Domain.between(0, MAX_PEOPLE);

    private static final Parameter MEMBERS = Parameter.list(
            "members",
            PEOPLE,
            "people",
            "By type, the people in the household. Up to " + MAX_TYPES + " types and " + MAX_PEOPLE + " people.");
    private static final Parameter CASES =
            Parameter.list("cases", PEOPLE, "people", "By type, those ever infected, index cases included.");
    private static final Parameter INDEX_CASES = Parameter.list(
                    "index_cases", PEOPLE, "people", "By type, those infected at the start. Without it there are none.")
            .asOptional();
    private static final Parameter ESCAPE_PROBABILITY = Parameter.list(
                    "escape_probability",
                    Domain.between(0, 1),
                    "",
                    "By type, the chance of escaping infection from outside. Without it, all escape.")
            .asOptional();
    private static final Parameter SUSCEPTIBILITY = Parameter.list(
                    "susceptibility",
                    Domain.NON_NEGATIVE,
                    "",
                    "By type, a factor of the rate of being infected at home. Without it, each is 1.")
            .asOptional();
    private static final Parameter INFECTIVITY = Parameter.list(
                    "infectivity",
                    Domain.NON_NEGATIVE,
                    "",
                    "By type, a factor of the rate of infecting housemates. Without it, each is 1.")
            .asOptional();
    private static final Parameter AT_LEAST_ONE = Parameter.count(
                    "at_least_one",
                    Domain.between(0, 1),
                    "",
                    "If 1 or true, both outputs are conditional on at least one case.")
            .withDefault("0");

    private static final Column PROBABILITY = Column.number("probability", "", "The chance of exactly these cases.");
    private static final Column MEAN_CASES =
            Column.number("mean_cases", "people", "The mean number ever infected, of all types, index cases included.");

    private static final SolverDescriptor DESCRIPTOR = SolverDescriptor.builder(
                    "household-study",
                    "The chance of one household's cases, among types of people such as children and adults")
            .parameters(MEMBERS, CASES, INDEX_CASES, ESCAPE_PROBABILITY, SUSCEPTIBILITY, INFECTIVITY, AT_LEAST_ONE)
            .parameters(
                    HouseholdStandardSolver.HOUSEHOLD_RATE,
                    HouseholdParameters.RECOVERY_RATE,
                    HouseholdFinalSizeSolver.SHAPE,
                    HouseholdParameters.SIZE_EXPONENT)
            .outputs(PROBABILITY, MEAN_CASES)
            .example("""
                    parameters:
                      ill_children: [0, 1, 2]
                      members: [2, 2]
                      cases: [ill_children, 1]
                      index_cases: [0, 1]
                      susceptibility: [0.5, 1]
                      household_rate: 0.1
                      recovery_rate: 1 / 5
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public HouseholdStudySolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        int types = point.list(MEMBERS).length;
        if (types > MAX_TYPES) {
            throw new InvalidPointException("members has " + types + " types; the limit is " + MAX_TYPES);
        }
        int[] members = people(point, MEMBERS, types);
        int[] cases = people(point, CASES, types);
        int size = IntStream.of(members).sum();
        if (size < 1 || size > MAX_PEOPLE) {
            throw new InvalidPointException(
                    "members adds up to " + size + "; a household must have from 1 to " + MAX_PEOPLE + " people");
        }
        MultitypeFinalSize household = new MultitypeFinalSize(
                members,
                people(point, INDEX_CASES, types),
                byType(point, ESCAPE_PROBABILITY, types, 1),
                doses(point, types, size),
                new InfectiousPeriod(point.number(HouseholdFinalSizeSolver.SHAPE)));
        boolean conditional = point.count(AT_LEAST_ONE) == 1;
        double condition = conditional ? household.anyCase() : 1;
        if (condition == 0) {
            throw new InvalidPointException(
                    "at_least_one is set, but nobody can be infected; give index_cases, or an escape_probability below 1");
        }
        boolean excluded = conditional && IntStream.of(cases).sum() == 0;
        results.set(PROBABILITY, excluded ? 0 : Math.min(1, household.probability(cases) / condition));
        results.set(MEAN_CASES, Math.min(size, household.meanCases() / condition));
    }

    @Override
    public List<Parameter> outcomeParameters() {
        return List.of(CASES);
    }

    /** By the types of a case and of a housemate, the rate of infection times the mean infectious period. */
    private static double[][] doses(Point point, int types, int size) {
        double dose = point.number(HouseholdStandardSolver.HOUSEHOLD_RATE)
                * SizeDistribution.dilution(size, point.number(HouseholdParameters.SIZE_EXPONENT))
                / point.number(HouseholdParameters.RECOVERY_RATE);
        double[] infectivity = byType(point, INFECTIVITY, types, 1);
        double[] susceptibility = byType(point, SUSCEPTIBILITY, types, 1);
        double[][] doses = new double[types][types];
        for (int from = 0; from < types; from++) {
            for (int to = 0; to < types; to++) {
                // A factor of 0 rules infection out, even at an infinite rate.
                boolean possible = infectivity[from] > 0 && susceptibility[to] > 0;
                doses[from][to] = possible ? dose * infectivity[from] * susceptibility[to] : 0;
            }
        }
        return doses;
    }

    /** Reads a count for each type, and refuses one that is not whole or is more than the members. */
    private static int[] people(Point point, Parameter parameter, int types) {
        double[] given = byType(point, parameter, types, 0);
        double[] members = point.list(MEMBERS);
        int[] counts = new int[types];
        for (int type = 0; type < types; type++) {
            counts[type] = (int) Math.rint(given[type]);
            if (Math.abs(counts[type] - given[type]) > 1e-9) {
                throw new InvalidPointException(parameter.name() + " holds " + Words.number(given[type])
                        + "; it must be a list of whole numbers");
            }
            if (counts[type] > Math.rint(members[type])) {
                throw new InvalidPointException(parameter.name() + " is " + counts[type] + " for type " + (type + 1)
                        + ", which has " + Words.count(Math.round(members[type]), "member")
                        + "; members must count the cases too");
            }
        }
        return counts;
    }

    private static double[] byType(Point point, Parameter parameter, int types, double byDefault) {
        if (!point.has(parameter)) {
            double[] values = new double[types];
            Arrays.fill(values, byDefault);
            return values;
        }
        double[] values = point.list(parameter);
        if (values.length != types) {
            throw new InvalidPointException(parameter.name() + " has " + Words.count(values.length, "item")
                    + ", and members has " + types + "; give one for each type");
        }
        return values;
    }
}
