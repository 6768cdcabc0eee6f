package org.episweep.solvers.numerics.ode;

import static org.episweep.solvers.numerics.ode.RadauTableau.BASIS;
import static org.episweep.solvers.numerics.ode.RadauTableau.BLOCKS;
import static org.episweep.solvers.numerics.ode.RadauTableau.INVERSE_A;
import static org.episweep.solvers.numerics.ode.RadauTableau.INVERSE_BASIS;
import static org.episweep.solvers.numerics.ode.RadauTableau.NODES;
import static org.episweep.solvers.numerics.ode.RadauTableau.STAGES;
import static org.episweep.solvers.numerics.ode.RadauTableau.START_SLOPE_WEIGHTS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.hipparchus.util.FastMath;

/**
 * The implicit method for stiff equations. It solves the collocation equations of {@link RadauTableau} by simplified
 * Newton iteration with the exact Jacobian, after decoupling the stages (Hairer and Wanner 1996, Solving Ordinary
 * Differential Equations II). It is written by hand because Hipparchus has no implicit Runge-Kutta method.
 */
final class Radau extends RungeKutta {

    /** How many times the tolerance the error estimate may be, since it has order 5 but the step has order 9. */
    private static final double ESTIMATE_ALLOWANCE = 30;

    /** The share of the tolerance that is left to the error of Newton's iteration. */
    private static final double NEWTON_SHARE = 0.03;

    /** The smallest relative change that rounding lets Newton's iteration reach. */
    private static final double NEWTON_ROUNDING = 2e-14;

    /** Newton's iteration has stalled if a correction is at least this fraction of the previous one. */
    private static final double STALLED_RATIO = 0.7;

    private static final int MAX_ITERATIONS = 12;

    /**
     * One decoupled block of the Newton system. It covers one transformed stage for the tableau's real eigenvalue, or
     * two for a complex pair, starting at stage {@code first}.
     */
    private final class NewtonBlock {
        final int first;
        final int count;
        final DenseLu matrix;
        final double[] unknowns;

        NewtonBlock(int first) {
            this.first = first;
            count = first + 1 < STAGES && BLOCKS[first][first + 1] != 0 ? 2 : 1;
            matrix = new DenseLu(count * size);
            unknowns = new double[count * size];
        }
    }

    private final double newtonTolerance;
    private final List<NewtonBlock> blocks = new ArrayList<>();
    private final double[] jacobian = new double[system.sparsity().entries()];
    /** For each stage, the state at its node minus the state at the start of the step. */
    private final double[][] increments = new double[STAGES][size];

    private final double[][] residuals = new double[STAGES][size];
    private final double[][] corrections = new double[STAGES][size];
    /** The size of each component at the start of the step, by which the Newton system is scaled. */
    private final double[] unknownScales = new double[size];

    private final double[] errorScales = new double[size];
    private final double[] scratch = new double[size];

    Radau(OdeSystem system, double tolerance) {
        super(system, ESTIMATE_ALLOWANCE * tolerance);
        newtonTolerance = Math.max(NEWTON_SHARE * tolerance, NEWTON_ROUNDING);
        for (int first = 0; first < STAGES; first += blocks.get(blocks.size() - 1).count) {
            blocks.add(new NewtonBlock(first));
        }
    }

    @Override
    double step(double[] slope) {
        if (!factorNewtonMatrix() || !solveStages()) {
            return Double.POSITIVE_INFINITY;
        }
        // The error estimate is the collocation polynomial's defect at the start of the step. Solving with the real
        // block damps the components that decay within the step, which would otherwise count in full.
        NewtonBlock real =
                blocks.stream().filter(block -> block.count == 1).findFirst().orElseThrow();
        for (int i = 0; i < size; i++) {
            real.unknowns[i] = (width * slope[i] - stageSum(START_SLOPE_WEIGHTS, increments, i)) / unknownScales[i];
        }
        real.matrix.solve(real.unknowns);
        double worst = 0;
        for (int i = 0; i < size; i++) {
            error[i] = real.unknowns[i] * unknownScales[i];
            worst = Math.max(worst, Math.abs(error[i]) / errorScales[i]);
        }
        return worst / tolerance;
    }

    @Override
    void incrementWithin(double t, int from, int to, double[] out) {
        double[] weights = new double[STAGES];
        Arrays.setAll(weights, node -> RadauTableau.lagrange(node, (t - time) / width));
        for (int i = from; i < to; i++) {
            out[i] = stageSum(weights, increments, i);
        }
    }

    /**
     * Scales the step by the sixth root of the error, because the error estimate behaves like the sixth power of the
     * width.
     */
    @Override
    double stepFactor(double errorRatio) {
        return limitedStepFactor(FastMath.cbrt(Math.sqrt(errorRatio)));
    }

    /**
     * Builds and factors each block of the Newton matrix, and returns false if one is singular. Each unknown is scaled
     * by its size, because pivoting would otherwise mix the rounding error of large amounts into small ones.
     */
    private boolean factorNewtonMatrix() {
        Sparsity sparsity = system.sparsity();
        system.jacobian(clampTime(time + width / 2), start, jacobian);
        computeErrorScales(start, unknownScales);
        for (NewtonBlock block : blocks) {
            for (int a = 0; a < block.count; a++) {
                for (int i = 0; i < size; i++) {
                    double[] row = block.matrix.row(i * block.count + a);
                    Arrays.fill(row, 0);
                    System.arraycopy(BLOCKS[block.first + a], block.first, row, i * block.count, block.count);
                }
                for (int entry = 0; entry < jacobian.length; entry++) {
                    int i = sparsity.row(entry);
                    int j = sparsity.column(entry);
                    // The Jacobian only steers the iteration, so an entry that is not finite, as for sqrt(I) at 0, is
                    // left out.
                    double value = width * jacobian[entry] * unknownScales[j] / unknownScales[i];
                    block.matrix.row(i * block.count + a)[j * block.count + a] -= Double.isFinite(value) ? value : 0;
                }
            }
            if (!block.matrix.factor()) {
                return false;
            }
        }
        return true;
    }

    /**
     * Solves the collocation equations for the stage increments by Newton iteration, and returns whether it converged.
     */
    private boolean solveStages() {
        for (double[] increment : increments) {
            Arrays.fill(increment, 0);
        }
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double change = newtonIteration();
            if (change <= newtonTolerance) {
                return true;
            }
            if (iteration > 2 && !(change < STALLED_RATIO * previous)) {
                // The iteration has stalled, which is acceptable if the remaining change is well below the tolerance.
                return change <= 0.1 * tolerance;
            }
            previous = change;
        }
        return false;
    }

    /**
     * Takes one Newton iteration, updates the step's result, and returns the largest correction relative to its error
     * scale.
     */
    private double newtonIteration() {
        for (int stage = 0; stage < STAGES; stage++) {
            double[] residual = residuals[stage];
            for (int i = 0; i < size; i++) {
                scratch[i] = start[i] + increments[stage][i];
            }
            system.slope(clampTime(time + NODES[stage] * width), scratch, residual);
            for (int i = 0; i < size; i++) {
                residual[i] = (width * residual[i] - stageSum(INVERSE_A[stage], increments, i)) / unknownScales[i];
            }
        }
        for (NewtonBlock block : blocks) {
            for (int k = 0; k < block.unknowns.length; k++) {
                block.unknowns[k] = stageSum(INVERSE_BASIS[block.first + k % block.count], residuals, k / block.count);
            }
            block.matrix.solve(block.unknowns);
            for (int k = 0; k < block.unknowns.length; k++) {
                corrections[block.first + k % block.count][k / block.count] = block.unknowns[k];
            }
        }
        for (int i = 0; i < size; i++) {
            scratch[i] = 0;
            for (int stage = 0; stage < STAGES; stage++) {
                double change = stageSum(BASIS[stage], corrections, i) * unknownScales[i];
                increments[stage][i] += change;
                scratch[i] = Math.max(scratch[i], Math.abs(change));
            }
            increment[i] = increments[STAGES - 1][i];
            end[i] = start[i] + increment[i];
        }
        computeErrorScales(end, errorScales);
        double worst = 0;
        for (int i = 0; i < size; i++) {
            worst = Math.max(worst, scratch[i] / errorScales[i]);
        }
        return worst;
    }

    /** The weighted sum of component i over all the stages. */
    private static double stageSum(double[] weights, double[][] stages, int i) {
        double sum = 0;
        for (int stage = 0; stage < STAGES; stage++) {
            sum += weights[stage] * stages[stage][i];
        }
        return sum;
    }
}
