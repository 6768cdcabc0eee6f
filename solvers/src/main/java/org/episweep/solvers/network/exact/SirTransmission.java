package org.episweep.solvers.network.exact;

import java.util.List;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transform.Tangent;
import org.episweep.solvers.network.growth.Transmission;
import org.hipparchus.util.FastMath;

/**
 * A rate λ over a gamma-distributed period of rate c = shape / mean. With M the transform of the period, that of the
 * contacts is λ (1 - M(r)) / r, and that of the first contacts is the same at r + λ.
 */
public record SirTransmission(double infectivity, double shape, double meanTime) {

    public Transmission transmission() {
        return new Transmission(
                infectivity,
                shape == 1 ? infectivity / (1 + infectivity) : -FastMath.expm1(logEscape()),
                FastMath.exp(logEscape()),
                new Shifted(shape, 0, shape / meanTime, infectivity / shape),
                new Shifted(shape, FastMath.log1p(infectivity / shape), (shape + infectivity) / meanTime, 0),
                this::rates);
    }

    private List<MeanRates> rates() {
        GammaShape period = new GammaShape(shape);
        double rate = infectivity / meanTime;
        return MeanRates.over(0, meanTime * period.late(), time -> {
            double meanRate = rate * (1 - period.below(time / meanTime));
            return new MeanRates(time, meanRate, meanRate * FastMath.exp(-rate * time));
        });
    }

    private double logEscape() {
        return -shape * FastMath.log1p(infectivity / shape);
    }

    /** With w = log(1 + z / c), (1 - M(z)) / z is in proportion to exprel(-shape w) / exprel(w). */
    private record Shifted(double shape, double shift, double unit, double ratio) implements Transform.WithAbscissa {
        @Override
        public Tangent atFirstContacts(double firstContactCoordinate) {

            double growth = (1 + ratio) * FastMath.expm1(firstContactCoordinate);
            if (growth > -0.5) {
                return at(FastMath.log1p(growth));
            }
            // This is 1 + r / c, without the rounding of r. A gap within its own rounding is none.
            double gap = ratio < 1 ? (1 + ratio) * FastMath.exp(firstContactCoordinate) - ratio : 1 + growth;
            return gap > 1e-14 * ratio ? at(FastMath.log(gap)) : Tangent.DIVERGENT;
        }

        @Override
        public Tangent at(double coordinate) {
            double w = coordinate + shift;
            return new Tangent(
                    Exprel.log(-shape * w) - Exprel.log(w), -shape * Exprel.logSlope(-shape * w) - Exprel.logSlope(w));
        }
    }
}
