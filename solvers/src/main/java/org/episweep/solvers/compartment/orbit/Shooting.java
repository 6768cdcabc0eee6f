package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.Optional;
import org.episweep.solvers.numerics.linear.Spectrum;

/**
 * Finds a periodic orbit by single shooting, which is Newton's method on a period map. Changes are relative to each
 * cell's size, and empty cells stay empty.
 */
final class Shooting {
    private static final int MAX_ITERATIONS = 25;
    /** A relative step of at most this ends the iteration. */
    private static final double CONVERGED = 1e-11;

    /** Steps that stop shrinking are accepted up to this size, since rounding is magnified next to a threshold. */
    private static final double ROUNDING = 3e-7;

    /** The monodromy matrix is reused only while each step is below this share of the one before. */
    private static final double REUSE_BELOW_RATIO = 0.02;

    /** The monodromy matrix is reused only after a relative step below this. */
    private static final double REUSE_BELOW_STEP = 1e-3;

    private Shooting() {}

    /** Returns the periodic orbit within a relative distance of a guess, if Newton's method finds one. */
    static Optional<Orbit> near(PeriodMap map, double[] guess, double reach) {
        if (PeriodMap.occupied(guess).length == 0) {
            return Optional.of(map.from(guess));
        }
        double[] state = guess;
        Monodromy monodromy = null;
        double previous = Double.POSITIVE_INFINITY;
        boolean reuseMonodromy = false;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] end;
            if (reuseMonodromy && monodromy != null) {
                end = map.apply(state);
            } else {
                Orbit trial = map.from(state);
                monodromy = trial.monodromy();
                end = trial.end();
            }
            double[] change = monodromy.stepToFixedPoint(state, end, 0);
            double size = Spectrum.largest(change);
            state = monodromy.moved(state, change);
            if (!(map.distance(guess, state) <= reach) || !Arrays.stream(change).allMatch(each -> each > -1)) {
                return Optional.empty();
            }
            if (size <= CONVERGED || (size > previous / 2 && !reuseMonodromy && size <= ROUNDING)) {
                return Optional.of(map.from(state));
            }
            // The monodromy matrix is the costly part, so it is reused while the steps shrink quickly.
            reuseMonodromy = size < REUSE_BELOW_RATIO * previous && size < REUSE_BELOW_STEP;
            previous = size;
        }
        return Optional.empty();
    }
}
