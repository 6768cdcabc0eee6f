package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.episweep.solvers.numerics.linear.Spectrum;

/**
 * Follows a transient that is too slow to run out, as next to a threshold, by leaping over many periods at once
 * (pseudo-transient continuation). Leaps are kept so short that they go where the transient would, which Newton's
 * method from afar need not.
 */
final class SlowTransient {
    private static final int MAX_LEAPS = 400;
    private static final double LARGEST_CHANGE = 0.4;

    private SlowTransient() {}

    /** Leaps from a state until the judge recognises an attractor. */
    static Optional<Orbit> follow(PeriodMap map, double[] start, Function<double[], Optional<Orbit>> judge) {
        double[] state = start;
        double periods = 4;
        for (int leap = 1; leap <= MAX_LEAPS && PeriodMap.occupied(state).length > 0; leap++) {
            Orbit trial = map.from(state);
            Monodromy monodromy = trial.monodromy();
            double[] change = monodromy.change(state, trial.end(), 1 / periods);
            while (!isModest(state, change)) {
                periods /= 2;
                if (periods < 0.1) {
                    return Optional.empty();
                }
                change = monodromy.change(state, trial.end(), 1 / periods);
            }
            state = monodromy.moved(state, change);
            periods *= 3;
            boolean arrived = periods > 1e15 && Spectrum.largest(change) < 1e-6;
            periods = Math.min(periods, 1e15);
            if (leap % 4 == 0 || arrived) {
                Optional<Orbit> found = judge.apply(state);
                if (found.isPresent() || arrived) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    /** What is negligible and dying out may fall as fast as it likes. */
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
