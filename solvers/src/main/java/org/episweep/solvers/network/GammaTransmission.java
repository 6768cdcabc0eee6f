package org.episweep.solvers.network;

import java.util.List;
import org.hipparchus.util.FastMath;

/** A gamma-shaped profile of rate c = shape / mean. Both transforms diverge at r = -c, and use log(1 + r / c). */
record GammaTransmission(Dose dose, GammaShape gamma, double meanTime, double excessDegree) implements Transmission {

    @Override
    public double infectivity() {
        return dose.mean();
    }

    @Override
    public double transmissibility() {
        return dose.transmissibility();
    }

    @Override
    public double escape() {
        return dose.escape();
    }

    @Override
    public Transform contacts() {
        return new Contacts(gamma.shape(), gamma.shape() / meanTime);
    }

    @Override
    public Transform firstContacts() {
        return new GammaFirstContacts(dose, gamma, meanTime, excessDegree);
    }

    @Override
    public List<ContactRates> rates() {
        return ContactRates.over(meanTime * gamma.early(), meanTime * gamma.late(), time -> {
            double scaled = time / meanTime;
            double rate = dose.mean() * FastMath.exp(gamma.logDensityOfLog(scaled, FastMath.log(scaled))) / time;
            return new ContactRates(time, rate, rate * FastMath.exp(dose.logFirstShare(gamma.below(scaled))));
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
