package org.episweep.solvers.household;

import java.util.List;
import org.episweep.schemas.Column;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.household.chain.HouseholdStates;

/** The parameters and outputs that the household solvers have in common. */
final class HouseholdParameters {
    static final int LARGEST_SIZE = HouseholdStates.LARGEST_SIZE;
    static final String PER_DAY = "per day";
    static final Domain RATE = Domain.between(0, 1e6);
    static final Domain POSITIVE_RATE = Domain.between(1e-12, 1e6);

    static final Parameter HOUSEHOLD_SIZE = Parameter.count(
            "household_size", Domain.between(1, LARGEST_SIZE), "people", "The size of every household.");
    static final Parameter HOUSEHOLDS_BY_SIZE = Parameter.list(
            "households_by_size",
            Domain.NON_NEGATIVE,
            "",
            "Counts or shares of households of size 1, 2, ... up to " + LARGEST_SIZE + ", as a census lists them.");
    static final Parameter PEOPLE_BY_SIZE = Parameter.list(
            "people_by_size",
            Domain.NON_NEGATIVE,
            "",
            "Counts or shares of people who live in households of size 1, 2, ... up to " + LARGEST_SIZE + ".");
    static final Parameter SIZE_EXPONENT = Parameter.number(
                    "size_exponent",
                    Domain.between(-5, 5),
                    "",
                    "The household rate is divided by (size - 1) to this power.")
            .withDefault("0");
    static final Parameter COMMUNITY_RATE = Parameter.number(
            "community_rate", RATE, PER_DAY, "The rate at which a case infects others while in the community.");
    static final Parameter HOUSEHOLD_RATE = Parameter.number(
            "household_rate",
            Domain.NON_NEGATIVE.orInfinite(),
            PER_DAY,
            "The rate at which a case infects each susceptible housemate while at home.");
    static final Parameter RECOVERY_RATE =
            Parameter.number("recovery_rate", POSITIVE_RATE, PER_DAY, "One over the mean infectious period.");
    static final Parameter DAY_FRACTION = Parameter.number(
            "day_fraction",
            Domain.between(0, 1),
            "days",
            "People are in the community from time 0 until this time, and at home for the rest of the day.");
    static final Parameter INTRODUCTION_TIME = Parameter.number(
                    "introduction_time",
                    Domain.between(0, 1),
                    "days",
                    "The time of day at which the first case appears.")
            .withDefault("0");

    static final Parameter COVERAGE = Parameter.number(
                    "coverage", Domain.between(0, 1), "", "The share of all people who are vaccinated.")
            .withDefault("0");
    static final Parameter EFFICACY = Parameter.number(
                    "efficacy", Domain.between(0, 1), "", "The chance that a vaccinated person is fully protected.")
            .withDefault("1");
    static final Parameter RANDOM_ALLOCATION = Parameter.choice(
                    "allocation",
                    List.of("people", "households"),
                    "Whether people or whole households are vaccinated at random.")
            .withDefault("people");
    static final Parameter ALLOCATION = Parameter.choice(
                    "allocation",
                    List.of("people", "households", "optimal"),
                    "Whether people or whole households are vaccinated at random, or the doses give the smallest r_star.")
            .withDefault("people");

    static final Table ALLOCATION_TABLE = Table.of(
                    "allocation",
                    "How the doses are shared out. It is written by default if the sweep gives allocation.",
                    Column.count("size", "people", "The household's size."),
                    Column.count("vaccinated", "people", "Its members who are vaccinated."),
                    Column.number("share", "", "The share of the households of that size in which so many are."))
            .offByDefault();

    static final Column OUTBREAK_PROBABILITY =
            Column.number("outbreak_probability", "", "The chance that the introduction starts a major outbreak.");
    static final Column EXTINCTION_PROBABILITY =
            Column.number("extinction_probability", "", "The chance that it dies out instead.");
    static final Column DAILY_MULTIPLIER = Column.number(
            "daily_multiplier", "", "The factor by which the mean number of cases grows each day; inf past 1e308.");
    static final Column GROWTH_RATE =
            Column.number("growth_rate", PER_DAY, "The early exponential growth rate, negative below the threshold.");

    private HouseholdParameters() {}

    /**
     * Starts a descriptor with the parameters for household sizes, and the probabilities of an outbreak and of
     * extinction.
     */
    static SolverDescriptor.Builder descriptorBuilder(String name, String summary) {
        return SolverDescriptor.builder(name, summary)
                .exactlyOneOf(HOUSEHOLD_SIZE, HOUSEHOLDS_BY_SIZE, PEOPLE_BY_SIZE)
                .parameters(SIZE_EXPONENT)
                .outputs(OUTBREAK_PROBABILITY, EXTINCTION_PROBABILITY);
    }

    /** Reads the household sizes from whichever of the three parameters the point has, and their vaccination. */
    static HouseholdSizes sizes(Point point, Parameter allocation) {
        HouseholdSizes sizes;
        if (point.has(HOUSEHOLD_SIZE)) {
            sizes = HouseholdSizes.all((int) point.count(HOUSEHOLD_SIZE));
        } else if (point.has(HOUSEHOLDS_BY_SIZE)) {
            sizes = HouseholdSizes.ofHouseholds(point.list(HOUSEHOLDS_BY_SIZE));
        } else {
            sizes = HouseholdSizes.ofPeople(point.list(PEOPLE_BY_SIZE));
        }
        Vaccination.Allocation rule = switch (point.text(allocation)) {
            case "households" -> Vaccination.Allocation.HOUSEHOLDS;
            case "optimal" -> Vaccination.Allocation.OPTIMAL;
            default -> Vaccination.Allocation.PEOPLE;
        };
        return sizes.withExponent(point.number(SIZE_EXPONENT))
                .withVaccination(new Vaccination(point.number(COVERAGE), point.number(EFFICACY), rule));
    }

    static void setOutputs(Outbreak outbreak, Results results) {
        results.set(OUTBREAK_PROBABILITY, outbreak.outbreakProbability());
        results.set(EXTINCTION_PROBABILITY, outbreak.extinctionProbability());
        results.set(DAILY_MULTIPLIER, outbreak.dailyMultiplier());
        results.set(GROWTH_RATE, outbreak.growthRate());
    }
}
