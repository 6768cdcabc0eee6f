package org.episweep.solvers.network.growth;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** The mean rates of all contacts and of first contacts along one edge, at a time since infection. */
public record MeanRates(double time, double all, double first) {
    public static final int TIMES = 200;

    /** The rates at the middles of equal steps, which keeps clear of the jumps and poles at the ends of a profile. */
    public static List<MeanRates> over(double start, double end, DoubleFunction<MeanRates> at) {
        return IntStream.range(0, TIMES)
                .mapToObj(step -> at.apply(middle(start, end, step)))
                .toList();
    }

    public static double middle(double start, double end, int step) {
        return start + (end - start) * ((step + 0.5) / TIMES);
    }
}
