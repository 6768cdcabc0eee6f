package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.episweep.solvers.compartment.file.Declarations.Summary;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/**
 * The running values of the summaries that need a whole run: peaks and their times, lowest values, integrals and the
 * spells of tests. Each element of a summary by groups has its own entry. NaN stands for a result that does not exist.
 */
final class RunningSummaries {
    /** The most times that an interval is halved for an integral. */
    private static final int MAX_HALVINGS = 12;
    /** The relative difference between two quadrature rules at which an integral is accepted. */
    private static final double TOLERANCE = 1e-8;

    private final Summary.Kind[] kinds;
    /** Where each entry's result goes in the state vector. */
    private final int[] resultIndices;

    private final RunningPeak[] peaks;
    private final Spells[] spells;

    /** Each integral so far. */
    private final double[] values;
    /** The indices of the entries that are integrals. */
    private final int[] integrals;

    RunningSummaries(List<Summary> followed) {
        int size = 0;
        for (Summary summary : followed) {
            size += summary.result().axes().size();
        }
        kinds = new Summary.Kind[size];
        resultIndices = new int[size];
        peaks = new RunningPeak[size];
        spells = new Spells[size];
        values = new double[size];
        int[] found = new int[size];
        int count = 0;
        int i = 0;
        for (Summary summary : followed) {
            for (int index = summary.result().first(); index < summary.result().end(); index++, i++) {
                kinds[i] = summary.kind();
                resultIndices[i] = index;
                peaks[i] = new RunningPeak();
                spells[i] = new Spells();
                if (kinds[i] == Summary.Kind.INTEGRAL) {
                    found[count++] = i;
                }
            }
        }
        integrals = Arrays.copyOf(found, count);
    }

    /** Makes an independent copy. */
    RunningSummaries(RunningSummaries original) {
        kinds = original.kinds;
        resultIndices = original.resultIndices;
        integrals = original.integrals;
        peaks = new RunningPeak[kinds.length];
        Arrays.setAll(peaks, i -> new RunningPeak());
        spells = new Spells[kinds.length];
        Arrays.setAll(spells, i -> new Spells());
        values = new double[kinds.length];
        copyFrom(original);
    }

    void copyFrom(RunningSummaries other) {
        System.arraycopy(other.values, 0, values, 0, values.length);
        for (int i = 0; i < peaks.length; i++) {
            peaks[i].copyFrom(other.peaks[i]);
            spells[i].copyFrom(other.spells[i]);
        }
    }

    int size() {
        return kinds.length;
    }

    /** Updates the summaries with arguments that stay constant from a time for some length, which may be 0. */
    void accumulateConstant(double time, double length, double[] arguments) {
        for (int i = 0; i < kinds.length; i++) {
            switch (kinds[i]) {
                case INTEGRAL -> values[i] += length > 0 ? length * arguments[i] : 0;
                case FIRST_TIME, LAST_TIME, EPISODES -> spells[i].note(time, Math.abs(arguments[i]) > 0);
                default -> peaks[i].note(time, sign(i) * arguments[i]);
            }
        }
    }

    /**
     * Updates peaks, integrals and spells over an interval that has no discontinuity.
     *
     * @param at gives the summaries' arguments at a time
     */
    void accumulateSmooth(double from, double to, IntervalScan scan, DoubleFunction<double[]> at) {
        accumulateConstant(from, 0, scan.atStart());
        for (int i = 0; i < kinds.length; i++) {
            int index = i;
            if (isExtreme(i)) {
                scan.forEachMaximum(
                        i,
                        sign(i),
                        peaks[i].value(),
                        time -> peaks[index].note(time, sign(index) * at.apply(time)[index]));
            }
        }
        endInterval(from, to, scan.atEnd(), at);
    }

    /** Does what {@link #accumulateSmooth} does, for a step in which {@link #mayPeak} has ruled out a new peak between the ends. */
    void accumulateWithoutPeaks(double from, double to, StepEnds ends, DoubleFunction<double[]> at) {
        accumulateConstant(from, 0, ends.atStart());
        endInterval(from, to, ends.atEnd(), at);
    }

    /** Whether any peak or lowest value may set a record between the ends of a step. */
    boolean mayPeak(StepEnds ends) {
        for (int i = 0; i < kinds.length; i++) {
            if (isExtreme(i) && ends.mayPeak(i, sign(i), peaks[i].value())) {
                return true;
            }
        }
        return false;
    }

    /** The least {@link RunningPeak#lastChange} of the curves whose peaks are timed. */
    double leastChange() {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < kinds.length; i++) {
            least = kinds[i] == Summary.Kind.PEAK_TIME ? Math.min(least, peaks[i].lastChange()) : least;
        }
        return least;
    }

    /** Notes the arguments at the end of a smooth interval, and adds the interval to each integral. */
    private void endInterval(double from, double to, double[] atEnd, DoubleFunction<double[]> at) {
        for (int i = 0; i < kinds.length; i++) {
            if (isExtreme(i)) {
                peaks[i].noteEnd(to, sign(i) * atEnd[i], to - from);
            }
        }
        if (integrals.length > 0) {
            integrate(from, to, at, MAX_HALVINGS);
        }
    }

    /** Whether an entry is a peak, the time of a peak or a lowest value. */
    private boolean isExtreme(int index) {
        return kinds[index] != Summary.Kind.INTEGRAL && !kinds[index].readsTest();
    }

    /** Writes each summary's result in the state vector. If the run is a cycle, its end joins its start. */
    void writeResults(double[] state, boolean cycle) {
        for (int i = 0; i < kinds.length; i++) {
            state[resultIndices[i]] = switch (kinds[i]) {
                case INTEGRAL -> values[i];
                case FIRST_TIME -> spells[i].first();
                case LAST_TIME -> spells[i].last();
                case EPISODES -> spells[i].count(cycle);
                case PEAK_TIME -> peaks[i].time();
                default -> sign(i) * peaks[i].value() + 0.0;
            };
        }
    }

    /** Returns -1 for a lowest value, which is kept as the peak of its negative, and otherwise 1. */
    private double sign(int index) {
        return kinds[index] == Summary.Kind.LOWEST ? -1 : 1;
    }

    /**
     * Adds an interval to each integral, halving it until the 5-point and 8-point Gauss rules agree. A window of
     * {@code new} has a kink one span after its flow had one, and only the disagreement of the rules reveals it.
     */
    private void integrate(double from, double to, DoubleFunction<double[]> at, int halvingsLeft) {
        double[] rough = quadrature(GaussRule.FIVE, from, to, at);
        double[] fine = quadrature(GaussRule.EIGHT, from, to, at);
        if (halvingsLeft > 0
                && Arrays.stream(integrals)
                        .anyMatch(i ->
                                Math.abs(fine[i] - rough[i]) > TOLERANCE * (Math.abs(fine[i]) + Math.abs(values[i])))) {
            integrate(from, from + (to - from) / 2, at, halvingsLeft - 1);
            integrate(from + (to - from) / 2, to, at, halvingsLeft - 1);
        } else {
            Arrays.stream(integrals).forEach(i -> values[i] += fine[i]);
        }
    }

    /** Estimates each integral over an interval by one Gauss rule. */
    private double[] quadrature(GaussRule rule, double from, double to, DoubleFunction<double[]> at) {
        double[] sums = new double[kinds.length];
        rule.over(from, to, (time, weight) -> {
            double[] arguments = at.apply(time);
            for (int i : integrals) {
                sums[i] += weight * arguments[i];
            }
        });
        return sums;
    }
}
