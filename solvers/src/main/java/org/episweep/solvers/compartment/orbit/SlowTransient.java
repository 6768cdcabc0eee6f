package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.episweep.solvers.numerics.linear.Spectrum;

/**
 * Follows a transient that is too slow to run out, as next to a threshold, by leaping over many periods at once. This
 * is pseudo-transient continuation (Kelley and Keyes, 1998). Leaps are kept so short that they go where the transient
 * would, which Newton's method from afar need not.
 */
final class SlowTransient {
    private static final int MAX_LEAPS = 400;
    /** The largest relative change to any cell in one leap. */
    private static final double LARGEST_CHANGE = 0.4;

    /** The search gives up if a leap must be shorter than this many cycles. */
    private static final double SHORTEST_LEAP = 0.1;

    /** A leap of this many cycles is Newton's step in all but name. */
    private static final double LONGEST_LEAP = 1e15;

    /** A longest leap that changes no cell by this share has reached a fixed point. */
    private static final double ARRIVED = 1e-6;

    /** The number of leaps between looks for an attractor. */
    private static final int JUDGE_EVERY = 4;

    private SlowTransient() {}

    /** Leaps on from a state until {@code judge} finds an attractor near it, or the leaps fail or run out. */
    static Optional<Orbit> leapToOrbit(PeriodMap map, double[] start, Function<double[], Optional<Orbit>> judge) {
        double[] state = start;
        double periods = 4;
        for (int leap = 1; leap <= MAX_LEAPS && PeriodMap.occupied(state).length > 0; leap++) {
            Orbit trial = map.from(state);
            Monodromy monodromy = trial.monodromy();
            double[] change = monodromy.stepToFixedPoint(state, trial.end(), 1 / periods);
            while (!isModest(state, change)) {
                periods /= 2;
                if (periods < SHORTEST_LEAP) {
                    return Optional.empty();
                }
                change = monodromy.stepToFixedPoint(state, trial.end(), 1 / periods);
            }
            state = monodromy.moved(state, change);
            periods *= 3;
            boolean arrived = periods > LONGEST_LEAP && Spectrum.largest(change) < ARRIVED;
            periods = Math.min(periods, LONGEST_LEAP);
            if (leap % JUDGE_EVERY == 0 || arrived) {
                Optional<Orbit> found = judge.apply(state);
                if (found.isPresent() || arrived) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Whether a leap changes no cell by too much. A negligible cell that is dying out may fall by anything short of
     * all.
     */
    private static boolean isModest(double[] state, double[] change) {

        double negligible = AttractorSearch.VANISHING * Arrays.stream(state).reduce(0, Double::sum);
        for (int i = 0; i < state.length; i++) {
            if (!(change[i] <= LARGEST_CHANGE && change[i] > (state[i] < negligible ? -1 : -LARGEST_CHANGE))) {
                return false;
            }
        }
        return true;
    }
}
