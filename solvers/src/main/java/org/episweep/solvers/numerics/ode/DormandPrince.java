package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.stream.Stream;
import org.episweep.solvers.numerics.ode.StageSum.Row;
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
    static final Row[] SUMS = new Row[STAGES + 1];

    /** The result and three more stages, which only the solution within a step needs. */
    private static final int LATE_STAGES = 4;

    private static final double[] LATE_NODES;
    private static final Row[] LATE_SUMS = new Row[LATE_STAGES];

    /** The four highest coefficients of that solution, from section II.10 of the book below. */
    private static final Row[] WITHIN = Stream.of(new double[][] {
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
     * The estimates of orders 5 and 3 that DOP853 combines (Hairer, Norsett and Wanner, Solving Ordinary Differential
     * Equations I, section II.10). Hipparchus keeps its copy of them private. They are laid out as {@link Ending} takes them.
     */
    private static final double[] FIFTH = {
        116092271.0 / 8848465920.0,
        -1871647.0 / 1527680.0,
        -69799717.0 / 140793660.0,
        1230164450203.0 / 739113984000.0,
        -1980813971228885.0 / 5654156025964544.0,
        464500805.0 / 1389975552.0,
        1606764981773.0 / 19613062656000.0,
        -137909.0 / 6168960.0
    };

    /** The second, less the step's own gain. */
    private static final double[] THIRD = {-31.0 / 127, -12675.0 / 17272, -3.0 / 136};

    private static final double[] ENDING_WEIGHTS;
    private static final StageSum[] NONE = {};

    static {
        DormandPrince853Integrator tableau = new DormandPrince853Integrator(1, 1, 1, 1);
        System.arraycopy(tableau.getC(), 0, NODES, 1, STAGES - 1);
        WEIGHTS = Arrays.copyOf(tableau.getB(), STAGES);
        double[][] rows = tableau.getA();
        Arrays.setAll(SUMS, stage -> new Row(stage == 0 ? new double[0] : stage < STAGES ? rows[stage - 1] : WEIGHTS));
        LATE_NODES = Arrays.copyOfRange(tableau.getC(), STAGES - 1, STAGES - 1 + LATE_STAGES);
        Arrays.setAll(LATE_SUMS, late -> new Row(rows[STAGES - 1 + late]));
        ENDING_WEIGHTS = Stream.of(SUMS[STAGES].weights, FIFTH, THIRD)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private final StageSum[] sums;
    private final StageSum[] lateSums;
    private final StageSum[] withinSums;
    private final Ending ending;
    private final double[][] slopes;
    private final double[][] within;
    private boolean hasWithin;
    private final double[] zero = new double[size];
    private final double[] scratch = new double[size];
    private final double[] measures = new double[size];

    private final boolean longSteps;
    private final int read;

    DormandPrince(OdeSystem system, double tolerance, boolean longSteps) {
        super(system, tolerance);
        this.longSteps = longSteps;
        read = system.read();
        slopes = new double[STAGES + (longSteps ? 0 : LATE_STAGES)][];
        Arrays.setAll(slopes, stage -> new double[size]);
        within = new double[longSteps ? 0 : WITHIN.length][];
        Arrays.setAll(within, k -> new double[size]);
        sums = StageSum.of(SUMS, slopes);
        lateSums = longSteps ? NONE : StageSum.of(LATE_SUMS, slopes);
        withinSums = longSteps ? NONE : StageSum.of(WITHIN, slopes);
        ending = new Ending(ENDING_WEIGHTS, sums[STAGES].slopes, start, gain, end, error, scratch, measures);
    }

    @Override
    double step(double[] slope) {
        System.arraycopy(slope, 0, slopes[0], 0, size);
        hasWithin = false;
        findSlopes(width);
        StepLoops loops = Lanes.of(size);
        loops.conclude(ending, width);
        coarsen(end, measures);
        double fifth = loops.largestShare(error, measures);
        double third = loops.largestShare(scratch, measures);
        double ratio = third / fifth;
        return fifth == 0 ? 0 : fifth / Math.sqrt(1 + 0.01 * ratio * ratio) / tolerance;
    }

    /** By the method's own polynomial of order 7, whose error is a thousand times the step's near the limit of stability. */
    @Override
    void gainWithin(double t, double[] out) {
        if (longSteps) {
            findSlopes(t - time);
            sums[STAGES].add(zero, t - time, out);
            return;
        }
        for (int late = 0; late < LATE_STAGES && !hasWithin; late++) {
            lateSums[late].add(start, width, scratch);
            system.slope(inside(time + LATE_NODES[late] * width), scratch, slopes[STAGES + late]);
        }
        for (int k = 0; k < within.length && !hasWithin; k++) {
            withinSums[k].add(zero, width, within[k]);
        }
        hasWithin = true;
        double done = (t - time) / width;
        double left = 1 - done;
        for (int i = 0; i < size; i++) {
            double bend = width * slopes[0][i] - gain[i];
            double high = within[0][i] + done * (within[1][i] + left * (within[2][i] + done * within[3][i]));
            out[i] = done
                    * (gain[i] + left * (bend + done * (gain[i] - width * slopes[STAGES][i] - bend + left * high)));
        }
    }

    @Override
    double stepFactor(double errorRatio) {
        return Math.max(0.2, Math.min(6, 0.85 / Math.sqrt(Math.sqrt(Math.sqrt(errorRatio)))));
    }

    private void findSlopes(double h) {
        for (int stage = 1; stage < STAGES; stage++) {
            sums[stage].add(start, h, scratch, read);
            system.slope(inside(time + NODES[stage] * h), scratch, slopes[stage]);
        }
    }
}
