package org.episweep.solvers.inference.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.episweep.solvers.numerics.random.ShiftedSobol;
import org.hipparchus.util.MathArrays;

/**
 * The least value of a function on the unit cube that local searches from several starts have found.
 *
 * @param startsAgreeing how many of the starts reached that value or that position
 * @param converged false if the best start was still improving when its restarts ran out
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Minimum(double[] position, double value, int startsAgreeing, boolean converged) {
    /** A start is given up if none of this many positions has a value. */
    private static final int MAX_CANDIDATES = 64;

    /** Every other start is the best of this many positions, which avoids plateaus. The rest keep the starts spread out. */
    private static final int SCREENED_CANDIDATES = 8;

    /** Two searches that end this close together on the unit cube have found the same minimum. */
    private static final double SAME_POSITION = 1e-3;

    /**
     * Searches roughly from each start, and then refines the best. The result is empty if no position had a value.
     *
     * @param candidates the positions from which starts are chosen
     * @param sameWithin given a value, by how much another may exceed it and still agree with it
     *
     */
    static Optional<Minimum> search(
            Loss loss, int dimensions, int starts, ShiftedSobol candidates, DoubleUnaryOperator sameWithin) {
        List<LocalOptimizer> searches = new ArrayList<>();
        long nextCandidate = 0;
        for (int start = 0; start < starts; start++) {
            LocalOptimizer search = new LocalOptimizer(loss, dimensions);

            for (int tried = 0; tried < MAX_CANDIDATES && !search.hasValue(); ) {
                double[][] batch = new double[tried == 0 && start % 2 == 0 ? SCREENED_CANDIDATES : 1][dimensions];
                for (double[] position : batch) {
                    candidates.fill(nextCandidate++, position);
                }
                search.evaluateEach(batch);
                tried += batch.length;
            }
            if (search.hasValue()) {
                search.explore(sameWithin, searches);
                searches.add(search);
            }
        }
        return searches.stream()
                .min(Comparator.comparingDouble(LocalOptimizer::value))
                .map(best -> {
                    boolean converged = best.refine();
                    double limit = best.value() + sameWithin.applyAsDouble(best.value());
                    long agreeing = searches.stream()
                            .filter(each -> each.value() <= limit
                                    || MathArrays.distanceInf(each.position(), best.position()) <= SAME_POSITION)
                            .count();
                    return new Minimum(best.position(), best.value(), (int) agreeing, converged);
                });
    }
}
