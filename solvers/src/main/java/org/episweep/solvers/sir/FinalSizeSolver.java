package org.episweep.solvers.sir;

import static org.episweep.solvers.sir.SirParameters.MEAN_DURATION;
import static org.episweep.solvers.sir.SirParameters.PEOPLE;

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

/** The {@code final-size} solver, which makes {@link ClosedEpidemic} available to sweeps. */
@Internal
public final class FinalSizeSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;
    private static final int MAX_PEOPLE = 2_000_000;

    static final Parameter POPULATION = SirParameters.population(MAX_PEOPLE);
    static final Parameter R0 =
            Parameter.number("r0", Domain.between(0, 1e9), "", "The transmission rate over the recovery rate.");
    static final Parameter INITIAL_INFECTED = SirParameters.initialInfected(MAX_PEOPLE);
    static final Parameter INITIAL_RECOVERED = Parameter.count(
                    "initial_recovered", Domain.between(0, MAX_PEOPLE), PEOPLE, "Those who are immune from the start.")
            .withDefault("0");
    static final Parameter RECOVERY_RATE = Parameter.number(
                    "recovery_rate",
                    Domain.POSITIVE,
                    SirParameters.PER_TIME,
                    "The rate at which each case recovers. It affects only mean_duration.")
            .withDefault("1");
    static final Parameter OUTBREAK_THRESHOLD = Parameter.count(
                    "outbreak_threshold",
                    Domain.atLeast(1).orInfinite(),
                    PEOPLE,
                    "So many cases at one time count as an outbreak.")
            .withDefault("inf");
    static final Parameter TAIL_CUTOFF = Parameter.number(
                    "tail_cutoff",
                    Domain.between(0, 1e-3),
                    "",
                    "States less likely than this are dropped, and counted in lost_probability.")
            .withDefault(ClosedEpidemic.DEFAULT_CUTOFF);

    private static final Column MEAN_FINAL_SIZE =
            Column.number("mean_final_size", PEOPLE, "The mean number who are ever cases, the first ones included.");
    private static final Column SD_FINAL_SIZE = Column.number("sd_final_size", PEOPLE, "Its standard deviation.");
    private static final Column DETERMINISTIC_FINAL_SIZE =
            Column.number("deterministic_final_size", PEOPLE, "The final size under the differential equations.");
    private static final Column DETERMINISTIC_PEAK =
            Column.number("deterministic_peak", PEOPLE, "The most cases at one time under the differential equations.");
    private static final Column OUTBREAK_PROBABILITY = Column.number(
            "outbreak_probability",
            "",
            "The gambler's-ruin chance of reaching outbreak_threshold, at r0 times the share not immune.");
    private static final Column LOST_PROBABILITY =
            Column.number("lost_probability", "", "All the probability that tail_cutoff dropped.");
    private static final Table DISTRIBUTION = Table.of(
            "distribution",
            "The probability of each final size that the cutoff leaves any.",
            Column.count("final_size", PEOPLE, "The number who are ever cases."),
            SirParameters.PROBABILITY);

    private static final SolverDescriptor DESCRIPTOR = SolverDescriptor.builder(
                    "final-size", "The exact distribution of the final size of a stochastic SIR epidemic")
            .parameters(POPULATION, R0, INITIAL_INFECTED, INITIAL_RECOVERED)
            .parameters(RECOVERY_RATE, OUTBREAK_THRESHOLD, TAIL_CUTOFF)
            .outputs(MEAN_FINAL_SIZE, SD_FINAL_SIZE, MEAN_DURATION, DETERMINISTIC_FINAL_SIZE, DETERMINISTIC_PEAK)
            .outputs(OUTBREAK_PROBABILITY, LOST_PROBABILITY)
            .details(DISTRIBUTION)
            .example("""
                    parameters:
                      population: [100, 1000]
                      r0: [0.5, 1, 1.5, 2, 5]
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public FinalSizeSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        ClosedEpidemic epidemic = epidemic(point);
        FinalSize size = epidemic.finalSize(point.number(TAIL_CUTOFF));
        results.set(MEAN_FINAL_SIZE, size.distribution().mean());
        results.set(SD_FINAL_SIZE, size.distribution().sd());
        results.set(MEAN_DURATION, size.meanDuration());
        results.set(DETERMINISTIC_FINAL_SIZE, epidemic.deterministicFinalSize());
        results.set(DETERMINISTIC_PEAK, epidemic.deterministicPeak());
        results.set(OUTBREAK_PROBABILITY, epidemic.outbreakProbability(point.number(OUTBREAK_THRESHOLD)));
        results.set(LOST_PROBABILITY, size.lostProbability());
        results.details(DISTRIBUTION.name()).ifPresent(rows -> addPossibleSizes(size.distribution(), rows));
    }

    @Override
    public List<String> warnings(Point point) {
        ClosedEpidemic epidemic = epidemic(point);
        double threshold = point.number(OUTBREAK_THRESHOLD);
        // Beyond half the deterministic peak, the susceptibles have run too low for the gambler's-ruin formula to hold.
        boolean depleted = Double.isFinite(threshold)
                && threshold > epidemic.initialInfected()
                && threshold > epidemic.deterministicPeak() / 2
                && (epidemic.deterministicPeak() > epidemic.initialInfected()
                        || threshold > Math.sqrt(epidemic.population()));
        return depleted
                ? List.of(
                        "outbreak_threshold is too high for the population at some points, so outbreak_probability is 0 there if the threshold cannot be reached, and otherwise too large; lower it, or sum the distribution table")
                : List.of();
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(INITIAL_INFECTED, INITIAL_RECOVERED);
    }

    @Override
    public Optional<String> adviceOnMissingRow(String table) {
        return Optional.of("check population and initial_infected, or lower tail_cutoff");
    }

    private static ClosedEpidemic epidemic(Point point) {
        return new ClosedEpidemic(
                (int) point.count(POPULATION),
                point.number(R0),
                (int) point.count(INITIAL_INFECTED),
                (int) point.count(INITIAL_RECOVERED),
                point.number(RECOVERY_RATE));
    }

    /** Adds a row for each final size whose probability is above 0. */
    private static void addPossibleSizes(CountDistribution distribution, DetailRows rows) {
        for (int size = 1; size <= distribution.largest(); size++) {
            if (distribution.probability(size) > 0) {
                rows.add(size).add(distribution.probability(size));
            }
        }
    }
}
