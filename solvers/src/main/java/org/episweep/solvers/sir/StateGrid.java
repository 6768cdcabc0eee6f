package org.episweep.solvers.sir;

import java.util.Arrays;

/**
 * A probability for each state (S, I), with a row for each I. Each row has a window outside which it is 0, and only the
 * windows are visited.
 */
final class StateGrid {
    /** The fixed cost of visiting a row, counted in updates of a state. */
    private static final int WORK_PER_ROW = 16;

    /** A probability below this at the edge of a window is dropped. */
    private static final double CUTOFF = 1e-30;

    final int population;

    /** State (s, i) is at [i + 1][s + 1], so that every state has neighbours on all sides. */
    private final double[][] rows;

    /** For each row, the first place in its window. An empty window starts after its end. */
    private final int[] windowStart;

    /** For each row, the place after the last in its window. */
    private final int[] windowEnd;

    /** The last row that has a window. */
    private int topRow;

    StateGrid(int population) {
        this.population = population;
        rows = new double[population + 3][];
        Arrays.setAll(rows, row -> new double[population + 5 - row]);
        windowStart = new int[rows.length];
        windowEnd = new int[rows.length];
        Arrays.fill(windowStart, Integer.MAX_VALUE);
    }

    double get(int susceptible, int infected) {
        return rows[infected + 1][susceptible + 1];
    }

    void set(int susceptible, int infected, double probability) {
        rows[infected + 1][susceptible + 1] = probability;
        widenWindow(infected + 1, susceptible + 1, susceptible + 2);
    }

    /** Adds another grid's probabilities, times a weight, to this one's. */
    void add(StateGrid other, double weight) {
        for (int row = 1; row <= other.topRow; row++) {
            double[] sums = rows[row];
            double[] terms = other.rows[row];
            for (int place = other.windowStart[row], end = other.windowEnd[row]; place < end; place++) {
                sums[place] += weight * terms[place];
            }
            widenWindow(row, other.windowStart[row], other.windowEnd[row]);
        }
    }

    /** Returns the largest number of cases that has any probability. */
    int mostInfected() {
        return topRow - 1;
    }

    /** Returns the probability of at least this many cases. */
    double atLeast(int infected) {
        double sum = 0;
        for (int row = infected + 1; row <= topRow; row++) {
            for (int place = windowStart[row]; place < windowEnd[row]; place++) {
                sum += rows[row][place];
            }
        }
        return sum;
    }

    /**
     * Overwrites this grid with the result of applying one step to {@code before}.
     *
     * @return the work done, in states updated
     */
    long step(StateGrid before, ChainStep step) {
        int last = Math.max(topRow, Math.min(population + 1, before.topRow + 1));
        long work = 0;
        topRow = 0;
        for (int row = 1; row <= last; row++) {
            // The new window covers whatever one event can reach. Rows 1 and 2, with no case and one case, get nothing
            // from the row before, since an infection needs a case.
            int first = row <= 2
                    ? before.windowStart[row]
                    : Math.min(before.windowStart[row - 1] - 1, before.windowStart[row]);
            int end = row <= 2
                    ? before.windowEnd[row] + 1
                    : Math.max(before.windowEnd[row - 1] - 1, before.windowEnd[row] + 1);
            first = Math.max(1, Math.min(first, before.windowStart[row + 1]));
            end = Math.min(population + 3 - row, Math.max(end, before.windowEnd[row + 1] + 1));
            clearOutside(row, first, end);
            if (first < end) {
                step.fillRow(before.rows, row, first, end, rows[row]);
                setWindowAboveCutoff(row, first, end);
            }
            work += WORK_PER_ROW + Math.max(0, end - first);
        }
        return work;
    }

    /** Makes this range a row's window, after dropping the values below the cutoff at both ends. */
    private void setWindowAboveCutoff(int row, int first, int end) {
        double[] values = rows[row];
        int start = first;
        int stop = end;
        while (start < stop && values[start] < CUTOFF) {
            values[start++] = 0;
        }
        while (start < stop && values[stop - 1] < CUTOFF) {
            values[--stop] = 0;
        }
        widenWindow(row, start, stop);
    }

    /** Empties a row's window, and zeroes the part of it outside the range that is about to be overwritten. */
    private void clearOutside(int row, int first, int end) {
        for (int place = windowStart[row]; place < Math.min(first, windowEnd[row]); place++) {
            rows[row][place] = 0;
        }
        for (int place = Math.max(end, windowStart[row]); place < windowEnd[row]; place++) {
            rows[row][place] = 0;
        }
        windowStart[row] = Integer.MAX_VALUE;
        windowEnd[row] = 0;
    }

    /** Extends a row's window to cover the places from {@code first} up to {@code end}. */
    private void widenWindow(int row, int first, int end) {
        if (first < end) {
            windowStart[row] = Math.min(windowStart[row], first);
            windowEnd[row] = Math.max(windowEnd[row], end);
            topRow = Math.max(topRow, row);
        }
    }
}
