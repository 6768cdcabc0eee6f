package org.episweep.solvers.network.exact;

import java.util.List;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.episweep.solvers.network.growth.LaplaceTransform.LogAndSlope;
import org.episweep.solvers.network.growth.MeanRates;
import org.hipparchus.util.FastMath;

/**
 * The transforms of a constant rate λ over a gamma-distributed infectious period with the rate c = shape / mean. If M
 * is the period's transform, that of all contacts is λ (1 − M(r)) / r, and that of first contacts is the same function
 * at r + λ. See equations (15) and (16) of Pellis and others (2015).
 */
public record SirTransmission(double infectivity, double shape, double meanTime) {

    public EdgeTransmission transmission() {
        return new EdgeTransmission(
                infectivity,
                shape == 1 ? infectivity / (1 + infectivity) : -FastMath.expm1(logEscape()),
                FastMath.exp(logEscape()),
                new SurvivalTransform(shape, 0, shape / meanTime, infectivity / shape),
                new SurvivalTransform(shape, FastMath.log1p(infectivity / shape), (shape + infectivity) / meanTime, 0),
                this::rates);
    }

    private List<MeanRates> rates() {
        GammaShape period = new GammaShape(shape);
        double rate = infectivity / meanTime;
        return MeanRates.atMidpoints(0, meanTime * period.upperTailTime(), time -> {
            double meanRate = rate * (1 - period.cdf(time / meanTime));
            return new MeanRates(time, meanRate, meanRate * FastMath.exp(-rate * time));
        });
    }

    /** Returns the log of M(λ), the chance of no contact along an edge. */
    private double logEscape() {
        return -shape * FastMath.log1p(infectivity / shape);
    }

    /**
     * The function (1 − M(z)) / z, at z = r for all contacts and at z = r + λ for first contacts. With w = log(1 + z /
     * c), it is proportional to exprel(−shape w) / exprel(w).
     *
     * @param shift the value of w at r = 0
     * @param ratio λ / c, which converts the coordinate of first contacts to that of all contacts
     */
    private record SurvivalTransform(double shape, double shift, double unit, double ratio)
            implements LaplaceTransform.WithAbscissa {
        @Override
        public LogAndSlope atFirstContactCoordinate(double firstContactCoordinate) {

            double growth = (1 + ratio) * FastMath.expm1(firstContactCoordinate);
            if (growth > -0.5) {
                return at(FastMath.log1p(growth));
            }
            // Compute 1 + r / c without first rounding r. If it is within its own rounding of 0, the transform
            // diverges.
            double gap = ratio < 1 ? (1 + ratio) * FastMath.exp(firstContactCoordinate) - ratio : 1 + growth;
            return gap > 1e-14 * ratio ? at(FastMath.log(gap)) : LogAndSlope.DIVERGENT;
        }

        @Override
        public LogAndSlope at(double coordinate) {
            double w = coordinate + shift;
            return new LogAndSlope(
                    Exprel.log(-shape * w) - Exprel.log(w), -shape * Exprel.logSlope(-shape * w) - Exprel.logSlope(w));
        }
    }
}
