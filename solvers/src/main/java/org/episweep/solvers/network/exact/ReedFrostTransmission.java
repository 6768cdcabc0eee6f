package org.episweep.solvers.network.exact;

import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.episweep.solvers.network.growth.MeanRates;

/**
 * The Reed-Frost profile, in which all contacts are made at one time (section 3.1.2 of Pellis and others, 2015). Both
 * transforms are exp(−r × time).
 */
public record ReedFrostTransmission(TotalInfectivity totalInfectivity, double time) implements LaplaceTransform {

    @Override
    public LogAndSlope at(double coordinate) {
        return new LogAndSlope(-coordinate, -1);
    }

    @Override
    public double unit() {
        return 1 / time;
    }

    public EdgeTransmission transmission() {
        return new EdgeTransmission(
                totalInfectivity.mean(),
                totalInfectivity.transmissibility(),
                totalInfectivity.escape(),
                this,
                this,
                this::rates);
    }

    private List<MeanRates> rates() {
        int instant = MeanRates.TIMES / 2;
        return IntStream.rangeClosed(1, MeanRates.TIMES)
                .mapToObj(step -> {
                    double rate = step == instant && totalInfectivity.mean() > 0 ? Double.POSITIVE_INFINITY : 0;
                    return new MeanRates(time * ((double) step / instant), rate, rate);
                })
                .toList();
    }
}
