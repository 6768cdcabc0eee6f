package org.episweep.solvers.compartment.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
    private static final double[] THROUGHOUT = {0, 1e-5, 0.25, 0.5, 0.75, 1 - 1e-5, 1};

    private static final double[] AT_THE_ENDS = {0, 1};
    /** The most evaluations in the search for one maximum. */
    private static final int MAX_TRIALS = 200;
    /** The accuracy of a maximum's time, as a share of the bracket around it. */
    private static final double PEAK_TIME_TOLERANCE = 1e-10;

    /** The formulas' values at one time. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Sample(double time, double[] values) {}

    private final DoubleFunction<double[]> values;
    private final double[] positions;
    private final Sample[] samples;

    private IntervalScan(DoubleFunction<double[]> values, double from, double to, double[] positions) {
        this.values = values;
        this.positions = positions;
        samples = new Sample[positions.length];
        for (int k = 0; k < samples.length; k++) {
            samples[k] = sample(k == samples.length - 1 ? to : from + positions[k] * (to - from));
        }
    }

    static IntervalScan throughout(DoubleFunction<double[]> values, double from, double to) {
        return new IntervalScan(values, from, to, THROUGHOUT);
    }

    /** A scan that finds no maxima, and finds a gap's change of sign only if the gap does not change back. */
    static IntervalScan atTheEnds(DoubleFunction<double[]> values, double from, double to) {
        return new IntervalScan(values, from, to, AT_THE_ENDS);
    }

    double[] atStart() {
        return samples[0].values();
    }

    double[] atEnd() {
        return samples[samples.length - 1].values();
    }

    /**
     * Gives the action the time of each local maximum, inside the interval, of {@code sign} times one value. A maximum
     * is skipped if the samples around it show that it cannot reach {@code level}.
     */
    void forEachMaximum(int index, double sign, double level, DoubleConsumer action) {
        for (int k = 1; k < samples.length - 1; k++) {
            double height = sign * samples[k].values()[index];
            double before = sign * samples[k - 1].values()[index];
            double after = sign * samples[k + 1].values()[index];
            if (height > before && height >= after && Double.isFinite(height)) {
                // A concave curve stays below each chord's extension over the neighbouring gap. This allows twice that
                // rise.
                double gaps = (positions[k + 1] - positions[k]) / (positions[k] - positions[k - 1]);
                if (!(height + 2 * Math.max((height - before) * gaps, (height - after) / gaps) < level)) {
                    action.accept(timeOfMaximum(index, sign, k));
                }
            }
        }
    }

    /**
     * Finds the first discontinuity, and returns the times just before and just after it, if there is one.
     *
     * @param firstGap the index of the first value that marks a discontinuity by changing its sign, as a - b does for a
     *     > b
     * @param firstStretch the index from which the values mark one by changing at all, as floor(x) does
     */
    Optional<double[]> firstDiscontinuity(int firstGap, int firstStretch) {
        List<Sample> seen = new ArrayList<>(Arrays.asList(samples));
        // A gap may change its sign and change back between two samples, so look at its extremes too.
        for (int gap = firstGap; gap < firstStretch; gap++) {
            forEachMaximum(gap, -Math.signum(atStart()[gap]), 0, time -> seen.add(sample(time)));
        }
        if (seen.size() > samples.length) {
            seen.sort(Comparator.comparingDouble(Sample::time));
        }
        for (int k = 1; k < seen.size(); k++) {
            int changed = firstChanged(seen.get(k).values(), firstGap, firstStretch);
            if (changed >= 0) {
                return Optional.of(CrossingSearch.between(
                        values,
                        other -> firstChanged(other, firstGap, firstStretch) >= 0,
                        changed < firstStretch ? changed : -1,
                        seen.get(k - 1),
                        seen.get(k)));
            }
        }
        return Optional.empty();
    }

    private Sample sample(double time) {
        return new Sample(time, values.apply(time));
    }

    /** The index of the first gap that has changed its sign since the start, or stretch its number, or else -1. */
    private int firstChanged(double[] other, int firstGap, int firstStretch) {
        double[] start = atStart();
        for (int i = firstGap; i < start.length; i++) {
            boolean same = start[i] == other[i]
                    || (i < firstStretch && ((start[i] > 0 && other[i] > 0) || (start[i] < 0 && other[i] < 0)))
                    || (Double.isNaN(start[i]) && Double.isNaN(other[i]));
            if (!same) {
                return i;
            }
        }
        return -1;
    }

    /**
     * Returns the time of the maximum of {@code sign} times a value next to one sample, by the method of Brent (1973).
     */
    private double timeOfMaximum(int index, double sign, int near) {
        double from = samples[near - 1].time();
        double width = samples[near + 1].time() - from;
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
