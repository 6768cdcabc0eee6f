package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * Dormand and Prince's explicit method of order 8. The tableau is Hipparchus's. The stepping is here because we measure
 * errors against each amount's own size, restart many times a period, and change method when the equations are stiff.
 */
final class DormandPrince extends Stepper {
    static final int STAGES = 12;
    static final double[] NODES = new double[STAGES];
    static final double[] WEIGHTS;

    /** The sum that each stage starts from, with the step's result last. */
    static final Sum[] SUMS = new Sum[STAGES + 1];

    /**
     * The estimates of orders 5 and 3 that DOP853 combines (Hairer, Norsett and Wanner, Solving Ordinary Differential
     * Equations I, section II.10). Hipparchus keeps its copy of them private.
     */
    private static final Sum FIFTH = new Sum(new double[] {
        116092271.0 / 8848465920.0,
        0,
        0,
        0,
        0,
        -1871647.0 / 1527680.0,
        -69799717.0 / 140793660.0,
        1230164450203.0 / 739113984000.0,
        -1980813971228885.0 / 5654156025964544.0,
        464500805.0 / 1389975552.0,
        1606764981773.0 / 19613062656000.0,
        -137909.0 / 6168960.0
    });

    private static final Sum THIRD;

    static {
        DormandPrince853Integrator tableau = new DormandPrince853Integrator(1, 1, 1, 1);
        System.arraycopy(tableau.getC(), 0, NODES, 1, STAGES - 1);
        WEIGHTS = Arrays.copyOf(tableau.getB(), STAGES);
        double[][] rows = tableau.getA();
        Arrays.setAll(SUMS, stage -> new Sum(stage == 0 ? new double[0] : stage < STAGES ? rows[stage - 1] : WEIGHTS));
        double[] third = WEIGHTS.clone();
        third[0] -= 31.0 / 127;
        third[8] -= 12675.0 / 17272;
        third[11] -= 3.0 / 136;
        THIRD = new Sum(third);
    }

    /** A weighted sum of stages, taken four at a time so that the loops over short vectors are few. */
    static final class Sum {
        private final int[] stages;
        private final double[] weights;

        Sum(double[] row) {
            int[] used = IntStream.range(0, row.length).filter(i -> row[i] != 0).toArray();
            stages = Arrays.copyOf(used, Math.max(4, (used.length + 3) / 4 * 4));
            weights = new double[stages.length];
            Arrays.setAll(weights, i -> i < used.length ? row[used[i]] : 0);
        }

        /** Puts base + h times the sum in {@code out}. */
        void add(double[] base, double h, double[][] slopes, double[] out) {
            double[] from = base;
            for (int k = 0; k < stages.length; k += 4) {
                double[] p = slopes[stages[k]];
                double[] q = slopes[stages[k + 1]];
                double[] r = slopes[stages[k + 2]];
                double[] s = slopes[stages[k + 3]];
                double a = h * weights[k];
                double b = h * weights[k + 1];
                double c = h * weights[k + 2];
                double d = h * weights[k + 3];
                for (int i = 0; i < out.length; i++) {
                    out[i] = from[i] + ((a * p[i] + b * q[i]) + (c * r[i] + d * s[i]));
                }
                from = out;
            }
        }
    }

    private final double[][] slopes = new double[STAGES][size];
    private final double[] zero = new double[size];
    private final double[] scratch = new double[size];
    private final double[] measures = new double[size];

    DormandPrince(OdeSystem system, double tolerance) {
        super(system, tolerance);
    }

    @Override
    double step(double[] slope) {
        System.arraycopy(slope, 0, slopes[0], 0, size);
        advance(width, end);
        FIFTH.add(zero, width, slopes, error);
        THIRD.add(zero, width, slopes, scratch);
        measures(end, measures);
        double fifth = 0;
        double third = 0;
        for (int i = 0; i < size; i++) {
            fifth = Math.max(fifth, Math.abs(error[i]) / measures[i]);
            third = Math.max(third, Math.abs(scratch[i]) / measures[i]);
        }
        double ratio = third / fifth;
        return fifth == 0 ? 0 : fifth / Math.sqrt(1 + 0.01 * ratio * ratio) / tolerance;
    }

    /** A shorter step from the same start, which is as accurate as the step itself. */
    @Override
    void stateAt(double t, double[] out) {
        advance(t - time, out);
    }

    @Override
    double stepFactor(double errorRatio) {
        return Math.max(0.2, Math.min(6, 0.85 / Math.sqrt(Math.sqrt(Math.sqrt(errorRatio)))));
    }

    /** Adds the increment in one go, since rounding each part of it against a large amount would drift. */
    private void advance(double h, double[] out) {
        for (int stage = 1; stage < STAGES; stage++) {
            SUMS[stage].add(start, h, slopes, scratch);
            system.slope(inside(time + NODES[stage] * h), scratch, slopes[stage]);
        }
        SUMS[STAGES].add(zero, h, slopes, out);
        for (int i = 0; i < size; i++) {
            out[i] += start[i];
        }
    }
}
