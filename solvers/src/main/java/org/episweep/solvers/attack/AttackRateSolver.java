package org.episweep.solvers.attack;

import java.util.Arrays;
import java.util.List;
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
import org.episweep.solvers.capability.RectangularMatrices;

/** The {@code attack-rate} solver, which makes {@link GroupEpidemic} available to sweeps. */
@Internal
public final class AttackRateSolver implements AdvisingSolver, RectangularMatrices {
    private static final long serialVersionUID = 1;

    static final Parameter CONTACTS = Parameter.matrix(
            "contacts",
            Domain.NON_NEGATIVE,
            "",
            "The contacts of one person of the row's group with the column's group. It is scaled to give r0.");
    static final Parameter PEOPLE = Parameter.list(
            "people",
            Domain.NON_NEGATIVE,
            "people",
            "The size of each of up to " + GroupEpidemic.MAX_GROUPS + " groups.");
    static final Parameter R0 = Parameter.number(
            "r0", Domain.between(0, 1e9), "", "The reproduction number with everybody fully susceptible.");
    static final Parameter SUSCEPTIBILITY = Parameter.matrix(
                    "susceptibility",
                    Domain.between(0, 1e9),
                    "",
                    "A row for each group, and a column for each class, such as vaccinated or not.")
            .asOptional();
    static final Parameter CLASS_SHARES = Parameter.matrix(
                    "class_shares",
                    Domain.NON_NEGATIVE,
                    "",
                    "How each group is split among those classes, if there are several. Each row is scaled to sum to 1.")
            .asOptional();

    private static final Column ATTACK_RATE = Column.number("attack_rate", "", "The share who are ever infected.");
    private static final Column R_EFFECTIVE =
            Column.number("r_effective", "", "The reproduction number at the start, with the susceptibilities.");
    private static final Column GROUP = Column.count("group_number", "", "The group's row, from 1.");
    private static final Table GROUPS = Table.of("groups", "The attack rate of each group.", GROUP, ATTACK_RATE);
    private static final Table CLASSES = Table.of(
                    "classes",
                    "The attack rate of each class in each group.",
                    GROUP,
                    Column.count("class_number", "", "The class's column, from 1."),
                    ATTACK_RATE)
            .offByDefault();

    private static final SolverDescriptor DESCRIPTOR = SolverDescriptor.builder(
                    "attack-rate", "The share of each group that a large epidemic infects, from a contact matrix")
            .parameters(CONTACTS, PEOPLE, R0, SUSCEPTIBILITY, CLASS_SHARES)
            .outputs(ATTACK_RATE, R_EFFECTIVE)
            .details(GROUPS, CLASSES)
            .example("""
                    parameters:
                      contacts: [[10, 6], [2, 7]]
                      people: [1e6, 3e6]
                      r0: [1.2, 1.5, 2, 3]
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public AttackRateSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        double[] people = point.list(PEOPLE);
        GroupEpidemic epidemic = GroupEpidemic.of(point.matrix(CONTACTS), people);
        int classes = 1;
        if (point.has(SUSCEPTIBILITY)) {
            double[][] susceptibility = point.matrix(SUSCEPTIBILITY);
            classes = susceptibility[0].length;
            epidemic = epidemic.withClasses(
                    susceptibility,
                    point.has(CLASS_SHARES) ? point.matrix(CLASS_SHARES) : singleClassShares(people.length, classes));
        } else if (point.has(CLASS_SHARES)) {
            throw new InvalidPointException("class_shares needs susceptibility, to say how the classes differ");
        }
        GroupEpidemic.Result result = epidemic.at(point.number(R0));
        results.set(ATTACK_RATE, result.attackRate());
        results.set(R_EFFECTIVE, result.rEffective());
        DetailRows byGroup = results.details(GROUPS.name()).orElse(null);
        DetailRows byClass = results.details(CLASSES.name()).orElse(null);
        for (int group = 0; group < people.length; group++) {
            if (byGroup != null) {
                byGroup.add(group + 1).add(result.attackRate(group));
            }
            for (int k = 0; byClass != null && k < classes; k++) {
                byClass.add(group + 1).add(k + 1).add(result.attackRate(group, k));
            }
        }
    }

    /** Returns the class shares of groups that have a single class each, and refuses more classes than that. */
    private static double[][] singleClassShares(int groups, int classes) {
        if (classes > 1) {
            throw new InvalidPointException("susceptibility has " + classes
                    + " columns, so class_shares must say how each group is split; for one class, write [[0.5], [1]]");
        }
        double[][] ones = new double[groups][];
        Arrays.fill(ones, new double[] {1});
        return ones;
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(SUSCEPTIBILITY);
    }
}
