package org.episweep.solvers.sir;

import static org.episweep.solvers.sir.SirParameters.BIRTH_RATE;
import static org.episweep.solvers.sir.SirParameters.INFECTED;
import static org.episweep.solvers.sir.SirParameters.PEOPLE;
import static org.episweep.solvers.sir.SirParameters.PROBABILITY;
import static org.episweep.solvers.sir.SirParameters.RECOVERY_RATE;
import static org.episweep.solvers.sir.SirParameters.TRANSMISSION_RATE;

import java.util.List;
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

/** The {@code sir-distribution} solver, which makes {@link SirModel#at(double, double)} available to sweeps. */
@Internal
public final class SirDistributionSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;
    private static final int MAX_PEOPLE = 2000;

    static final Parameter POPULATION = SirParameters.population(MAX_PEOPLE);
    static final Parameter INITIAL_INFECTED = SirParameters.initialInfected(MAX_PEOPLE);
    static final Parameter TIME =
            Parameter.number("time", Domain.between(0, 1e12), SirParameters.TIME, "When the distribution is wanted.");
    static final Parameter TIME_STEP = Parameter.number(
                    "time_step",
                    Domain.NON_NEGATIVE,
                    SirParameters.TIME,
                    "0 for continuous time; else the step of the discrete-time chain, which must divide time.")
            .withDefault("0");

    private static final Column MEAN_SUSCEPTIBLE =
            Column.number("mean_susceptible", PEOPLE, "The mean number of susceptibles.");
    private static final Column MEAN_INFECTED = Column.number("mean_infected", PEOPLE, "The mean number of cases.");
    private static final Column SD_INFECTED = Column.number("sd_infected", PEOPLE, "Its standard deviation.");
    private static final Column EXTINCT_PROBABILITY =
            Column.number("extinct_probability", "", "The chance that no case is left.");
    private static final Table DISTRIBUTION =
            Table.of("distribution", "The probability of each number of cases.", INFECTED, PROBABILITY);
    private static final Table JOINT = Table.of(
                    "joint",
                    "The probability of each state, leaving out the negligible ones.",
                    Column.count("susceptible", PEOPLE, "A number of susceptibles."),
                    INFECTED,
                    PROBABILITY)
            .offByDefault();

    private static final SolverDescriptor DESCRIPTOR = SolverDescriptor.builder(
                    "sir-distribution", "The exact distribution of a stochastic SIR epidemic at a given time")
            .parameters(POPULATION, TRANSMISSION_RATE, RECOVERY_RATE, BIRTH_RATE.withDefault("0"))
            .parameters(INITIAL_INFECTED, TIME, TIME_STEP)
            .outputs(MEAN_SUSCEPTIBLE, MEAN_INFECTED, SD_INFECTED, EXTINCT_PROBABILITY)
            .details(DISTRIBUTION, JOINT)
            .example("""
                    parameters:
                      population: 100
                      transmission_rate: 1
                      recovery_rate: 0.25
                      initial_infected: 2
                      time: {from: 0, to: 30, step: 2}
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public SirDistributionSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        SirDistribution state = SirParameters.model(point, POPULATION, INITIAL_INFECTED)
                .at(point.number(TIME), point.number(TIME_STEP));
        results.set(MEAN_SUSCEPTIBLE, state.susceptible().mean());
        results.set(MEAN_INFECTED, state.infected().mean());
        results.set(SD_INFECTED, state.infected().sd());
        results.set(EXTINCT_PROBABILITY, state.infected().probability(0));
        results.details(DISTRIBUTION.name()).ifPresent(rows -> state.infected().addTo(rows, 0));
        results.details(JOINT.name()).ifPresent(rows -> addStates(state, rows));
    }

    /** Adds a row for each state whose probability is above 0. */
    private static void addStates(SirDistribution state, DetailRows rows) {
        int population = state.infected().largest();
        for (int susceptible = 0; susceptible <= population; susceptible++) {
            for (int infected = 0; susceptible + infected <= population; infected++) {
                if (state.probability(susceptible, infected) > 0) {
                    rows.add(susceptible).add(infected).add(state.probability(susceptible, infected));
                }
            }
        }
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(SirParameters.BIRTH_RATE, INITIAL_INFECTED);
    }
}
