package org.episweep.solvers.network.exact;

import java.util.List;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transmission;
import org.hipparchus.util.FastMath;

/** A gamma-shaped profile of rate c = shape / mean. Both transforms diverge at r = -c, and use log(1 + r / c). */
public record GammaTransmission(Dose dose, GammaShape gamma, double meanTime, double excessDegree) {

    public Transmission transmission() {
        Transform contacts = new Contacts(gamma.shape(), gamma.shape() / meanTime);
        return new Transmission(
                dose.mean(),
                dose.transmissibility(),
                dose.escape(),
                contacts,
                dose.mean() > 0 ? new GammaFirstContacts(dose, gamma, meanTime, excessDegree) : contacts,
                this::rates);
    }

    private List<MeanRates> rates() {
        return MeanRates.over(meanTime * gamma.early(), meanTime * gamma.late(), time -> {
            double scaled = time / meanTime;
            double rate = dose.mean() * FastMath.exp(gamma.logDensityOfLog(scaled, FastMath.log(scaled))) / time;
            return new MeanRates(time, rate, rate * FastMath.exp(dose.logFirstShare(gamma.below(scaled))));
        });
    }

    /** (1 + r / c)^-shape. */
    private record Contacts(double shape, double unit) implements Transform.WithAbscissa {
        @Override
        public Tangent at(double coordinate) {
            return new Tangent(-shape * coordinate, -shape);
        }
    }
}
