package org.episweep.solvers.formula.bounds;

import java.util.Arrays;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.ode.Timeline;

/**
 * Finds the jumps, kinks and narrow pulses of a model's forcing, by bisecting a span of time until {@link Smoothness}
 * shows that each piece is smooth and varies gently.
 *
 * <p>Interval arithmetic overestimates, so it can keep reporting a feature that is not there. Pieces longer than
 * 1/2,048 of the span are therefore always split on such a report, but shorter ones only while the search keeps making
 * progress.
 */
final class FeatureSearch {
    /** A suspect piece that is longer than this fraction of the span is always split. */
    private static final double ALWAYS_SPLIT_FRACTION = 0x1p-11;
    /** No piece is split below this fraction of the span, except to locate a jump that is known to be in it. */
    private static final double MIN_PIECE_FRACTION = 0x1p-24;
    /**
     * How many short pieces may be split in a row without progress. More finds finer features, but wastes time on false
     * alarms.
     */
    private static final int MAX_FRUITLESS_SPLITS = 100;

    private static final int MAX_PIECES = 1_000_000;

    private final Smoothness smoothness;
    private final double from;
    private final double to;
    /** The rounding error allowed in the time of a jump. See {@link Timeline#margin}. */
    private final double margin;

    private double[] knots = new double[8];
    private int knotCount;
    private int splitsLeft;

    FeatureSearch(Smoothness smoothness, Timeline whole) {
        this.smoothness = smoothness;
        from = whole.start(0);
        to = whole.end(0);
        margin = whole.margin();
    }

    /**
     * Runs the search: first cuts the span at every jump and kink, and then cuts each piece further around sharp
     * changes.
     */
    Timeline timeline() {
        knots[knotCount++] = from;
        if (to - from > 2 * margin && smoothness.flagsOver(from + margin, to - margin) != 0) {
            findBreaks(from + margin, to - margin);
            double[] breaks = Arrays.copyOf(knots, knotCount + 1);
            breaks[knotCount] = to;
            knotCount = 1;
            for (int i = 1; i < breaks.length; i++) {
                splitSharp(breaks[i - 1] + margin, breaks[i] - margin);
                addKnot(breaks[i]);
            }
        }
        double[] all = Arrays.copyOf(knots, knotCount + 1);
        all[knotCount] = to;
        return new Timeline(all);
    }

    /** Adds a knot at each jump or kink between two times, in ascending order. */
    private void findBreaks(double start, double end) {
        if ((smoothness.flagsOver(start, end) & Smoothness.BREAKS) == 0) {
            return;
        }
        if (maySplit(start, end)) {
            double middle = start + (end - start) / 2;
            findBreaks(start, middle);
            findBreaks(middle, end);
        } else {
            locateBreaks(start, smoothness.branchesAt(start), end, smoothness.branchesAt(end));
        }
    }

    /**
     * Bisects to find the times at which some term changes branch, and adds a knot at each.
     *
     * @param before the value of {@link Smoothness#branchesAt} at the start
     * @param after the value of {@link Smoothness#branchesAt} at the end
     */
    private void locateBreaks(double start, long before, double end, long after) {
        if (before == after) {
            return;
        }
        if (end - start <= margin / 4) {
            splitsLeft = MAX_FRUITLESS_SPLITS;
            addKnot(end);
            return;
        }
        double middle = start + (end - start) / 2;
        long between = smoothness.branchesAt(middle);
        locateBreaks(start, before, middle, between);
        locateBreaks(middle, between, end, after);
    }

    /**
     * Adds knots between two times until no piece can hide a sharp change, or until {@link #maySplit} stops the search.
     */
    private void splitSharp(double start, double end) {
        if ((smoothness.flagsOver(start, end) & Smoothness.SHARP) == 0) {
            splitsLeft = MAX_FRUITLESS_SPLITS;
        } else if (maySplit(start, end)) {
            double middle = start + (end - start) / 2;
            splitSharp(start, middle);
            addKnot(middle);
            splitSharp(middle, end);
        }
    }

    /**
     * Whether a piece may be bisected again. Each short piece uses up one of the splits that are allowed without
     * progress.
     */
    private boolean maySplit(double start, double end) {
        Cancellation.check();
        if (end - start <= Math.max(MIN_PIECE_FRACTION * (to - from), 8 * margin)) {
            return false;
        }
        splitsLeft = end - start > ALWAYS_SPLIT_FRACTION * (to - from) ? MAX_FRUITLESS_SPLITS : splitsLeft - 1;
        return splitsLeft > 0;
    }

    /** Appends a knot, unless rounding cannot tell it from the previous knot or from the end of the span. */
    private void addKnot(double knot) {
        if (knot - knots[knotCount - 1] <= margin / 2 || to - knot <= margin / 2) {
            return;
        }
        if (knotCount == MAX_PIECES) {
            throw new SolveFailedException("the rates jump or turn more than " + Words.count(MAX_PIECES)
                    + " times between the times " + Words.number(from) + " and " + Words.number(to));
        }
        knots = knotCount == knots.length ? Arrays.copyOf(knots, 2 * knotCount) : knots;
        knots[knotCount++] = knot;
    }
}
