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

    private static final StepLoops PLAIN = new PlainLoops();

    /** The loops suit every system of equations, so a JVM compiles them once. */
    private static final TieredCode<StepLoops> CODE =
            new TieredCode<>("the integrator's steps", PLAIN, width -> VectorStepLoops.compile());

    private TieredStepLoops() {}

    /** The loops for arrays of this length. */
    public static StepLoops of(Backend backend, int length) {
        return length < VectorCode.WIDEST ? PLAIN : CODE.best(backend);
    }

    /** Counts one Runge-Kutta step of a system that has this many components. */
    public static void countStep(Backend backend, int length) {
        count(backend, length, OPERATIONS_PER_COMPONENT);
    }

    /** Counts one sum of a Taylor series for this many components. */
    public static void countSeries(Backend backend, int length) {
        count(backend, length, 2 * StepLoops.DEGREE);
    }

    private static void count(Backend backend, int length, int operationsEach) {
        if (length >= VectorCode.WIDEST && CODE.becomesBusy(backend, (long) operationsEach * length)) {
            CODE.promote(backend, sampleCall());
        }
    }

    /** A call of every loop that takes each branch both ways, since HotSpot compiles only the branches that it has seen. */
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
        double[] coefficients = new double[StepLoops.DEGREE * samples[samples.length - 1].start().length];
        return loops -> {
            for (StepArrays each : samples) {
                int length = each.start().length;
                loops.addWeighted(each.start(), 1, each.weights(), each.slopes(), each.end(), 0, length);
                loops.finishStep(each, 1);
                loops.sumSeries(coefficients, length, 1, each.end(), 0, length);
                loops.largestRatio(each.start(), each.errorScales());
                loops.allReach(each.start(), length, 1);
                loops.allReach(each.errorScales(), length, StepArrays.SMALLEST_AMOUNT);
            }
        };
    }
}
