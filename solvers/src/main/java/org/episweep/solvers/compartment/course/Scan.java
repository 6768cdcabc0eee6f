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

/** Some formulas' values over one stretch of a run, and the times between its ends at which they jump, bend or peak. */
final class Scan {
    /** Two are just inside the ends, where they show whether a value is still rising. */
    private static final double[] SHARES = {0, 1e-5, 0.25, 0.5, 0.75, 1 - 1e-5, 1};

    private static final int MAX_HALVINGS = 80;
    private static final int MAX_TRIALS = 200;

    private final DoubleFunction<double[]> values;
    private final double[] times = new double[SHARES.length];
    private final double[][] samples = new double[SHARES.length][];

    Scan(DoubleFunction<double[]> values, double from, double to) {
        this.values = values;
        Arrays.setAll(times, k -> k == SHARES.length - 1 ? to : from + SHARES[k] * (to - from));
        Arrays.setAll(samples, k -> values.apply(times[k]));
    }

    double[] first() {
        return samples[0];
    }

    double[] last() {
        return samples[samples.length - 1];
    }

    /** Shows the action each time between the ends at which sign times a value has a crest that may pass a level. */
    void crests(int index, double sign, double level, DoubleConsumer action) {
        for (int k = 1; k < samples.length - 1; k++) {
            double height = sign * samples[k][index];
            double before = sign * samples[k - 1][index];
            double after = sign * samples[k + 1][index];
            if (height > before
                    && height >= after
                    && !(height + 2 * (height - Math.min(before, after)) < level)
                    && Double.isFinite(height)) {
                action.accept(crest(index, sign, k));
            }
        }
    }

    /** The last time before the first gap changes its sign or the first stretch its number, and the time after, if one does. */
    Optional<double[]> firstBreak(int firstGap, int firstStretch) {
        NavigableMap<Double, double[]> seen = new TreeMap<>();
        for (int k = 1; k < times.length; k++) {
            seen.put(times[k], samples[k]);
        }
        // A gap may close and open again between two samples.
        for (int gap = firstGap; gap < firstStretch; gap++) {
            crests(gap, -Math.signum(first()[gap]), 0, time -> seen.put(time, values.apply(time)));
        }
        double before = times[0];
        for (Map.Entry<Double, double[]> sample : seen.entrySet()) {
            if (differs(sample.getValue(), firstGap, firstStretch)) {
                double after = sample.getKey();
                for (int halving = 0; halving < MAX_HALVINGS && Math.nextUp(before) < after; halving++) {
                    double middle = before + (after - before) / 2;
                    if (differs(values.apply(middle), firstGap, firstStretch)) {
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

    private boolean differs(double[] other, int firstGap, int firstStretch) {
        double[] start = first();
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

    private double crest(int index, double sign, int near) {
        double from = times[near - 1];
        double width = times[near + 1] - from;
        return from
                + width
                        * new BrentOptimizer(1e-10, 1e-10)
                                .optimize(
                                        new MaxEval(MAX_TRIALS),
                                        GoalType.MAXIMIZE,
                                        new SearchInterval(0, 1, 0.5),
                                        new UnivariateObjectiveFunction(
                                                share -> sign * values.apply(from + share * width)[index]))
                                .getPoint();
    }
}
