package org.episweep.solvers.network;

import java.util.OptionalDouble;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.network.growth.AttackRate;
import org.episweep.solvers.network.growth.LotkaEuler;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transform.Tangent;
import org.episweep.solvers.network.growth.Transmission;
import org.hipparchus.util.FastMath;

/** The core that every profile shares: from two transforms and a degree distribution to all the outputs. */
final class Outcomes {
    private static final OptionalDouble NONE = OptionalDouble.empty();

    private Outcomes() {}

    static NetworkOutcome of(Transmission edge, Degrees degrees) {
        return of(edge, degrees, degrees.excess() == 0 ? 0 : degrees.excess() * edge.infectivity());
    }

    /** Takes the pressure d* E[A] as it was given, so that a pressure of exactly 1 has a growth rate of exactly 0. */
    static NetworkOutcome of(Transmission edge, Degrees degrees, double pressure) {
        double excess = degrees.excess();
        if (edge.infectivity() == 0) {
            return new NetworkOutcome(excess, 0, NONE, NONE, NONE, OptionalDouble.of(0), NONE, NONE, NONE, 0);
        }
        Transform contacts = edge.contacts();
        Transform firstContacts = edge.firstContacts();
        Tangent all = contacts.at(0);
        Tangent first = firstContacts.at(0);
        double r0 = excess * edge.transmissibility();
        OptionalDouble growth = NONE;
        OptionalDouble approximate = NONE;
        OptionalDouble homogeneous = NONE;
        OptionalDouble inferred = NONE;
        if (r0 > 0) {
            homogeneous = finite(contacts.rate(
                    all.diverges()
                            ? LotkaEuler.rootOfDivergent(contacts, FastMath.log(excess))
                            : LotkaEuler.root(contacts, all, FastMath.log(pressure))));
            // Where d* is 1, a high infectivity brings R0 nearer to 1 than a double can show.
            double logR0 = excess == 1 && r0 > 0.5 ? FastMath.log1p(-edge.escape()) : FastMath.log(r0);
            double root = LotkaEuler.root(firstContacts, first, logR0);
            growth = finite(firstContacts.rate(root));
            if (!all.diverges()) {
                approximate = finite(contacts.rate(LotkaEuler.root(contacts, all, logR0)));
                Tangent atGrowth = contacts.atFirstContacts(root);
                inferred = atGrowth.diverges() ? NONE : finite(FastMath.exp(all.log() - atGrowth.log()));
            }
        }
        return new NetworkOutcome(
                excess,
                r0,
                meanTime(firstContacts, first),
                growth,
                approximate,
                all.diverges() && excess > 0 ? NONE : finite(pressure),
                meanTime(contacts, all),
                homogeneous,
                inferred,
                AttackRate.of(degrees.law(), edge.transmissibility()));
    }

    private static OptionalDouble meanTime(Transform transform, Tangent origin) {
        return origin.diverges() ? NONE : finite(-origin.slope() / transform.unit());
    }

    private static OptionalDouble finite(double value) {
        if (!Double.isFinite(value)) {
            throw new SolveFailedException("a growth rate or a time is past 1e308, the largest number that can be held;"
                    + " use a lower infectivity, a larger shape or another unit of time");
        }
        return OptionalDouble.of(value + 0.0); // never -0
    }
}
