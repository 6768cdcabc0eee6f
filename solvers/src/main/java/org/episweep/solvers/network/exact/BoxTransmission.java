package org.episweep.solvers.network.exact;

import java.util.List;
import org.episweep.solvers.network.growth.EdgeTransmission;
import org.episweep.solvers.network.growth.LaplaceTransform;
import org.episweep.solvers.network.growth.MeanRates;
import org.hipparchus.util.FastMath;

/**
 * The transforms of a profile that is constant between two times (section 3.1.3 of Pellis and others, 2015). They never
 * diverge, and their coordinate is r times the profile's end.
 */
public record BoxTransmission(double infectivity, double start, double end) {

    public EdgeTransmission transmission() {
        return new EdgeTransmission(
                infectivity,
                -FastMath.expm1(-infectivity),
                FastMath.exp(-infectivity),
                decaying(0),
                decaying(infectivity),
                this::rates);
    }

    private List<MeanRates> rates() {
        double length = end - start;
        // These margins put both ends of the box on the boundaries of steps. The left one is used only if there is
        // room.
        double margin = length / 8;
        double from = start >= margin ? start - margin : start;
        return MeanRates.atMidpoints(from, from + length + 2 * margin, time -> {
            if (time < start || time >= end) {
                return new MeanRates(time, 0, 0);
            }
            double rate = infectivity / length;
            return new MeanRates(time, rate, rate * FastMath.exp(-rate * (time - start)));
        });
    }

    private LaplaceTransform decaying(double decay) {
        return new Decaying(start / end, (end - start) / end, decay, 1 / end);
    }

    /**
     * The transform of a rate that falls by the factor exp(−decay) across the box. The delay and the length are shares
     * of the profile's end.
     */
    private record Decaying(double delay, double length, double decay, double unit) implements LaplaceTransform {
        @Override
        public LogAndSlope at(double coordinate) {
            double x = -(decay + coordinate * length);
            return new LogAndSlope(Exprel.log(x) - coordinate * delay, -length * Exprel.logSlope(x) - delay);
        }
    }
}
