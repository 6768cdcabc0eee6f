package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/** Samples some formulas over one interval of a run, to find the times within it at which they jump, bend or peak. */
final class IntervalScan {
    /** Where the samples lie, as shares of the interval. Two are just inside the ends, to show the slope there. */
    private static final double[] SAMPLE_POSITIONS = {0, 1e-5, 0.25, 0.5, 0.75, 1 - 1e-5, 1};

    /** The most bisections in the search for a discontinuity. */
    private static final int MAX_HALVINGS = 80;
    /** The most evaluations in the search for one maximum. */
    private static final int MAX_TRIALS = 200;

    /** The accuracy of a maximum's time, as a share of the bracket around it. */
    private static final double PEAK_TIME_TOLERANCE = 1e-10;

    private final DoubleFunction<double[]> values;
    private final double[] times = new double[SAMPLE_POSITIONS.length];
    private final double[][] samples = new double[SAMPLE_POSITIONS.length][];

    IntervalScan(DoubleFunction<double[]> values, double from, double to) {
        this.values = values;
        Arrays.setAll(times, k -> k == SAMPLE_POSITIONS.length - 1 ? to : from + SAMPLE_POSITIONS[k] * (to - from));
        Arrays.setAll(samples, k -> values.apply(times[k]));
    }

    double[] atStart() {
        return samples[0];
    }

    double[] atEnd() {
        return samples[samples.length - 1];
    }

    /**
     * Gives the action the time of each local maximum, inside the interval, of {@code sign} times one value. A maximum
     * is skipped if the samples around it show that it cannot reach {@code level}.
     */
    void forEachMaximum(int index, double sign, double level, DoubleConsumer action) {
        for (int k = 1; k < samples.length - 1; k++) {
            double height = sign * samples[k][index];
            double before = sign * samples[k - 1][index];
            double after = sign * samples[k + 1][index];
            // A concave curve stays below each chord's extension over the neighbouring gap. This allows twice that
            // rise.
            double gaps =
                    (SAMPLE_POSITIONS[k + 1] - SAMPLE_POSITIONS[k]) / (SAMPLE_POSITIONS[k] - SAMPLE_POSITIONS[k - 1]);
            double highest = height + 2 * Math.max((height - before) * gaps, (height - after) / gaps);
            if (height > before && height >= after && !(highest < level) && Double.isFinite(height)) {
                action.accept(timeOfMaximum(index, sign, k));
            }
        }
    }

    /**
     * Finds the first discontinuity by bisection, and returns the times just before and just after it, if there is one.
     *
     * @param firstGap the index of the first value that marks a discontinuity by changing its sign, as a - b does for a
     *     > b
     * @param firstStretch the index from which the values mark one by changing at all, as floor(x) does
     */
    Optional<double[]> firstDiscontinuity(int firstGap, int firstStretch) {
        NavigableMap<Double, double[]> seen = new TreeMap<>();
        for (int k = 1; k < times.length; k++) {
            seen.put(times[k], samples[k]);
        }
        // A gap may change its sign and change back between two samples, so look at its extremes too.
        for (int gap = firstGap; gap < firstStretch; gap++) {
            forEachMaximum(gap, -Math.signum(atStart()[gap]), 0, time -> seen.put(time, values.apply(time)));
        }
        double before = times[0];
        for (Map.Entry<Double, double[]> sample : seen.entrySet()) {
            if (hasChangedBranch(sample.getValue(), firstGap, firstStretch)) {
                double after = sample.getKey();
                for (int halving = 0; halving < MAX_HALVINGS && Math.nextUp(before) < after; halving++) {
                    double middle = before + (after - before) / 2;
                    if (hasChangedBranch(values.apply(middle), firstGap, firstStretch)) {
                        after = middle;
                    } else {
                        before = middle;
                    }
                }
                return Optional.of(new double[] {before, after});
            }
            before = sample.getKey();
        }
        return Optional.empty();
    }

    /** Whether, since the start of the interval, any gap has changed its sign or any stretch its number. */
    private boolean hasChangedBranch(double[] other, int firstGap, int firstStretch) {
        double[] start = atStart();
        for (int i = firstGap; i < start.length; i++) {
            if (Double.compare(
                            i < firstStretch ? Math.signum(start[i]) + 0.0 : start[i] + 0.0,
                            i < firstStretch ? Math.signum(other[i]) + 0.0 : other[i] + 0.0)
                    != 0) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns the time of the maximum of {@code sign} times a value next to one sample, by the method of Brent (1973).
     */
    private double timeOfMaximum(int index, double sign, int near) {
        double from = times[near - 1];
        double width = times[near + 1] - from;
        return from
                + width
                        * new BrentOptimizer(PEAK_TIME_TOLERANCE, PEAK_TIME_TOLERANCE)
                                .optimize(
                                        new MaxEval(MAX_TRIALS),
                                        GoalType.MAXIMIZE,
                                        new SearchInterval(0, 1, 0.5),
                                        new UnivariateObjectiveFunction(
                                                share -> sign * values.apply(from + share * width)[index]))
                                .getPoint();
    }
}
