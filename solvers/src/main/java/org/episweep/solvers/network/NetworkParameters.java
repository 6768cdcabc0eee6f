package org.episweep.solvers.network;

import java.util.List;
import java.util.function.Supplier;
import org.episweep.schemas.Column;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;

/** The parameters and outputs that the network solvers share, with the code that reads and writes them. */
final class NetworkParameters {
    private static final String RATE = "per unit time";

    private static final Parameter DISTRIBUTION = Parameter.choice(
            "degree_distribution",
            List.of("regular", "poisson", "geometric", "negative-binomial", "empirical"),
            "The distribution of the number of neighbours");

    private static final Column EXCESS_DEGREE =
            Column.number("excess_degree", "people", "The mean number of a new case's other neighbours, d*");
    private static final Column R0 = Column.number("r0", "", "The basic reproduction number on the network");
    private static final Column GENERATION_TIME =
            Column.number("generation_time", "time", "The mean time from infection to the first contact along an edge");
    private static final Column GROWTH_RATE =
            Column.number("growth_rate", RATE, "The early exponential growth rate; negative below the threshold");
    private static final Column GROWTH_RATE_APPROX = Column.number(
            "growth_rate_approx", RATE, "The growth rate from r0 if first contacts were timed like all contacts");
    private static final Column R0_HOMOGENEOUS =
            Column.number("r0_homogeneous", "", "R0 if every contact were with a new person");
    private static final Column GENERATION_TIME_HOMOGENEOUS =
            Column.number("generation_time_homogeneous", "time", "The mean time from infection to any contact");
    private static final Column GROWTH_RATE_HOMOGENEOUS =
            Column.number("growth_rate_homogeneous", RATE, "The growth rate if every contact were with a new person");
    private static final Column R0_FROM_GROWTH =
            Column.number("r0_from_growth", "", "The R0 that a homogeneous model infers from growth_rate");
    private static final Column ATTACK_RATE =
            Column.number("attack_rate", "", "The share of people that a major outbreak infects");

    private static final Table PROFILE = Table.of(
                    "profile",
                    "The mean rates along one edge, at 200 times that cover the profile",
                    Column.number("time", "time", "The time since infection"),
                    Column.number("contact_rate", RATE, "The mean rate of infectious contacts along one edge"),
                    Column.number("first_contact_rate", RATE, "The mean rate of first contacts along one edge"))
            .offByDefault();

    private NetworkParameters() {}

    /** Starts a descriptor with the parameters of the degree distribution, and the shared outputs. */
    static SolverDescriptor.Builder descriptorBuilder(String name, String summary) {
        return SolverDescriptor.builder(name, summary)
                .parameters(DISTRIBUTION, Degrees.MEAN, Degrees.VARIANCE, Degrees.COUNTS)
                .outputs(
                        EXCESS_DEGREE,
                        R0,
                        GENERATION_TIME,
                        GROWTH_RATE,
                        GROWTH_RATE_APPROX,
                        R0_HOMOGENEOUS,
                        GENERATION_TIME_HOMOGENEOUS,
                        GROWTH_RATE_HOMOGENEOUS,
                        R0_FROM_GROWTH,
                        ATTACK_RATE)
                .details(PROFILE);
    }

    /** Reads a point's degree distribution, and ignores the parameters that it does not use. */
    static Degrees degrees(Point point) {
        String name = point.text(DISTRIBUTION);
        if (name.equals("empirical")) {
            return Degrees.empirical(point.list(requireValue(point, Degrees.COUNTS)));
        }
        double mean = point.number(requireValue(point, Degrees.MEAN));
        return switch (name) {
            case "regular" -> Degrees.regular(mean);
            case "poisson" -> Degrees.poisson(mean);
            case "geometric" -> Degrees.geometric(mean);
            default -> Degrees.negativeBinomial(mean, point.number(requireValue(point, Degrees.VARIANCE)));
        };
    }

    static Infectivity infectivity(Point point) {
        return point.has(Infectivity.PRESSURE)
                ? Infectivity.pressure(point.number(Infectivity.PRESSURE))
                : Infectivity.perEdge(point.number(Infectivity.PER_EDGE));
    }

    /** Sets the shared outputs. The rates are computed only if the {@code profile} table is wanted. */
    static void setOutputs(NetworkOutcome outcome, Supplier<List<ContactRates>> rates, Results results) {
        results.set(EXCESS_DEGREE, outcome.excessDegree());
        results.set(R0, outcome.r0());
        results.set(GENERATION_TIME, outcome.generationTime());
        results.set(GROWTH_RATE, outcome.growthRate());
        results.set(GROWTH_RATE_APPROX, outcome.growthRateApprox());
        results.set(R0_HOMOGENEOUS, outcome.r0Homogeneous());
        results.set(GENERATION_TIME_HOMOGENEOUS, outcome.generationTimeHomogeneous());
        results.set(GROWTH_RATE_HOMOGENEOUS, outcome.growthRateHomogeneous());
        results.set(R0_FROM_GROWTH, outcome.r0FromGrowth());
        results.set(ATTACK_RATE, outcome.attackRate());
        results.details(PROFILE.name()).ifPresent(rows -> rates.get().forEach(row -> addProfileRow(row, rows)));
    }

    /** Adds a row to the {@code profile} table, with nulls for the infinite rates of a Reed-Frost profile. */
    private static void addProfileRow(ContactRates row, DetailRows rows) {
        rows.add(row.time());
        if (Double.isInfinite(row.contactRate())) {
            rows.addNull().addNull();
        } else {
            rows.add(row.contactRate()).add(row.firstContactRate());
        }
    }

    /** Returns the parameter if the point has a value for it, and otherwise makes the point invalid. */
    private static Parameter requireValue(Point point, Parameter parameter) {
        if (!point.has(parameter)) {
            throw new InvalidPointException(
                    parameter.name() + " is missing; " + point.text(DISTRIBUTION) + " degrees need it");
        }
        return parameter;
    }
}
