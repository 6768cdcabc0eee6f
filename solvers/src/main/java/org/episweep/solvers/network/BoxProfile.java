package org.episweep.solvers.network;

import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.network.exact.BoxTransmission;
import org.episweep.solvers.network.growth.EdgeTransmission;

/**
 * A constant rate between two times that are the same for every case (section 3.1.3 of Pellis and others).
 *
 * @param infectivity the integral of the rate
 * @param startTime the end of the latent period, 0 or later
 * @param endTime later than the start
 */
public record BoxProfile(Infectivity infectivity, double startTime, double endTime) implements Profile {
    static final Parameter START_TIME =
            Parameter.number("start_time", Domain.NON_NEGATIVE, "time", "When, after infection, contacts start");
    static final Parameter END_TIME =
            Parameter.number("end_time", Domain.POSITIVE, "time", "When, after infection, contacts end");

    /** Checks the values. */
    public BoxProfile {
        InvalidPointException.check(START_TIME, startTime);
        InvalidPointException.check(END_TIME, endTime);
        if (endTime <= startTime) {
            throw new InvalidPointException("end_time is " + Words.number(endTime) + "; it must be above start_time, "
                    + Words.number(startTime) + " (for one instant, use network-gamma with shape inf)");
        }
    }

    /** Returns what this profile does to one edge of a network with these degrees. */
    EdgeTransmission transmissionOn(Degrees degrees) {
        return new BoxTransmission(infectivity.perEdgeOn(degrees), startTime, endTime).transmission();
    }
}
