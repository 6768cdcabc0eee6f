package org.episweep.solvers.network;

import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;

/**
 * How many infectious contacts a case makes on average, from 0 to 1e12.
 *
 * @param value the mean number of contacts
 * @param isPressure whether they are counted over all of a new case's other neighbours, and not along one edge
 */
public record Infectivity(double value, boolean isPressure) {
    private static final Domain DOMAIN = Domain.between(0, 1e12);

    static final Parameter PER_EDGE = Parameter.number(
            "edge_infectivity", DOMAIN, "", "The mean number of infectious contacts along one edge, E[A]");
    static final Parameter PRESSURE = Parameter.number(
            "infection_pressure",
            DOMAIN,
            "",
            "The excess degree times edge_infectivity, which is R0 under homogeneous mixing");

    /** Checks the value. */
    public Infectivity {
        InvalidPointException.check(isPressure ? PRESSURE : PER_EDGE, value);
    }

    /** An infectivity given as E[A], the mean number of contacts along one edge. */
    public static Infectivity perEdge(double contacts) {
        return new Infectivity(contacts, false);
    }

    /** An infectivity given as the infection pressure d* E[A], which is R0 under homogeneous mixing. */
    public static Infectivity pressure(double contacts) {
        return new Infectivity(contacts, true);
    }

    /** Returns E[A] on a network with these degrees, and refuses a pressure that its edges cannot carry. */
    double perEdgeOn(Degrees degrees) {
        if (!isPressure || value == 0) {
            return value;
        }
        double perEdge = value / degrees.excess();
        if (!DOMAIN.contains(perEdge)) {
            throw new InvalidPointException("infection_pressure is " + Words.number(value)
                    + ", but the excess degree is " + Words.number(degrees.excess())
                    + ", so a case has too few neighbours to cause that many infections;"
                    + " give edge_infectivity, or raise the degree");
        }
        return perEdge;
    }

    /** Returns the infection pressure d* E[A] on a network with these degrees. */
    double pressureOn(Degrees degrees) {
        return isPressure ? value : value * degrees.excess();
    }
}
