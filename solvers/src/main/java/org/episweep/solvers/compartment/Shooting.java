package org.episweep.solvers.compartment;

import java.util.Optional;
import org.episweep.solvers.numerics.DenseLu;
import org.episweep.solvers.numerics.Spectrum;

/** Newton's method on a period map, in changes relative to each compartment's size. Empty compartments stay empty. */
final class Shooting {
    private static final int MOST_ITERATIONS = 25;
    private static final double CONVERGED = 1e-11;

    /** Next to a threshold, the rounding of the map is magnified. Up to here that is still within the stated accuracy. */
    private static final double ROUNDING = 3e-7;

    private Shooting() {}

    /** The periodic orbit within a relative distance of a state, if Newton's method finds one. */
    static Optional<Orbit> near(PeriodMap map, double[] guess, double reach) {
        if (PeriodMap.occupied(guess).length == 0) {
            return Optional.of(map.from(guess));
        }
        double[] state = guess;
        double[] monodromy = {};
        double previous = Double.POSITIVE_INFINITY;
        boolean quick = false;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double[] end;
            if (quick) {
                end = map.apply(state);
            } else {
                Orbit trial = map.from(state);
                monodromy = trial.monodromy();
                end = trial.end();
            }
            double[] change = change(state, end, monodromy, 0);
            double size = Spectrum.largest(change);
            state = moved(state, change);
            if (!(PeriodMap.distance(guess, state) <= reach) || lowest(change) <= -1) {
                return Optional.empty();
            }
            if (size <= CONVERGED || (size > previous / 2 && !quick && size <= ROUNDING)) {
                return Optional.of(map.from(state));
            }
            // The monodromy matrix is the costly part, so it is kept while it serves.
            quick = size < 0.02 * previous && size < 1e-3;
            previous = size;
        }
        return Optional.empty();
    }

    /**
     * The relative changes to the occupied compartments, or NaN. With no damping it is Newton's step. With some, it is
     * an implicit Euler step that covers 1 / damping applications of the map.
     */
    static double[] change(double[] state, double[] end, double[] monodromy, double damping) {
        int[] occupied = PeriodMap.occupied(state);
        int size = occupied.length;
        DenseLu matrix = new DenseLu(size);
        double[] change = new double[size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                matrix.row(i)[j] = (i == j ? 1 : 0) - monodromy[i * size + j];
            }
            matrix.row(i)[i] += damping;
            change[i] = (end[occupied[i]] - state[occupied[i]]) / state[occupied[i]];
        }
        if (matrix.factor()) {
            matrix.solve(change);
        } else {
            change[0] = Double.NaN;
        }
        return change;
    }

    static double[] moved(double[] state, double[] change) {
        int[] occupied = PeriodMap.occupied(state);
        double[] moved = state.clone();
        for (int i = 0; i < occupied.length; i++) {
            moved[occupied[i]] += state[occupied[i]] * change[i];
        }
        return moved;
    }

    private static double lowest(double[] values) {
        double lowest = 0;
        for (double value : values) {
            lowest = Math.min(lowest, value);
        }
        return lowest;
    }
}
