package org.episweep.solvers.network;

import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.network.exact.BoxTransmission;
import org.episweep.solvers.network.exact.GammaShape;
import org.episweep.solvers.network.exact.SirTransmission;
import org.episweep.solvers.network.growth.EdgeTransmission;

/**
 * A constant rate from infection until the end of a gamma-distributed period (section 3.2 of Pellis and others).
 *
 * @param infectivity the rate times the mean period
 * @param shape of the period's distribution, from 0.01 up; 1 is the Markovian model and infinity a fixed period
 * @param meanTime the mean period, above 0
 */
public record SirProfile(Infectivity infectivity, double shape, double meanTime) implements Profile {
    static final Parameter SHAPE = Parameter.number(
            "shape",
            GammaShape.DOMAIN,
            "",
            "The gamma shape of the infectious period; 1 is Markovian and inf is fixed");
    static final Parameter MEAN_TIME =
            Parameter.number("mean_time", Domain.POSITIVE, "time", "The mean infectious period");

    /** Checks the values. */
    public SirProfile {
        InvalidPointException.check(SHAPE, shape);
        InvalidPointException.check(MEAN_TIME, meanTime);
    }

    /** Returns what this profile does to one edge of a network with these degrees. */
    EdgeTransmission transmissionOn(Degrees degrees) {
        double perEdge = infectivity.perEdgeOn(degrees);
        return GammaShape.isPointMass(shape)
                ? new BoxTransmission(perEdge, 0, meanTime).transmission()
                : new SirTransmission(perEdge, shape, meanTime).transmission();
    }
}
