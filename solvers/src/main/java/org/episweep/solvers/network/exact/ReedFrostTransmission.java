package org.episweep.solvers.network.exact;

import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transmission;

/** All contacts are made at one instant, so both transforms are exp(-r time). */
public record ReedFrostTransmission(Dose dose, double time) implements Transform {

    @Override
    public Tangent at(double coordinate) {
        return new Tangent(-coordinate, -1);
    }

    @Override
    public double unit() {
        return 1 / time;
    }

    public Transmission transmission() {
        return new Transmission(dose.mean(), dose.transmissibility(), dose.escape(), this, this, this::rates);
    }

    private List<MeanRates> rates() {
        int instant = MeanRates.TIMES / 2;
        return IntStream.rangeClosed(1, MeanRates.TIMES)
                .mapToObj(step -> {
                    double rate = step == instant && dose.mean() > 0 ? Double.POSITIVE_INFINITY : 0;
                    return new MeanRates(time * ((double) step / instant), rate, rate);
                })
                .toList();
    }
}
