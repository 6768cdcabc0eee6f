package org.episweep.solvers.numerics.ode;

import java.util.stream.IntStream;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/** A weighted sum of the slopes at the stages of a Runge-Kutta step, bound to the arrays that hold those slopes. */
final class StageSum {
    /** A row of a Butcher tableau, stored as its nonzero weights and the stages that they belong to. */
    static final class Row {
        final double[] weights;
        final int[] stages;

        Row(double[] row) {
            stages = IntStream.range(0, row.length).filter(i -> row[i] != 0).toArray();
            weights = IntStream.of(stages).mapToDouble(i -> row[i]).toArray();
        }
    }

    final double[][] slopes;
    private final double[] weights;

    private final Backend backend;

    private StageSum(Row row, double[][] all, Backend backend) {
        this.backend = backend;
        weights = row.weights;
        slopes = new double[weights.length][];
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] = all[row.stages[k]];
        }
    }

    /** Binds each row to the arrays that will hold the slopes of the stages. */
    static StageSum[] of(Row[] rows, double[][] slopes, Backend backend) {
        StageSum[] sums = new StageSum[rows.length];
        for (int i = 0; i < sums.length; i++) {
            sums[i] = new StageSum(rows[i], slopes, backend);
        }
        return sums;
    }

    /**
     * Puts {@code base} plus h times the weighted sum of the slopes in {@code out}, which may be the same array as the
     * base.
     */
    void add(double[] base, double h, double[] out) {
        add(base, h, out, out.length);
    }

    /**
     * Puts {@code base} plus h times the weighted sum of the slopes in the first {@code length} elements of
     * {@code out}.
     */
    void add(double[] base, double h, double[] out, int length) {
        TieredStepLoops.of(backend, length).addWeighted(base, h, weights, slopes, out, 0, length);
    }
}
