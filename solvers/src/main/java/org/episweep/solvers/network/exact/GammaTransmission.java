package org.episweep.solvers.network.exact;

import java.util.List;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.episweep.solvers.network.growth.MeanRates;
import org.hipparchus.util.FastMath;

/**
 * The transforms of a gamma-shaped profile with the rate c = shape / mean (section 3.1.1 of Pellis and others, 2015).
 * Both diverge at r = −c, and their coordinate is log(1 + r / c).
 */
public record GammaTransmission(
        TotalInfectivity totalInfectivity, GammaShape gamma, double meanTime, double excessDegree) {

    public EdgeTransmission transmission() {
        LaplaceTransform contacts = new Contacts(gamma.shape(), gamma.shape() / meanTime);
        return new EdgeTransmission(
                totalInfectivity.mean(),
                totalInfectivity.transmissibility(),
                totalInfectivity.escape(),
                contacts,
                totalInfectivity.mean() > 0
                        ? new GammaFirstContacts(totalInfectivity, gamma, meanTime, excessDegree)
                        : contacts,
                this::rates);
    }

    private List<MeanRates> rates() {
        return MeanRates.atMidpoints(meanTime * gamma.lowerTailTime(), meanTime * gamma.upperTailTime(), time -> {
            double scaled = time / meanTime;
            double rate =
                    totalInfectivity.mean() * FastMath.exp(gamma.logDensityOfLog(scaled, FastMath.log(scaled))) / time;
            return new MeanRates(
                    time, rate, rate * FastMath.exp(totalInfectivity.logFirstContactShare(gamma.cdf(scaled))));
        });
    }

    /** The transform of all contacts, (1 + r / c)<sup>−shape</sup>. */
    private record Contacts(double shape, double unit) implements LaplaceTransform.WithAbscissa {
        @Override
        public LogAndSlope at(double coordinate) {
            return new LogAndSlope(-shape * coordinate, -shape);
        }
    }
}
