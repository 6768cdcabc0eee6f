package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.VectorCode;
import org.episweep.solvers.numerics.Workload;

/** Hands out the fastest {@link StepLoops} that are ready. A JVM with much work for them gets them in {@link VectorCode}. */
public final class Lanes {
    private static final int OPERATIONS_PER_ELEMENT = 5;
    private static final StepLoops PLAIN = new PlainLoops();

    private static final Workload WORKLOAD = new Workload();

    /** It need not be volatile, since the loops have no state. */
    private static StepLoops loops = PLAIN;

    private Lanes() {}

    /** The loops for arrays of this length. */
    public static StepLoops of(int length) {
        if (length < VectorCode.WIDEST) {
            return PLAIN;
        }
        StepLoops best = loops;
        if (best == PLAIN && WORKLOAD.becomesHeavy((long) OPERATIONS_PER_ELEMENT * length)) {
            VectorCode.race(PLAIN, width -> VectorStepLoops.compile(), exercise(), Lanes::use);
        }
        return best;
    }

    static void use(StepLoops chosen) {
        loops = chosen;
    }

    /** It takes every branch both ways, since HotSpot compiles only those that it has seen. */
    private static Consumer<StepLoops> exercise() {
        List<StepArrays> endings = IntStream.of(8, 48, 139)
                .mapToObj(length -> {
                    double[][] arrays = new double[6][length];
                    double[][] slopes = Collections.nCopies(8, arrays[0]).toArray(double[][]::new);
                    Arrays.fill(arrays[0], 0, length - 1, 1);
                    return new StepArrays(
                            new double[19], slopes, arrays[0], arrays[1], arrays[2], arrays[3], arrays[4], arrays[5]);
                })
                .toList();
        return tried -> endings.forEach(each -> {
            int length = each.start().length;
            tried.addWeighted(each.start(), 1, each.weights(), each.slopes(), each.end(), length);
            tried.finishStep(each, 1);
            tried.largestRatio(each.start(), each.errorScales());
            tried.allReach(each.start(), length, 1);
            tried.allReach(each.errorScales(), length, StepArrays.SMALLEST_AMOUNT);
        });
    }
}
