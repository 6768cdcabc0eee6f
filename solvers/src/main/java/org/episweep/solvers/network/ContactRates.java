package org.episweep.solvers.network;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * The mean rates along one edge at one time. Both are infinite at the instant of a Reed-Frost profile.
 *
 * @param time since infection
 * @param contactRate of all infectious contacts, E[Λ(t)]
 * @param firstContactRate of first contacts, which are the ones that infect, E[Λ₁(t)]
 */
public record ContactRates(double time, double contactRate, double firstContactRate) {
    static final int TIMES = 200;

    /** The rates at the middles of equal steps, which keeps clear of the jumps and poles at the ends of a profile. */
    static List<ContactRates> over(double start, double end, DoubleFunction<ContactRates> at) {
        return IntStream.range(0, TIMES)
                .mapToObj(step -> at.apply(middle(start, end, step)))
                .toList();
    }

    static double middle(double start, double end, int step) {
        return start + (end - start) * ((step + 0.5) / TIMES);
    }
}
