package org.episweep.solvers.sir;

import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.Point;

/** The parameters and columns that the stochastic SIR solvers have in common. */
final class SirParameters {
    static final String PEOPLE = "people";
    static final String TIME = "time";
    static final String PER_TIME = "per unit time";
    private static final Domain RATE = Domain.between(0, 1e9);

    static final Parameter TRANSMISSION_RATE = Parameter.number(
            "transmission_rate", RATE, PER_TIME, "Infections happen at this rate times S I / population.");
    static final Parameter RECOVERY_RATE =
            Parameter.number("recovery_rate", RATE, PER_TIME, "The rate at which each case recovers.");
    static final Parameter BIRTH_RATE = Parameter.number(
            "birth_rate", RATE, PER_TIME, "The rate at which each person dies and is replaced by a susceptible.");

    static final Column INFECTED = Column.count("infected", PEOPLE, "A number of cases at one time.");
    static final Column PROBABILITY = Column.number("probability", "", "Its probability.");
    static final Column MEAN_DURATION = Column.number("mean_duration", TIME, "The mean time until no case is left.");

    private SirParameters() {}

    static Parameter population(int limit) {
        return Parameter.count(
                "population", Domain.between(1, limit), PEOPLE, "The number of people, which is constant.");
    }

    static Parameter initialInfected(int limit) {
        return Parameter.count("initial_infected", Domain.between(1, limit), PEOPLE, "The cases at time 0.")
                .withDefault("1");
    }

    /** Reads a model from a point. The two parameters are passed in because each solver has its own limit on them. */
    static SirModel model(Point point, Parameter population, Parameter initialInfected) {
        return new SirModel(
                (int) point.count(population),
                point.number(TRANSMISSION_RATE),
                point.number(RECOVERY_RATE),
                point.number(BIRTH_RATE),
                (int) point.count(initialInfected));
    }
}
