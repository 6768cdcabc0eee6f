package org.episweep.solvers.inference.search;

import java.io.Serializable;
import org.episweep.solvers.numerics.random.ShiftedSobol;

/** Where the local searches of a {@link MultiStart} begin, and what their positions on the unit cube stand for. */
interface Starts extends Serializable {
    Problem problem();

    int count();

    double[] valuesAt(double[] position);

    /** Has a new search evaluate the positions from which one start is chosen. It may find no value. */
    void begin(int start, LocalOptimizer search);

    /** Starts that are spread over the scales that the bounds give. */
    record WithinBounds(Problem problem) implements Starts {
        /** A start is given up if none of this many positions has a value. */
        private static final int MAX_CANDIDATES = 64;

        /** Every other start is the best of this many positions, which avoids plateaus. The rest keep the starts spread out. */
        private static final int SCREENED_CANDIDATES = 8;

        @Override
        public int count() {
            return problem.settings().starts();
        }

        @Override
        public double[] valuesAt(double[] position) {
            return problem.space().valuesAt(position);
        }

        @Override
        public void begin(int start, LocalOptimizer search) {
            ShiftedSobol candidates = problem.candidates();
            double[][] batch = screened(problem, candidates, start, SCREENED_CANDIDATES);
            search.evaluateEach(batch);
            for (int tried = batch.length; tried < MAX_CANDIDATES && !search.hasValue(); tried++) {
                double[] position = new double[problem.space().size()];
                candidates.fill((long) MAX_CANDIDATES * (count() + start) + tried, position);
                search.evaluateEach(new double[][] {position});
            }
        }
    }

    /** The next candidates in the sequence for one start, if even starts take {@code screened} each and odd starts take one. */
    static double[][] screened(Problem problem, ShiftedSobol candidates, int start, int screened) {
        double[][] batch =
                new double[start % 2 == 0 ? screened : 1][problem.space().size()];
        long next = start / 2 * (screened + 1L) + start % 2 * (long) screened;
        for (double[] position : batch) {
            candidates.fill(next++, position);
        }
        return batch;
    }
}
