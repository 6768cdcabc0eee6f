package org.episweep.solvers.network;

import java.util.List;
import org.episweep.solvers.network.Transform.Tangent;
import org.hipparchus.util.FastMath;

/**
 * A rate λ over a gamma-distributed period of rate c = shape / mean. With M the transform of the period, that of the
 * contacts is λ (1 - M(r)) / r, and that of the first contacts is the same at r + λ.
 */
record SirTransmission(double infectivity, double shape, double meanTime) implements Transmission {

    @Override
    public double transmissibility() {
        return shape == 1 ? infectivity / (1 + infectivity) : -FastMath.expm1(logEscape());
    }

    @Override
    public double escape() {
        return FastMath.exp(logEscape());
    }

    @Override
    public Transform contacts() {
        return new Shifted(shape, 0, shape / meanTime);
    }

    @Override
    public Transform firstContacts() {
        return new Shifted(shape, FastMath.log1p(infectivity / shape), (shape + infectivity) / meanTime);
    }

    @Override
    public Tangent contactsAt(double firstContactCoordinate) {
        double ratio = infectivity / shape;
        double growth = (1 + ratio) * FastMath.expm1(firstContactCoordinate);
        if (growth > -0.5) {
            return contacts().at(FastMath.log1p(growth));
        }
        // This is 1 + r / c, without the rounding of r. A gap within its own rounding is none.
        double gap = ratio < 1 ? (1 + ratio) * FastMath.exp(firstContactCoordinate) - ratio : 1 + growth;
        return gap > 1e-14 * ratio ? contacts().at(FastMath.log(gap)) : Tangent.DIVERGENT;
    }

    @Override
    public List<ContactRates> rates() {
        GammaShape period = new GammaShape(shape);
        double rate = infectivity / meanTime;
        return ContactRates.over(0, meanTime * period.late(), time -> {
            double meanRate = rate * (1 - period.below(time / meanTime));
            return new ContactRates(time, meanRate, meanRate * FastMath.exp(-rate * time));
        });
    }

    private double logEscape() {
        return -shape * FastMath.log1p(infectivity / shape);
    }

    /** With w = log(1 + z / c), (1 - M(z)) / z is in proportion to exprel(-shape w) / exprel(w). */
    private record Shifted(double shape, double shift, double unit) implements Transform.WithAbscissa {
        @Override
        public Tangent at(double coordinate) {
            double w = coordinate + shift;
            return new Tangent(
                    Exprel.log(-shape * w) - Exprel.log(w), -shape * Exprel.logSlope(-shape * w) - Exprel.logSlope(w));
        }
    }
}
