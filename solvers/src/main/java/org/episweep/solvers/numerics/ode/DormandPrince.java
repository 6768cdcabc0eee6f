package org.episweep.solvers.numerics.ode;

import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.DENSE_SLOPES;
import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.DENSE_STAGES;
import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.NODES;
import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.STAGES;

import java.util.Arrays;
import org.episweep.solvers.numerics.ode.loops.StepArrays;
import org.episweep.solvers.numerics.ode.loops.StepLoops;
import org.episweep.solvers.numerics.ode.loops.TieredStepLoops;
import org.jspecify.annotations.Nullable;

/**
 * The explicit Runge-Kutta method DOP853 of Dormand and Prince, of order 8, with its dense output of order 7.
 *
 * <p>The stepping is written by hand because we measure each error against that amount's own size, restart many times in
 * a period, and change method when the equations become stiff.
 */
final class DormandPrince extends RungeKutta {
    /**
     * The error of the dense output, as a share of its highest coefficient. Over 80,000 steps of random SEIR models the
     * share was 1.3e-3 in the median and never above 9e-3, while the same error was up to 40,000 times DOP853's own estimate.
     */
    private static final double ERROR_PER_HIGHEST_COEFFICIENT = 2e-3;

    /** A step across a kink gets a tolerance this many times tighter, since the estimate of its error assumes smoothness. */
    private static final double KINK_FACTOR = 1000;

    private final double[][] slopes = new double[DENSE_STAGES][size];
    private final double[][] denseSlopes = new double[DENSE_SLOPES.length][];
    private final double[] denseWeights = new double[DENSE_SLOPES.length];
    private final StepArrays stepArrays;
    private final double[] zero = new double[size];
    private final double[] stageState = new double[size];
    private final double[] thirdOrderError = new double[size];
    private final double[] errorScales = new double[size];

    /** The value of {@link OdeSystem#read}. The inner stages compute only this many components of the state. */
    private final int componentsRead;

    /** The sum for each stage. It is empty until a step is taken without generated code. */
    private StageSum[] sums = {};

    /** The generated code that took the latest step, or null if loops did. */
    private @Nullable UnrolledStep unrolled;

    private boolean hasDenseSlopes;

    DormandPrince(OdeSystem system, double tolerance) {
        super(system, tolerance);
        componentsRead = system.read();
        for (int k = 0; k < denseSlopes.length; k++) {
            denseSlopes[k] = slopes[DENSE_SLOPES[k]];
        }
        stepArrays = new StepArrays(
                DormandPrinceTableau.RESULT_AND_ERROR_WEIGHTS,
                Arrays.copyOf(denseSlopes, DormandPrinceTableau.ROWS[STAGES].weights.length),
                start,
                increment,
                end,
                error,
                thirdOrderError,
                errorScales);
    }

    @Override
    double step(double[] slope) {
        System.arraycopy(slope, 0, slopes[0], 0, size);

        hasDenseSlopes = false;
        StepLoops loops = TieredStepLoops.of(backend, size);
        unrolled = system.unrolledStep();
        if (unrolled != null) {
            unrolled.code().step(unrolled.constants(), time, width, earliest, latest, slopes, stepArrays);
        } else {
            TieredStepLoops.countStep(backend, size);
            evaluateStages(1, STAGES);
            loops.finishStep(stepArrays, width);
        }
        raiseErrorScales(end, errorScales);
        if (interpolationTolerance > 0) {
            evaluateDenseStages();
            if (unrolled == null) {
                loops.addWeighted(
                        zero, width, DormandPrinceTableau.HIGHEST_COEFFICIENT_WEIGHTS, denseSlopes, error, 0, size);
            }
            double limit = system.changesBranch(clampTime(time), start, clampTime(time + width), end)
                    ? Math.max(tolerance, interpolationTolerance / KINK_FACTOR)
                    : interpolationTolerance;
            return loops.largestRatio(error, errorScales) * (ERROR_PER_HIGHEST_COEFFICIENT / limit);
        }
        double fifth = loops.largestRatio(error, errorScales);
        double third = loops.largestRatio(thirdOrderError, errorScales);
        // DOP853 combines the two estimates as fifth^2 / sqrt(fifth^2 + 0.01 third^2). This form cannot underflow.
        double ratio = third / fifth;
        return fifth == 0 ? 0 : fifth / Math.sqrt(1 + 0.01 * ratio * ratio) / tolerance;
    }

    @Override
    boolean copyEndSlope(double[] out) {
        if (hasDenseSlopes) {
            System.arraycopy(slopes[STAGES], 0, out, 0, size);
        }
        return hasDenseSlopes;
    }

    @Override
    void incrementWithin(double t, int from, int to, double[] out) {
        if (!hasDenseSlopes) {
            evaluateDenseStages();
        }
        DormandPrinceTableau.denseWeights((t - time) / width, denseWeights);
        TieredStepLoops.of(backend, to - from).addWeighted(zero, width, denseWeights, denseSlopes, out, from, to);
    }

    /** Scales the step by the eighth root of the error, because the error estimate behaves like the eighth power of the width. */
    @Override
    double stepFactor(double errorRatio) {
        return limitedStepFactor(Math.sqrt(Math.sqrt(Math.sqrt(errorRatio))));
    }

    private void evaluateDenseStages() {

        if (unrolled != null) {
            unrolled.code().denseStages(unrolled.constants(), time, width, earliest, latest, slopes, stepArrays);
        } else {
            system.slope(clampTime(time + width), end, slopes[STAGES]);
            evaluateStages(STAGES + 1, DENSE_STAGES);
        }
        hasDenseSlopes = true;
    }

    /** Evaluates the slopes at the stages from {@code first} up to, but not including, {@code last}. */
    private void evaluateStages(int first, int last) {
        if (sums.length == 0) {
            sums = StageSum.of(DormandPrinceTableau.ROWS, slopes, backend);
        }
        for (int stage = first; stage < last; stage++) {
            sums[stage].add(start, width, stageState, componentsRead);
            system.slope(clampTime(time + NODES[stage] * width), stageState, slopes[stage]);
        }
    }
}
