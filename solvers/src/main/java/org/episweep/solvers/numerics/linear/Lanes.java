package org.episweep.solvers.numerics.linear;

import java.util.Arrays;
import java.util.function.Consumer;
import org.episweep.solvers.numerics.VectorCode;

/** Hands out the fastest {@link ArrayLoops} that are ready. A JVM with much work for them gets them in {@link VectorCode}. */
public final class Lanes {
    private static final ArrayLoops PLAIN = new PlainLoops();

    // Threads race for these. That can only put off the start, since the loops have no state.
    private static ArrayLoops loops = PLAIN;
    private static long work;
    private static boolean started;

    private Lanes() {}

    /** The loops for arrays of this length. */
    public static ArrayLoops of(int length) {
        if (length < VectorCode.WIDEST) {
            return PLAIN;
        }
        if (!started) {
            work += length;
            if (work > VectorCode.WORK_BEFORE_STARTING) {
                start();
            }
        }
        return loops;
    }

    /** Settles which loops are used. */
    static synchronized void use(ArrayLoops chosen) {
        started = true;
        loops = chosen;
    }

    private static synchronized void start() {
        if (!started) {
            started = true;
            VectorCode.race(PLAIN, width -> VectorSource.compile(), exercise(), Lanes::use);
        }
    }

    /** It takes every branch both ways, since HotSpot compiles only those that it has seen. */
    private static Consumer<ArrayLoops> exercise() {
        double[][] arrays = {new double[8], new double[48], new double[139]};
        int[][] chosen = {{0}, {1, 1, 1, 1, 1}, {2, 2}};
        double[] matrix = new double[20 * 20];
        return tried -> {
            for (int k = 0; k < arrays.length; k++) {
                double[] x = arrays[k];
                tried.addWeighted(x, 1, x, chosen[k], arrays, x, x.length);
                tried.multiply(matrix, 8 + 6 * k, k < 2 ? 8 : 20, arrays[2], 0, 20);
                x[x.length - 1] = 3;
                x[x.length - 2] = 2;
                x[x.length - 3] = 0;
                tried.allReach(x, x.length, 1);
                tried.larger(matrix, x, 1, x);
                tried.larger(x, matrix, 1, x);
                tried.allReach(x, x.length, 1);
                tried.largestShare(x, x);
                Arrays.fill(x, 0);
            }
        };
    }
}
