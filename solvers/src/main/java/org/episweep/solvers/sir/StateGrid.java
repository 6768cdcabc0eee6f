package org.episweep.solvers.sir;

import java.util.Arrays;

/** A probability for each state (S, I), in rows by I. Each row is 0 outside a window, and only windows are visited. */
final class StateGrid {
    private static final double CUTOFF = 1e-30;

    final int population;

    /** State (s, i) is at [i + 1][s + 1], so that every state has neighbours on all sides. */
    private final double[][] rows;

    /** By row, the first place in the window and the one after its last. An empty window has its ends swapped. */
    private final int[] from;

    private final int[] to;

    /** No later row has a window. */
    private int top;

    StateGrid(int population) {
        this.population = population;
        rows = new double[population + 3][];
        Arrays.setAll(rows, row -> new double[population + 5 - row]);
        from = new int[rows.length];
        to = new int[rows.length];
        Arrays.fill(from, Integer.MAX_VALUE);
    }

    double get(int susceptible, int infected) {
        return rows[infected + 1][susceptible + 1];
    }

    void set(int susceptible, int infected, double probability) {
        rows[infected + 1][susceptible + 1] = probability;
        widen(infected + 1, susceptible + 1, susceptible + 2);
    }

    void add(StateGrid other, double weight) {
        for (int row = 1; row <= other.top; row++) {
            double[] sums = rows[row];
            double[] terms = other.rows[row];
            for (int place = other.from[row], end = other.to[row]; place < end; place++) {
                sums[place] += weight * terms[place];
            }
            widen(row, other.from[row], other.to[row]);
        }
    }

    /** The most cases in any state that is left. */
    int mostInfected() {
        return top - 1;
    }

    /** The probability of at least so many cases. */
    double atLeast(int infected) {
        double sum = 0;
        for (int row = infected + 1; row <= top; row++) {
            for (int place = from[row]; place < to[row]; place++) {
                sum += rows[row][place];
            }
        }
        return sum;
    }

    /**
     * Becomes what {@code before} is after one step.
     *
     * @return the work done, in states updated
     */
    long step(StateGrid before, ChainStep step) {
        int last = Math.max(top, Math.min(population + 1, before.top + 1));
        long work = 0;
        top = 0;
        for (int row = 1; row <= last; row++) {
            // Nobody is infected in a population without cases.
            int first = row <= 2 ? before.from[row] : Math.min(before.from[row - 1] - 1, before.from[row]);
            int end = row <= 2 ? before.to[row] + 1 : Math.max(before.to[row - 1] - 1, before.to[row] + 1);
            first = Math.max(1, Math.min(first, before.from[row + 1]));
            end = Math.min(population + 3 - row, Math.max(end, before.to[row + 1] + 1));
            clearOutside(row, first, end);
            if (first < end) {
                step.fillRow(before.rows, row, first, end, rows[row]);
                keepLikely(row, first, end);
            }
            work += 16 + Math.max(0, end - first);
        }
        return work;
    }

    private void keepLikely(int row, int first, int end) {
        double[] values = rows[row];
        int start = first;
        int stop = end;
        while (start < stop && values[start] < CUTOFF) {
            values[start++] = 0;
        }
        while (start < stop && values[stop - 1] < CUTOFF) {
            values[--stop] = 0;
        }
        widen(row, start, stop);
    }

    /** Forgets the row's window, and zeroes the part of it that is not about to be overwritten. */
    private void clearOutside(int row, int first, int end) {
        for (int place = from[row]; place < Math.min(first, to[row]); place++) {
            rows[row][place] = 0;
        }
        for (int place = Math.max(end, from[row]); place < to[row]; place++) {
            rows[row][place] = 0;
        }
        from[row] = Integer.MAX_VALUE;
        to[row] = 0;
    }

    private void widen(int row, int first, int end) {
        if (first < end) {
            from[row] = Math.min(from[row], first);
            to[row] = Math.max(to[row], end);
            top = Math.max(top, row);
        }
    }
}
