package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;

/**
 * Takes one step of the linear matrix equation W' = A(t) W, for a square W stored row after row. An instance is not
 * thread-safe.
 */
abstract class LinearStepper {
    final Sparsity sparsity;
    final int size;

    LinearStepper(Sparsity sparsity) {
        this.sparsity = sparsity;
        size = sparsity.size();
    }

    /**
     * Replaces W with its value after a step of width h.
     *
     * @param entries for each of the method's nodes, the entries of A at that time
     * @return the logarithm of a scalar factor that was left out of W, or NaN if the step broke down
     */
    abstract double step(double h, double[][] entries, double[] w);

    /** Steps by the explicit {@link DormandPrince} tableau, of order 8. */
    static final class Explicit extends LinearStepper {
        private final double[][] slopes = new double[DormandPrinceTableau.STAGES][size * size];
        private final StageSum[] sums;
        private final Backend backend;
        private final double[] stage = new double[size * size];
        private final int[][] entriesByRow = sparsity.entriesByRow();

        Explicit(Sparsity sparsity, Backend backend) {
            super(sparsity);
            this.backend = backend;
            sums = StageSum.of(DormandPrinceTableau.STEP_ROWS, slopes, backend);
        }

        @Override
        double step(double h, double[][] entries, double[] w) {
            TieredStepLoops.countStep(backend, w.length);
            multiply(entries[0], w, slopes[0]);
            for (int k = 1; k < DormandPrinceTableau.STAGES; k++) {
                sums[k].add(w, h, stage);
                multiply(entries[k], stage, slopes[k]);
            }
            sums[DormandPrinceTableau.STAGES].add(w, h, w);
            return 0;
        }

        /**
         * Puts A W in {@code out}, given the entries of A. It takes four columns of W at a time, so that the sums stay
         * in registers.
         */
        private void multiply(double[] values, double[] w, double[] out) {
            for (int row = 0; row < size; row++) {
                int[] entries = entriesByRow[row];
                int j = 0;
                for (; j + 4 <= size; j += 4) {
                    double a = 0;
                    double b = 0;
                    double c = 0;
                    double d = 0;
                    for (int entry : entries) {
                        int from = sparsity.column(entry) * size + j;
                        a += values[entry] * w[from];
                        b += values[entry] * w[from + 1];
                        c += values[entry] * w[from + 2];
                        d += values[entry] * w[from + 3];
                    }
                    out[row * size + j] = a;
                    out[row * size + j + 1] = b;
                    out[row * size + j + 2] = c;
                    out[row * size + j + 3] = d;
                }
                for (; j < size; j++) {
                    double sum = 0;
                    for (int entry : entries) {
                        sum += values[entry] * w[sparsity.column(entry) * size + j];
                    }
                    out[row * size + j] = sum;
                }
            }
        }
    }

    /**
     * Steps by collocation with the implicit {@link RadauTableau}, of order 9. If A is cooperative (it has no negative
     * entry off its diagonal), its dominant growth rate is factored out first. The remainder changes only as fast as A
     * does, so steps can be long even while infection grows by many powers of ten.
     */
    static final class Implicit extends LinearStepper {
        private static final int STAGES = RadauTableau.STAGES;

        private final boolean cooperative;
        private final DenseLu matrix = new DenseLu(STAGES * size);
        private final double[][] stages = new double[STAGES * size][size];

        Implicit(Sparsity sparsity, boolean cooperative) {
            super(sparsity);
            this.cooperative = cooperative;
        }

        @Override
        double step(double h, double[][] entries, double[] w) {
            double growth = cooperative ? h * Spectrum.roughAbscissa(sparsity.dense(entries[STAGES / 2]), size) : 0;
            for (int k = 0; k < STAGES; k++) {
                double total = Arrays.stream(RadauTableau.INVERSE_A[k]).reduce(0, Double::sum);
                for (int i = 0; i < size; i++) {
                    double[] row = matrix.row(i * STAGES + k);
                    Arrays.fill(row, 0);
                    System.arraycopy(RadauTableau.INVERSE_A[k], 0, row, i * STAGES, STAGES);
                    row[i * STAGES + k] += growth;
                    for (int j = 0; j < size; j++) {
                        stages[i * STAGES + k][j] = total * w[i * size + j];
                    }
                }
                for (int entry = 0; entry < sparsity.entries(); entry++) {
                    matrix.row(sparsity.row(entry) * STAGES + k)[sparsity.column(entry) * STAGES + k] -=
                            h * entries[k][entry];
                }
            }
            if (!matrix.factor()) {
                return Double.NaN;
            }
            matrix.solve(stages);
            for (int i = 0; i < size; i++) {
                System.arraycopy(stages[i * STAGES + STAGES - 1], 0, w, i * size, size);
            }
            return growth;
        }
    }
}
