package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.stream.Stream;
import org.episweep.solvers.numerics.ode.StageSum.Row;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * The coefficients of the explicit Runge-Kutta method DOP853 (Hairer, Norsett and Wanner 1993, Solving Ordinary
 * Differential Equations I, section II.10). Those that Hipparchus publishes come from there.
 */
final class DormandPrinceTableau {
    static final int STAGES = 12;

    /** The stages of a step, then the slope at its result, then three more stages that only dense output needs. */
    static final int DENSE_STAGES = 16;

    /** Each stage's time, as a share of the step. */
    static final double[] NODES = new double[DENSE_STAGES];

    /** Each stage's row. The row after the last stage of a step holds the weights that give the step's result. */
    static final Row[] ROWS = new Row[DENSE_STAGES];

    /** The {@link #ROWS} without those that only dense output needs. */
    static final Row[] STEP_ROWS;

    static final double[] WEIGHTS;

    /** The weights of {@link StepArrays}. */
    static final double[] RESULT_AND_ERROR_WEIGHTS;

    /** The stages whose slopes dense output reads. The first eight are those that give the step's result. */
    static final int[] DENSE_SLOPES = {0, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

    /** The weights of the {@link #DENSE_SLOPES} in the four highest coefficients of the dense output. */
    private static final double[][] DENSE_WEIGHTS = {
        {
            -8.428938276109013,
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
    };

    static final double[] HIGHEST_COEFFICIENT_WEIGHTS = DENSE_WEIGHTS[3];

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

    static {
        DormandPrince853Integrator published = new DormandPrince853Integrator(1, 1, 1, 1);
        System.arraycopy(published.getC(), 0, NODES, 1, DENSE_STAGES - 1);
        WEIGHTS = Arrays.copyOf(published.getB(), STAGES);
        double[][] rows = published.getA();
        Arrays.setAll(ROWS, stage -> new Row(stage == 0 ? new double[0] : stage == STAGES ? WEIGHTS : rows[stage - 1]));
        STEP_ROWS = Arrays.copyOf(ROWS, STAGES + 1);
        RESULT_AND_ERROR_WEIGHTS = Stream.of(ROWS[STAGES].weights, ERROR_WEIGHTS_ORDER_5, ERROR_WEIGHTS_ORDER_3)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private DormandPrinceTableau() {}

    /**
     * Puts in {@code out} the weight of each of the {@link #DENSE_SLOPES} in the increment up to some share of a step. The
     * weights are polynomials of degree 7 in that share.
     */
    static void denseWeights(double done, double[] out) {
        double left = 1 - done;
        double both = done * left;
        double[] first = DENSE_WEIGHTS[0];
        double[] second = DENSE_WEIGHTS[1];
        double[] third = DENSE_WEIGHTS[2];
        double[] fourth = DENSE_WEIGHTS[3];
        for (int k = 0; k < out.length; k++) {
            out[k] = both * both * (first[k] + done * (second[k] + left * (third[k] + done * fourth[k])));
        }
        // The rest is Hermite's cubic, through the step's result and the slopes at its two ends.
        double[] result = ROWS[STAGES].weights;
        for (int k = 0; k < result.length; k++) {
            out[k] += done * done * (3 - 2 * done) * result[k];
        }
        out[0] += both * left;
        out[result.length] -= both * done;
    }
}
