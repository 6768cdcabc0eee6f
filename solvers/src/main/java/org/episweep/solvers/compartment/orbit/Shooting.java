package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.Optional;
import org.episweep.solvers.numerics.linear.Spectrum;

/** Newton's method on a period map, in changes relative to each compartment's size. Empty compartments stay empty. */
final class Shooting {
    private static final int MAX_ITERATIONS = 25;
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
        Monodromy monodromy = null;
        double previous = Double.POSITIVE_INFINITY;
        boolean quick = false;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] end;
            if (quick && monodromy != null) {
                end = map.apply(state);
            } else {
                Orbit trial = map.from(state);
                monodromy = trial.monodromy();
                end = trial.end();
            }
            double[] change = monodromy.change(state, end, 0);
            double size = Spectrum.largest(change);
            state = monodromy.moved(state, change);
            if (!(map.distance(guess, state) <= reach) || !Arrays.stream(change).allMatch(each -> each > -1)) {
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
}
