package org.episweep.solvers.numerics.ode;

import static org.episweep.solvers.numerics.ode.RadauTableau.BASIS;
import static org.episweep.solvers.numerics.ode.RadauTableau.BLOCKS;
import static org.episweep.solvers.numerics.ode.RadauTableau.DUAL;
import static org.episweep.solvers.numerics.ode.RadauTableau.FIRST_SLOPE;
import static org.episweep.solvers.numerics.ode.RadauTableau.NODES;
import static org.episweep.solvers.numerics.ode.RadauTableau.SLOPES;
import static org.episweep.solvers.numerics.ode.RadauTableau.STAGES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.hipparchus.util.FastMath;

/** The implicit method for stiff equations: {@link RadauTableau}, solved by Newton's method on the exact Jacobian. */
final class Radau extends Stepper {
    private static final int MAX_ITERATIONS = 12;

    /** The stages from {@code first} on that one eigenvalue, or one complex pair, ties together. */
    private final class Mode {
        final int first;
        final int count;
        final DenseLu matrix;
        final double[] unknowns;

        Mode(int first) {
            this.first = first;
            count = first + 1 < STAGES && BLOCKS[first][first + 1] != 0 ? 2 : 1;
            matrix = new DenseLu(count * size);
            unknowns = new double[count * size];
        }
    }

    private final double newtonTolerance;
    private final List<Mode> modes = new ArrayList<>();
    private final double[] jacobian = new double[system.sparsity().entries()];
    private final double[][] increments = new double[STAGES][size];
    private final double[][] residuals = new double[STAGES][size];
    private final double[][] corrections = new double[STAGES][size];
    private final double[] scales = new double[size];
    private final double[] measures = new double[size];
    private final double[] scratch = new double[size];

    Radau(OdeSystem system, double tolerance) {
        // The estimate is of order 5, and the step of order 9.
        super(system, 30 * tolerance);
        newtonTolerance = Math.max(0.03 * tolerance, 2e-14);
        for (int first = 0; first < STAGES; first += modes.get(modes.size() - 1).count) {
            modes.add(new Mode(first));
        }
    }

    @Override
    double step(double[] slope) {
        if (!factor() || !collocate()) {
            return Double.POSITIVE_INFINITY;
        }
        // The polynomial's defect at the start, filtered so that what decays within the step does not count in full.
        Mode real = modes.stream().filter(mode -> mode.count == 1).findFirst().orElseThrow();
        for (int i = 0; i < size; i++) {
            real.unknowns[i] = (width * slope[i] - mix(FIRST_SLOPE, increments, i)) / scales[i];
        }
        real.matrix.solve(real.unknowns);
        double worst = 0;
        for (int i = 0; i < size; i++) {
            error[i] = real.unknowns[i] * scales[i];
            worst = Math.max(worst, Math.abs(error[i]) / measures[i]);
        }
        return worst / tolerance;
    }

    @Override
    void gainWithin(double t, double[] out) {
        double[] weights = new double[STAGES];
        Arrays.setAll(weights, node -> RadauTableau.cardinal(node, (t - time) / width));
        Arrays.setAll(out, i -> mix(weights, increments, i));
    }

    @Override
    double stepFactor(double errorRatio) {
        return Math.max(0.2, Math.min(6, 0.85 / FastMath.cbrt(Math.sqrt(errorRatio))));
    }

    /** Scales each unknown by its size, or pivoting would mix the rounding of large amounts into small ones. */
    private boolean factor() {
        Sparsity sparsity = system.sparsity();
        system.jacobian(inside(time + width / 2), start, jacobian);
        measures(start, scales);
        for (Mode mode : modes) {
            for (int a = 0; a < mode.count; a++) {
                for (int i = 0; i < size; i++) {
                    double[] row = mode.matrix.row(i * mode.count + a);
                    Arrays.fill(row, 0);
                    System.arraycopy(BLOCKS[mode.first + a], mode.first, row, i * mode.count, mode.count);
                }
                for (int entry = 0; entry < jacobian.length; entry++) {
                    int i = sparsity.row(entry);
                    int j = sparsity.column(entry);
                    // An entry that is not finite, as that of sqrt(I) at 0, only steers the iteration: leave it out.
                    double value = width * jacobian[entry] * scales[j] / scales[i];
                    mode.matrix.row(i * mode.count + a)[j * mode.count + a] -= Double.isFinite(value) ? value : 0;
                }
            }
            if (!mode.matrix.factor()) {
                return false;
            }
        }
        return true;
    }

    private boolean collocate() {
        for (double[] increment : increments) {
            Arrays.fill(increment, 0);
        }
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double change = iterate();
            if (change <= newtonTolerance) {
                return true;
            }
            if (iteration > 2 && !(change < 0.7 * previous)) {
                // It has stalled, which is no failure if only rounding is left.
                return change <= 0.1 * tolerance;
            }
            previous = change;
        }
        return false;
    }

    /** One Newton step, and its largest relative change. */
    private double iterate() {
        for (int stage = 0; stage < STAGES; stage++) {
            double[] residual = residuals[stage];
            for (int i = 0; i < size; i++) {
                scratch[i] = start[i] + increments[stage][i];
            }
            system.slope(inside(time + NODES[stage] * width), scratch, residual);
            for (int i = 0; i < size; i++) {
                residual[i] = (width * residual[i] - mix(SLOPES[stage], increments, i)) / scales[i];
            }
        }
        for (Mode mode : modes) {
            for (int k = 0; k < mode.unknowns.length; k++) {
                mode.unknowns[k] = mix(DUAL[mode.first + k % mode.count], residuals, k / mode.count);
            }
            mode.matrix.solve(mode.unknowns);
            for (int k = 0; k < mode.unknowns.length; k++) {
                corrections[mode.first + k % mode.count][k / mode.count] = mode.unknowns[k];
            }
        }
        for (int i = 0; i < size; i++) {
            scratch[i] = 0;
            for (int stage = 0; stage < STAGES; stage++) {
                double change = mix(BASIS[stage], corrections, i) * scales[i];
                increments[stage][i] += change;
                scratch[i] = Math.max(scratch[i], Math.abs(change));
            }
            gain[i] = increments[STAGES - 1][i];
            end[i] = start[i] + gain[i];
        }
        measures(end, measures);
        double worst = 0;
        for (int i = 0; i < size; i++) {
            worst = Math.max(worst, scratch[i] / measures[i]);
        }
        return worst;
    }

    private static double mix(double[] weights, double[][] stages, int i) {
        double sum = 0;
        for (int stage = 0; stage < STAGES; stage++) {
            sum += weights[stage] * stages[stage][i];
        }
        return sum;
    }
}
