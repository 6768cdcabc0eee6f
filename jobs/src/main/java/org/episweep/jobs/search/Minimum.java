package org.episweep.jobs.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.hipparchus.util.MathArrays;

/**
 * The least value of a function on the unit cube that several searches found.
 *
 * @param agreeing how many of them reached it
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Minimum(double[] place, double value, int agreeing) {
    /** Places tried for one start before it is given up. */
    private static final int MAX_CANDIDATES = 64;
    /** Every other start is the best of so many places. That avoids plateaus, and the rest keep the starts spread out. */
    private static final int SCREENED = 8;

    private static final double SAME_PLACE = 1e-3;

    /** An endless, evenly spread sequence of places. */
    @FunctionalInterface
    public interface Places {
        void fill(long index, double[] place);
    }

    /**
     * Searches from several starts, and refines the best. There is none if no place had a usable value.
     *
     * @param loss infinite where there is no value
     * @param sameWithin by how much another value may exceed this one and still agree with it
     * @throws SolveFailedException if the best does not converge
     */
    public static Optional<Minimum> search(
            ToDoubleFunction<double[]> loss,
            int dimensions,
            int starts,
            Places places,
            DoubleUnaryOperator sameWithin) {
        List<LocalOptimizer> descents = new ArrayList<>();
        long next = 0;
        for (int start = 0; start < starts; start++) {
            LocalOptimizer descent = new LocalOptimizer(loss, dimensions);
            int wanted = start % 2 == 0 ? SCREENED : 1;
            for (int tried = 0; tried < wanted || (tried < MAX_CANDIDATES && !descent.hasValue()); tried++) {
                double[] place = new double[dimensions];
                places.fill(next++, place);
                descent.evaluate(place);
            }
            if (descent.hasValue()) {
                descent.explore(sameWithin, descents);
                descents.add(descent);
            }
        }
        return descents.stream()
                .min(Comparator.comparingDouble(LocalOptimizer::value))
                .map(best -> {
                    best.refine();
                    double within = best.value() + sameWithin.applyAsDouble(best.value());
                    long agreeing = descents.stream()
                            .filter(each -> each.value() <= within
                                    || MathArrays.distanceInf(each.position(), best.position()) <= SAME_PLACE)
                            .count();
                    return new Minimum(best.position(), best.value(), (int) agreeing);
                });
    }
}
