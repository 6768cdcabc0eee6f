package org.episweep.solvers.branching;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.AdvisingSolver;

/** The {@code branching} solver, which makes {@link Branching} available to sweeps. */
@Internal
public final class BranchingSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;
    private static final int GENERATIONS_SHOWN = 100;

    static final Parameter R0 =
            Parameter.number("r0", Domain.between(0, 1e9), "", "The mean number that a case infects, without control.");
    static final Parameter DISPERSION = Parameter.number(
                    "dispersion",
                    Domain.atLeast(0.001).orInfinite(),
                    "",
                    "k. The smaller, the more superspreading; 1 is geometric and inf is Poisson.")
            .withDefault("inf");
    static final Parameter INITIAL_CASES = Parameter.count(
                    "initial_cases", Domain.between(1, 1e9), "people", "The first cases.")
            .withDefault("1");
    static final Parameter POPULATION_CONTROL = Parameter.number(
                    "population_control", Domain.between(0, 1), "", "Every case's mean is cut by this share.")
            .withDefault("0");
    static final Parameter INDIVIDUAL_CONTROL = Parameter.number(
                    "individual_control", Domain.between(0, 1), "", "This share of cases infects nobody.")
            .withDefault("0");
    static final Parameter SIZE_LIMIT = Parameter.count(
                    "size_limit",
                    Domain.between(1, 100_000),
                    "people",
                    "The largest chain that counts as contained, and that the sizes table has.")
            .withDefault("100");

    private static final Column R_EFFECTIVE =
            Column.number("r_effective", "", "The mean number that a case infects, under control.");
    private static final Column EXTINCTION =
            Column.number("extinction_probability", "", "The chance that the chain ends.");
    private static final Column OUTBREAK = Column.number("outbreak_probability", "", "The chance that it does not.");
    private static final Column MEAN_SIZE = Column.number(
            "mean_size", "people", "The mean size of the chains that end, first cases included; inf at the threshold.");
    private static final Column CONTAINED =
            Column.number("contained_probability", "", "The chance of at most size_limit cases in all.");
    private static final Column SHARE_CAUSING_80 = Column.number(
            "share_causing_80",
            "",
            "The share of cases that is expected to cause 80% of transmission, before any control.");
    private static final Table SIZES = Table.of(
            "sizes",
            "The probability of each size of chain, up to size_limit.",
            Column.count("size", "people", "All its cases, the first ones included."),
            Column.number("probability", "", "The chance of just that size."));
    private static final Table GENERATIONS = Table.of(
                    "generations",
                    "How soon the chain ends, for " + GENERATIONS_SHOWN + " generations.",
                    Column.count("generation", "", "The first cases are generation 0."),
                    Column.number("extinct_probability", "", "The chance that it has no case."))
            .offByDefault();

    private static final SolverDescriptor DESCRIPTOR = SolverDescriptor.builder(
                    "branching", "Outbreak risk and chain sizes with superspreading")
            .parameters(R0, DISPERSION, INITIAL_CASES, POPULATION_CONTROL, INDIVIDUAL_CONTROL, SIZE_LIMIT)
            .outputs(R_EFFECTIVE, EXTINCTION, OUTBREAK, MEAN_SIZE, CONTAINED, SHARE_CAUSING_80)
            .details(SIZES, GENERATIONS)
            .example("""
                    parameters:
                      r0: [0.8, 1.5, 3]
                      dispersion: [0.1, 1, inf]
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public BranchingSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        Branching chain = Branching.of(
                        point.number(R0),
                        point.number(DISPERSION),
                        point.number(POPULATION_CONTROL),
                        point.number(INDIVIDUAL_CONTROL))
                .withInitialCases((int) point.count(INITIAL_CASES));
        double[] sizes = chain.sizes((int) point.count(SIZE_LIMIT));
        results.set(R_EFFECTIVE, chain.rEffective());
        results.set(EXTINCTION, chain.extinctionProbability());
        results.set(OUTBREAK, chain.outbreakProbability());
        results.set(MEAN_SIZE, chain.meanSize());
        results.set(
                CONTAINED,
                Math.min(chain.extinctionProbability(), Arrays.stream(sizes).sum()));
        results.set(SHARE_CAUSING_80, chain.shareCausing80());
        results.details(SIZES.name()).ifPresent(rows -> addRowsFromIndexOne(sizes, rows));
        results.details(GENERATIONS.name())
                .ifPresent(rows -> addRowsFromIndexOne(chain.extinctByGeneration(GENERATIONS_SHOWN), rows));
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(DISPERSION, INITIAL_CASES, POPULATION_CONTROL, INDIVIDUAL_CONTROL);
    }

    @Override
    public Optional<Parameter> largestKey(String table) {
        return Optional.of(SIZE_LIMIT).filter(limit -> table.equals(SIZES.name()));
    }

    /** Adds a row of the index and the value for each index from 1 up. */
    private static void addRowsFromIndexOne(double[] values, DetailRows rows) {
        for (int i = 1; i < values.length; i++) {
            rows.add(i).add(values[i]);
        }
    }
}
