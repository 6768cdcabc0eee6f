package org.episweep.solvers.sir;

import static org.episweep.solvers.sir.SirParameters.BIRTH_RATE;
import static org.episweep.solvers.sir.SirParameters.MEAN_DURATION;
import static org.episweep.solvers.sir.SirParameters.RECOVERY_RATE;
import static org.episweep.solvers.sir.SirParameters.TRANSMISSION_RATE;

import java.util.List;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.AdvisingSolver;

/** The {@code sir-persistence} solver, which makes {@link SirModel#persistence()} available to sweeps. */
@Internal
public final class SirPersistenceSolver implements AdvisingSolver {
    private static final long serialVersionUID = 1;
    private static final int MAX_PEOPLE = 500;

    static final Parameter POPULATION = SirParameters.population(MAX_PEOPLE);
    private static final Parameter INITIAL_INFECTED = SirParameters.initialInfected(MAX_PEOPLE);

    private static final Column MEAN_INFECTED = Column.number(
            "quasi_stationary_mean_infected",
            SirParameters.PEOPLE,
            "The mean number of cases after a long time, given that there still are some.");
    private static final Column DURATION = Column.number(
            "quasi_stationary_duration",
            SirParameters.TIME,
            "The mean time from that state to extinction. Both durations are inf past 1e280 infectious periods.");
    private static final Table DISTRIBUTION = Table.of(
            "distribution",
            "The quasi-stationary distribution of the number of cases.",
            SirParameters.INFECTED,
            SirParameters.PROBABILITY);

    private static final SolverDescriptor DESCRIPTOR = SolverDescriptor.builder(
                    "sir-persistence", "How long an infection lasts in a small population with births and deaths")
            .parameters(POPULATION, TRANSMISSION_RATE, RECOVERY_RATE, BIRTH_RATE, INITIAL_INFECTED)
            .outputs(MEAN_DURATION, MEAN_INFECTED, DURATION)
            .details(DISTRIBUTION)
            .example("""
                    parameters:
                      population: {from: 20, to: 100, step: 20}
                      transmission_rate: [0.75, 1]
                      recovery_rate: 0.25
                      birth_rate: 0.25
                    """)
            .build();

    /** For {@link java.util.ServiceLoader}. */
    public SirPersistenceSolver() {}

    @Override
    public SolverDescriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public void solve(Point point, Results results) {
        Persistence persistence =
                SirParameters.model(point, POPULATION, INITIAL_INFECTED).persistence();
        CountDistribution infected = persistence.quasiStationaryInfected();
        results.set(MEAN_DURATION, persistence.meanDuration());
        results.set(MEAN_INFECTED, infected.mean());
        results.set(DURATION, persistence.quasiStationaryDuration());
        results.details(DISTRIBUTION.name()).ifPresent(rows -> infected.addTo(rows, 1));
    }

    @Override
    public List<Parameter> refinements() {
        return List.of(SirParameters.BIRTH_RATE, INITIAL_INFECTED);
    }
}
