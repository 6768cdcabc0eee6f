package org.episweep.solvers.network.growth;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** The mean rates of all contacts and of first contacts along one edge, at a time since infection. */
public record MeanRates(double time, double allContacts, double firstContacts) {
    /** The number of times at which the {@code profile} table gives the rates. */
    public static final int TIMES = 200;

    /**
     * Evaluates the rates at the midpoints of equal steps, which avoids the jumps and poles at the ends of a profile.
     */
    public static List<MeanRates> atMidpoints(double start, double end, DoubleFunction<MeanRates> at) {
        return IntStream.range(0, TIMES)
                .mapToObj(step -> at.apply(midpoint(start, end, step)))
                .toList();
    }

    public static double midpoint(double start, double end, int step) {
        return start + (end - start) * ((step + 0.5) / TIMES);
    }
}
