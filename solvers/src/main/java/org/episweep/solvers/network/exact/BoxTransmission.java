package org.episweep.solvers.network.exact;

import java.util.List;
import org.episweep.solvers.network.growth.MeanRates;
import org.episweep.solvers.network.growth.Transform;
import org.episweep.solvers.network.growth.Transmission;
import org.hipparchus.util.FastMath;

/** A flat profile. Its transforms never diverge, and their coordinate is r times the end of the profile. */
public record BoxTransmission(double infectivity, double start, double end) {

    public Transmission transmission() {
        return new Transmission(
                infectivity,
                -FastMath.expm1(-infectivity),
                FastMath.exp(-infectivity),
                decaying(0),
                decaying(infectivity),
                this::rates);
    }

    private List<MeanRates> rates() {
        double length = end - start;
        // The box is a whole number of steps, with some to spare on each side that has room.
        double margin = length / 8;
        double from = start >= margin ? start - margin : start;
        return MeanRates.over(from, from + length + 2 * margin, time -> {
            if (time < start || time >= end) {
                return new MeanRates(time, 0, 0);
            }
            double rate = infectivity / length;
            return new MeanRates(time, rate, rate * FastMath.exp(-rate * (time - start)));
        });
    }

    private Transform decaying(double decay) {
        return new Decaying(start / end, (end - start) / end, decay, 1 / end);
    }

    /** A rate that falls by the factor exp(-decay) across the box. */
    private record Decaying(double delay, double length, double decay, double unit) implements Transform {
        @Override
        public Tangent at(double coordinate) {
            double x = -(decay + coordinate * length);
            return new Tangent(Exprel.log(x) - coordinate * delay, -length * Exprel.logSlope(x) - delay);
        }
    }
}
