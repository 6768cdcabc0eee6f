package org.episweep.solvers.numerics.ode;

import java.util.stream.IntStream;

/** A weighted sum of the slopes at a step's stages. */
final class StageSum {
    /** A row of a tableau, without its zeros. */
    static final class Row {
        final double[] weights;
        private final int[] stages;

        Row(double[] row) {
            stages = IntStream.range(0, row.length).filter(i -> row[i] != 0).toArray();
            weights = IntStream.of(stages).mapToDouble(i -> row[i]).toArray();
        }
    }

    final double[][] slopes;
    private final double[] weights;

    private StageSum(Row row, double[][] all) {
        weights = row.weights;
        slopes = new double[weights.length][];
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] = all[row.stages[k]];
        }
    }

    /** Each row's sum over the arrays that will hold the slopes. */
    static StageSum[] of(Row[] rows, double[][] slopes) {
        StageSum[] sums = new StageSum[rows.length];
        for (int i = 0; i < sums.length; i++) {
            sums[i] = new StageSum(rows[i], slopes);
        }
        return sums;
    }

    /** Puts base + h times the sum in {@code out}. */
    void add(double[] base, double h, double[] out) {
        add(base, h, out, out.length);
    }

    /** The same for so many elements, from the first. */
    void add(double[] base, double h, double[] out, int length) {
        Lanes.of(length).addWeighted(base, h, weights, slopes, out, length);
    }
}
