package org.episweep.solvers.formula.bounds;

import java.util.Arrays;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.ode.Timeline;

/**
 * Halves a span of time until each piece is known to be smooth and gentle. Down to 1/2,048 of the span it follows every
 * doubt. Below that, where the doubts of interval arithmetic can be endless, it goes on only while it finds something.
 */
final class FeatureSearch {
    private static final double SURE_SHARE = 0x1p-11;
    private static final double FINEST_SHARE = 0x1p-24;
    private static final int PATIENCE = 100;
    private static final int MAX_PIECES = 1_000_000;

    private final Smoothness smoothness;
    private final double from;
    private final double to;
    private final double margin;
    private double[] knots = new double[8];
    private int count;
    private int patience;

    FeatureSearch(Smoothness smoothness, Timeline whole) {
        this.smoothness = smoothness;
        from = whole.start(0);
        to = whole.end(0);
        margin = whole.margin();
    }

    Timeline timeline() {
        knots[count++] = from;
        if (to - from > 2 * margin && smoothness.over(from + margin, to - margin) != 0) {
            findBreaks(from + margin, to - margin);
            double[] breaks = Arrays.copyOf(knots, count + 1);
            breaks[count] = to;
            count = 1;
            for (int i = 1; i < breaks.length; i++) {
                splitSharp(breaks[i - 1] + margin, breaks[i] - margin);
                add(breaks[i]);
            }
        }
        double[] all = Arrays.copyOf(knots, count + 1);
        all[count] = to;
        return new Timeline(all);
    }

    private void findBreaks(double start, double end) {
        if ((smoothness.over(start, end) & Smoothness.BREAKS) == 0) {
            return;
        }
        if (maySplit(start, end)) {
            double middle = start + (end - start) / 2;
            findBreaks(start, middle);
            findBreaks(middle, end);
        } else {
            locate(start, smoothness.branchesAt(start), end, smoothness.branchesAt(end));
        }
    }

    private void locate(double start, long before, double end, long after) {
        if (before == after) {
            return;
        }
        if (end - start <= margin / 4) {
            patience = PATIENCE;
            add(end);
            return;
        }
        double middle = start + (end - start) / 2;
        long between = smoothness.branchesAt(middle);
        locate(start, before, middle, between);
        locate(middle, between, end, after);
    }

    private void splitSharp(double start, double end) {
        if ((smoothness.over(start, end) & Smoothness.SHARP) == 0) {
            patience = PATIENCE;
        } else if (maySplit(start, end)) {
            double middle = start + (end - start) / 2;
            splitSharp(start, middle);
            add(middle);
            splitSharp(middle, end);
        }
    }

    private boolean maySplit(double start, double end) {
        Cancellation.check();
        if (end - start <= Math.max(FINEST_SHARE * (to - from), 8 * margin)) {
            return false;
        }
        patience = end - start > SURE_SHARE * (to - from) ? PATIENCE : patience - 1;
        return patience > 0;
    }

    private void add(double knot) {
        if (knot - knots[count - 1] <= margin / 2 || to - knot <= margin / 2) {
            return;
        }
        if (count == MAX_PIECES) {
            throw new SolveFailedException("the rates jump or turn more than " + Words.count(MAX_PIECES)
                    + " times between the times " + Words.number(from) + " and " + Words.number(to));
        }
        knots = count == knots.length ? Arrays.copyOf(knots, 2 * count) : knots;
        knots[count++] = knot;
    }
}
