package org.episweep.solvers.network;

import java.util.List;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.network.exact.GammaShape;
import org.episweep.solvers.network.exact.GammaTransmission;
import org.episweep.solvers.network.exact.ReedFrostTransmission;
import org.episweep.solvers.network.exact.TotalInfectivity;
import org.episweep.solvers.network.growth.EdgeTransmission;

/**
 * Λ(t) = A f(t), where f is a gamma density (sections 3.1.1, 3.1.2 and 4.1 of Pellis and others).
 *
 * @param infectivity the mean of A
 * @param shape from 0.01 up; infinity is the Reed-Frost model, in which all contacts are made at one instant
 * @param meanTime the mean of f, above 0
 * @param total how A varies between cases
 */
public record GammaProfile(Infectivity infectivity, double shape, double meanTime, Total total) implements Profile {
    static final Parameter SHAPE = Parameter.number(
            "shape",
            GammaShape.DOMAIN,
            "",
            "The shape of the gamma density that the profile follows; inf is Reed-Frost");
    static final Parameter MEAN_TIME =
            Parameter.number("mean_time", Domain.POSITIVE, "time", "The mean time from infection to a contact");
    static final Parameter TOTAL = Parameter.choice(
                    "total",
                    List.of("fixed", "exponential"),
                    "Whether every case has the same total infectivity, or an exponentially distributed one")
            .withDefault("fixed");

    /** How the total infectivity varies between cases. */
    public enum Total {
        /** Every case has the same total infectivity. */
        FIXED,
        /** The total infectivity is exponentially distributed between cases. */
        EXPONENTIAL
    }

    /** Checks the values. */
    public GammaProfile {
        InvalidPointException.check(SHAPE, shape);
        InvalidPointException.check(MEAN_TIME, meanTime);
    }

    /** A profile that is the same for every case. */
    public GammaProfile(Infectivity infectivity, double shape, double meanTime) {
        this(infectivity, shape, meanTime, Total.FIXED);
    }

    /** Returns what this profile does to one edge of a network with these degrees. */
    EdgeTransmission transmissionOn(Degrees degrees) {
        double mean = infectivity.perEdgeOn(degrees);
        TotalInfectivity totalInfectivity =
                total == Total.FIXED ? new TotalInfectivity.Fixed(mean) : new TotalInfectivity.Exponential(mean);
        return GammaShape.isPointMass(shape)
                ? new ReedFrostTransmission(totalInfectivity, meanTime).transmission()
                : new GammaTransmission(totalInfectivity, new GammaShape(shape), meanTime, degrees.excess())
                        .transmission();
    }
}
