package org.episweep.solvers.numerics.ode.loops;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.backend.TieredCode;
import org.episweep.solvers.backend.VectorCode;

/** Hands out the fastest {@link StepLoops} that are ready, and counts their work so that busy ones move to vectors. */
public final class TieredStepLoops {
    /** About the arithmetic in one explicit step, for each component of the state. */
    private static final int OPERATIONS_PER_COMPONENT = 90;

    /** The vector code for a series is so short that it repays its compiling after this many times less work than usual. */
    private static final int SERIES_WORK_FACTOR = 4;

    private static final StepLoops PLAIN = new PlainLoops();

    /** The loops suit every system of equations, so a JVM compiles them once. */
    private static final TieredCode<StepLoops> CODE =
            new TieredCode<>("the integrator's steps", PLAIN, width -> VectorStepLoops.compile());

    /** A second copy, of which only the sum of a series is run. The JVM optimises that alone in a fraction of the time. */
    private static final TieredCode<StepLoops> SERIES_CODE =
            new TieredCode<>("the sums of series", PLAIN, width -> VectorStepLoops.compile());

    private TieredStepLoops() {}

    /** The loops whose {@link StepLoops#sumSeries} is to sum a series of this many components. It counts that sum. */
    public static StepLoops forSeries(Backend backend, int length) {
        if (length < VectorCode.WIDEST) {
            return PLAIN;
        }
        if (SERIES_CODE.becomesBusy(backend, SERIES_WORK_FACTOR * 2L * StepLoops.DEGREE * length)) {
            double[] sums = new double[3 * VectorCode.WIDEST + 1];
            double[] coefficients = new double[StepLoops.DEGREE * sums.length];
            SERIES_CODE.promote(backend, loops -> loops.sumSeries(coefficients, sums.length, 1, sums, 0, sums.length));
        }
        return SERIES_CODE.best(backend);
    }

    /** The loops for arrays of this length. */
    public static StepLoops of(Backend backend, int length) {
        return length < VectorCode.WIDEST ? PLAIN : CODE.best(backend);
    }

    /** Counts one Runge-Kutta step of a system that has this many components. */
    public static void countStep(Backend backend, int length) {

        if (length >= VectorCode.WIDEST && CODE.becomesBusy(backend, (long) OPERATIONS_PER_COMPONENT * length)) {
            CODE.promote(backend, sampleCall());
        }
    }

    /** A call of every loop of a Runge-Kutta step that takes each branch both ways, since HotSpot compiles only the branches that it has seen. */
    private static Consumer<StepLoops> sampleCall() {
        StepArrays[] samples = IntStream.of(8, 48, 139)
                .mapToObj(length -> {
                    double[][] arrays = new double[6][length];
                    double[][] slopes = Collections.nCopies(8, arrays[0]).toArray(double[][]::new);
                    Arrays.fill(arrays[0], 0, length - 1, 1);
                    return new StepArrays(
                            new double[19], slopes, arrays[0], arrays[1], arrays[2], arrays[3], arrays[4], arrays[5]);
                })
                .toArray(StepArrays[]::new);

        return loops -> {
            for (StepArrays each : samples) {
                int length = each.start().length;
                loops.addWeighted(each.start(), 1, each.weights(), each.slopes(), each.end(), 0, length);
                loops.finishStep(each, 1);

                loops.largestRatio(each.start(), each.errorScales());
                loops.allReach(each.start(), length, 1);
                loops.allReach(each.errorScales(), length, StepArrays.SMALLEST_AMOUNT);
            }
        };
    }
}
