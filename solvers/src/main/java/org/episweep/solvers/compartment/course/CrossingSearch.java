package org.episweep.solvers.compartment.course;

import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/**
 * Narrows the time at which some monitored formula changes its branch down to two adjacent doubles. It takes the steps of
 * regula falsi on a gap that changes its sign, as modified by Anderson and Bjorck (1973), and bisects if those are slow.
 */
final class CrossingSearch {
    /** The most trials. At least every fourth one halves the bracket, and 80 halvings reach adjacent doubles. */
    private static final int MAX_TRIALS = 320;
    /** If so many trials in a row have not halved the bracket, the next one does. */
    private static final int TRIALS_PER_HALVING = 3;

    private CrossingSearch() {}

    /**
     * Returns the last time before the change and the first after it.
     *
     * @param hasChanged whether the formulas' values lie after the change
     * @param gap the index of a value whose sign differs between the two times, or -1 if there is none
     */
    static double[] between(
            DoubleFunction<double[]> values,
            Predicate<double[]> hasChanged,
            int gap,
            IntervalScan.Sample before,
            IntervalScan.Sample after) {
        double[] times = {before.time(), after.time()};
        double[] gaps = gap < 0 ? new double[2] : new double[] {before.values()[gap], after.values()[gap]};
        double widthToHalve = times[1] - times[0];
        int slowTrials = 0;
        int lastMoved = -1;
        for (int trial = 0; trial < MAX_TRIALS && Math.nextUp(times[0]) < times[1]; trial++) {
            double share = gaps[0] / (gaps[0] - gaps[1]);
            share = slowTrials < TRIALS_PER_HALVING && share >= 0 && share <= 1 ? share : 0.5;
            double time = Math.max(
                    Math.nextUp(times[0]), Math.min(Math.nextDown(times[1]), times[0] + share * (times[1] - times[0])));
            double[] there = values.apply(time);
            int moved = hasChanged.test(there) ? 1 : 0;
            double value = gap < 0 ? 0 : there[gap];
            if (moved == lastMoved) {
                // Shrinking the value at the end that has stayed makes the next trial land on its side.
                double factor = 1 - value / gaps[moved];
                gaps[1 - moved] *= factor > 0 ? factor : 0.5;
            }
            times[moved] = time;
            gaps[moved] = value;
            lastMoved = moved;
            slowTrials = times[1] - times[0] > widthToHalve / 2 ? slowTrials + 1 : 0;
            widthToHalve = slowTrials == 0 ? times[1] - times[0] : widthToHalve;
        }
        return times;
    }
}
