package org.episweep.solvers.network;

import java.util.OptionalDouble;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.AttackRate;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.episweep.solvers.network.growth.LaplaceTransform.LogAndSlope;
import org.episweep.solvers.network.growth.LotkaEuler;
import org.hipparchus.util.FastMath;

/**
 * Computes a {@link NetworkOutcome} from the Laplace transforms of a profile's contacts and first contacts, and a
 * degree distribution. Every kind of profile shares this step. R0 is equation (3) of Pellis and others (2015), and the
 * approximate growth rate uses their (12).
 */
final class OutcomeCalculator {
    private static final OptionalDouble NONE = OptionalDouble.empty();

    private OutcomeCalculator() {}

    /** Computes the outputs, with the infection pressure that the edge and the degrees imply. */
    static NetworkOutcome of(EdgeTransmission edge, Degrees degrees) {
        return of(edge, degrees, degrees.excess() == 0 ? 0 : degrees.excess() * edge.infectivity());
    }

    /**
     * Computes the outputs with the pressure d* E[A] as the user gave it, so that a pressure of exactly 1 has a
     * homogeneous growth rate of exactly 0.
     */
    static NetworkOutcome of(EdgeTransmission edge, Degrees degrees, double pressure) {
        double excess = degrees.excess();
        if (edge.infectivity() == 0) {
            return new NetworkOutcome(excess, 0, NONE, NONE, NONE, OptionalDouble.of(0), NONE, NONE, NONE, 0);
        }
        LaplaceTransform contacts = edge.contacts();
        LaplaceTransform firstContacts = edge.firstContacts();
        LogAndSlope contactsAtZero = contacts.at(0);
        LogAndSlope firstContactsAtZero = firstContacts.at(0);
        double r0 = excess * edge.transmissibility();
        OptionalDouble growth = NONE;
        OptionalDouble approximate = NONE;
        OptionalDouble homogeneous = NONE;
        OptionalDouble inferred = NONE;
        if (r0 > 0) {
            homogeneous = requireFinite(contacts.toGrowthRate(
                    contactsAtZero.diverges()
                            ? LotkaEuler.rootOfDivergent(contacts, FastMath.log(excess))
                            : LotkaEuler.root(contacts, contactsAtZero, FastMath.log(pressure))));
            // Where d* is 1, a high infectivity brings R0 nearer to 1 than a double can show, so use the chance of
            // escape.
            double logR0 = excess == 1 && r0 > 0.5 ? FastMath.log1p(-edge.escape()) : FastMath.log(r0);
            double root = LotkaEuler.root(firstContacts, firstContactsAtZero, logR0);
            growth = requireFinite(firstContacts.toGrowthRate(root));
            if (!contactsAtZero.diverges()) {
                approximate = requireFinite(contacts.toGrowthRate(LotkaEuler.root(contacts, contactsAtZero, logR0)));
                LogAndSlope atGrowth = contacts.atFirstContactCoordinate(root);
                inferred =
                        atGrowth.diverges() ? NONE : requireFinite(FastMath.exp(contactsAtZero.log() - atGrowth.log()));
            }
        }
        return new NetworkOutcome(
                excess,
                r0,
                meanTime(firstContacts, firstContactsAtZero),
                growth,
                approximate,
                contactsAtZero.diverges() && excess > 0 ? NONE : requireFinite(pressure),
                meanTime(contacts, contactsAtZero),
                homogeneous,
                inferred,
                AttackRate.of(degrees.law(), edge.transmissibility()));
    }

    /** Returns the mean time of a contact, −L'(0) / L(0), which is empty if the transform diverges at 0. */
    private static OptionalDouble meanTime(LaplaceTransform transform, LogAndSlope origin) {
        return origin.diverges() ? NONE : requireFinite(-origin.slope() / transform.unit());
    }

    /** Wraps an output, and fails the point if the output has overflowed. */
    private static OptionalDouble requireFinite(double value) {
        if (!Double.isFinite(value)) {
            throw new SolveFailedException("a growth rate or a time is past 1e308, the largest number that can be held;"
                    + " use a lower infectivity, a larger shape or another unit of time");
        }
        return OptionalDouble.of(value + 0.0); // never -0
    }
}
