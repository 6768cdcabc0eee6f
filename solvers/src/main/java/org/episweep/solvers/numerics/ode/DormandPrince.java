package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.stream.Stream;
import org.episweep.solvers.numerics.ode.StageSum.Row;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.jspecify.annotations.Nullable;

/**
 * The explicit Runge-Kutta method DOP853 of Dormand and Prince, of order 8 (Hairer, Norsett and Wanner 1993, Solving
 * Ordinary Differential Equations I, section II.10).
 *
 * <p>The tableau comes from Hipparchus. The stepping is written by hand because we measure each error against that
 * amount's own size, restart many times in a period, and change method when the equations become stiff.
 */
final class DormandPrince extends Stepper {
    static final int STAGES = 12;
    static final double[] NODES = new double[STAGES];
    static final double[] WEIGHTS;

    /** The tableau's row for each stage, followed by the weights that give the step's result. */
    static final Row[] TABLEAU_ROWS = new Row[STAGES + 1];

    /** The number of extra slopes that dense output needs: one at the step's result, and three more stages. */
    private static final int EXTRA_STAGES = 4;

    private static final double[] EXTRA_NODES;
    private static final Row[] EXTRA_ROWS = new Row[EXTRA_STAGES];

    /**
     * The weights that give the four highest coefficients of the dense output (Hairer, Norsett and Wanner, section
     * II.10).
     */
    private static final Row[] DENSE_OUTPUT_ROWS = Stream.of(new double[][] {
                {
                    -8.428938276109013,
                    0,
                    0,
                    0,
                    0,
                    0.5667149535193777,
                    -3.0689499459498917,
                    2.38466765651207,
                    2.1170345824450285,
                    -0.871391583777973,
                    2.2404374302607883,
                    0.6315787787694688,
                    -0.08899033645133331,
                    18.148505520854727,
                    -9.194632392478356,
                    -4.436036387594894
                },
                {
                    10.427508642579134,
                    0,
                    0,
                    0,
                    0,
                    242.28349177525817,
                    165.20045171727028,
                    -374.5467547226902,
                    -22.113666853125302,
                    7.733432668472264,
                    -30.674084731089398,
                    -9.332130526430229,
                    15.697238121770845,
                    -31.139403219565178,
                    -9.35292435884448,
                    35.81684148639408
                },
                {
                    19.985053242002433,
                    0,
                    0,
                    0,
                    0,
                    -387.0373087493518,
                    -189.17813819516758,
                    527.8081592054236,
                    -11.573902539959631,
                    6.8812326946963,
                    -1.0006050966910838,
                    0.7777137798053443,
                    -2.778205752353508,
                    -60.19669523126412,
                    84.32040550667716,
                    11.99229113618279
                },
                {
                    -25.69393346270375,
                    0,
                    0,
                    0,
                    0,
                    -154.18974869023643,
                    -231.5293791760455,
                    357.6391179106141,
                    93.4053241836243,
                    -37.45832313645163,
                    104.0996495089623,
                    29.8402934266605,
                    -43.53345659001114,
                    96.32455395918828,
                    -39.17726167561544,
                    -149.72683625798564
                }
            })
            .map(Row::new)
            .toArray(Row[]::new);

    /**
     * Weights of the fifth-order error estimate, for the eight slopes that {@link StepArrays} holds (Hairer, Norsett and
     * Wanner, section II.10). Hipparchus keeps its copy of them private.
     */
    private static final double[] ERROR_WEIGHTS_ORDER_5 = {
        116092271.0 / 8848465920.0,
        -1871647.0 / 1527680.0,
        -69799717.0 / 140793660.0,
        1230164450203.0 / 739113984000.0,
        -1980813971228885.0 / 5654156025964544.0,
        464500805.0 / 1389975552.0,
        1606764981773.0 / 19613062656000.0,
        -137909.0 / 6168960.0
    };

    /**
     * Weights of the third-order error estimate, which is the step's increment plus the first, fifth and last slopes of
     * {@link StepArrays} times these weights (Hairer, Norsett and Wanner, section II.10).
     */
    private static final double[] ERROR_WEIGHTS_ORDER_3 = {-31.0 / 127, -12675.0 / 17272, -3.0 / 136};

    private static final double[] RESULT_AND_ERROR_WEIGHTS;

    static {
        DormandPrince853Integrator tableau = new DormandPrince853Integrator(1, 1, 1, 1);
        System.arraycopy(tableau.getC(), 0, NODES, 1, STAGES - 1);
        WEIGHTS = Arrays.copyOf(tableau.getB(), STAGES);
        double[][] rows = tableau.getA();
        Arrays.setAll(
                TABLEAU_ROWS,
                stage -> new Row(stage == 0 ? new double[0] : stage < STAGES ? rows[stage - 1] : WEIGHTS));
        EXTRA_NODES = Arrays.copyOfRange(tableau.getC(), STAGES - 1, STAGES - 1 + EXTRA_STAGES);
        Arrays.setAll(EXTRA_ROWS, extra -> new Row(rows[STAGES - 1 + extra]));
        RESULT_AND_ERROR_WEIGHTS = Stream.of(TABLEAU_ROWS[STAGES].weights, ERROR_WEIGHTS_ORDER_5, ERROR_WEIGHTS_ORDER_3)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private final StageSum[] sums;
    private final StepArrays stepArrays;
    private final double[][] slopes;
    private final double[] zero = new double[size];
    private final double[] scratch = new double[size];
    private final double[] errorScales = new double[size];

    /** Null for long steps, which are not interpolated. */
    private final @Nullable DenseOutput denseOutput;

    /** The value of {@link OdeSystem#read}. The inner stages compute only this many components of the state. */
    private final int componentsRead;

    DormandPrince(OdeSystem system, double tolerance, boolean longSteps) {
        super(system, tolerance);
        componentsRead = system.read();
        slopes = new double[STAGES][];
        Arrays.setAll(slopes, stage -> new double[size]);
        sums = StageSum.of(TABLEAU_ROWS, slopes, backend);
        denseOutput = longSteps ? null : new DenseOutput();
        stepArrays = new StepArrays(
                RESULT_AND_ERROR_WEIGHTS, sums[STAGES].slopes, start, increment, end, error, scratch, errorScales);
    }

    @Override
    double step(double[] slope) {
        System.arraycopy(slope, 0, slopes[0], 0, size);
        if (denseOutput != null) {
            denseOutput.isCurrent = false;
        }
        TieredStepLoops.countStep(backend, size);
        evaluateStages(width);
        StepLoops loops = TieredStepLoops.of(backend, size);
        loops.finishStep(stepArrays, width);
        raiseErrorScales(end, errorScales);
        double fifth = loops.largestRatio(error, errorScales);
        double third = loops.largestRatio(scratch, errorScales);
        // DOP853 combines the two estimates as fifth^2 / sqrt(fifth^2 + 0.01 third^2). This form cannot underflow.
        double ratio = third / fifth;
        return fifth == 0 ? 0 : fifth / Math.sqrt(1 + 0.01 * ratio * ratio) / tolerance;
    }

    /**
     * Computes the increment up to time t from the method's dense output of order 7. Near the limit of stability that
     * polynomial's error is a thousand times the step's, so with long steps a separate step to time t is taken instead.
     */
    @Override
    void incrementWithin(double t, double[] out) {
        if (denseOutput != null) {
            denseOutput.interpolate(t, out);
        } else {
            evaluateStages(t - time);
            sums[STAGES].add(zero, t - time, out);
        }
    }

    /**
     * Scales the step by the eighth root of the error, because the error estimate behaves like the eighth power of the
     * width.
     */
    @Override
    double stepFactor(double errorRatio) {
        return limitedStepFactor(Math.sqrt(Math.sqrt(Math.sqrt(errorRatio))));
    }

    /** Evaluates the slopes at every stage after the first, for a step of width h. */
    private void evaluateStages(double h) {
        for (int stage = 1; stage < STAGES; stage++) {
            sums[stage].add(start, h, scratch, componentsRead);
            system.slope(clampTime(time + NODES[stage] * h), scratch, slopes[stage]);
        }
    }

    /** The polynomial of order 7 that interpolates the latest step. Its coefficients are computed on first use. */
    private final class DenseOutput {
        /** The step's own slopes, followed by the extra ones. */
        private final double[][] allSlopes = Arrays.copyOf(slopes, STAGES + EXTRA_STAGES);

        private final double[][] highCoefficients = new double[DENSE_OUTPUT_ROWS.length][];
        private final StageSum[] extraStageSums;
        private final StageSum[] coefficientSums;

        /** Whether the coefficients belong to the latest step. */
        private boolean isCurrent;

        DenseOutput() {
            for (int stage = STAGES; stage < allSlopes.length; stage++) {
                allSlopes[stage] = new double[size];
            }
            Arrays.setAll(highCoefficients, k -> new double[size]);
            extraStageSums = StageSum.of(EXTRA_ROWS, allSlopes, backend);
            coefficientSums = StageSum.of(DENSE_OUTPUT_ROWS, allSlopes, backend);
        }

        /** Puts in {@code out} the change in the state from the start of the step to time t. */
        void interpolate(double t, double[] out) {
            if (!isCurrent) {
                computeCoefficients();
            }
            double[][] c = highCoefficients;
            double done = (t - time) / width;
            double left = 1 - done;
            for (int i = 0; i < size; i++) {
                double bend = width * allSlopes[0][i] - increment[i];
                double high = c[0][i] + done * (c[1][i] + left * (c[2][i] + done * c[3][i]));
                out[i] = done
                        * (increment[i]
                                + left
                                        * (bend
                                                + done
                                                        * (increment[i]
                                                                - width * allSlopes[STAGES][i]
                                                                - bend
                                                                + left * high)));
            }
        }

        private void computeCoefficients() {
            for (int extra = 0; extra < EXTRA_STAGES; extra++) {
                extraStageSums[extra].add(start, width, scratch);
                system.slope(clampTime(time + EXTRA_NODES[extra] * width), scratch, allSlopes[STAGES + extra]);
            }
            for (int k = 0; k < highCoefficients.length; k++) {
                coefficientSums[k].add(zero, width, highCoefficients[k]);
            }
            isCurrent = true;
        }
    }
}
