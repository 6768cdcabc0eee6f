package org.episweep.solvers.numerics.linear;

import java.util.Optional;
import org.episweep.solvers.numerics.GeneratedCode;

/** The text of the {@link VectorLoops}. The Vector API is still incubating, so it is neither built against nor required. */
final class VectorSource {
    private static final String MODULE = "jdk.incubator.vector";

    // A last vector that would pass the end steps back, and works out some elements twice.
    private static final String BODY = """
        import jdk.incubator.vector.*;

        static final VectorSpecies D = DoubleVector.SPECIES_PREFERRED;
        static final int N = D.length();

        public int width() {
            return N;
        }

        public int addInFours(double[] base, double h, double[] w, int[] chosen, double[][] arrays, double[] out, int length) {
            double[] from = base;
            int end = length - length % N;
            for (int k = 0; k < chosen.length; k += 4) {
                double[] p = arrays[chosen[k]], q = arrays[chosen[k + 1]], r = arrays[chosen[k + 2]], s = arrays[chosen[k + 3]];
                double a = h * w[k], b = h * w[k + 1], c = h * w[k + 2], d = h * w[k + 3];
                for (int i = 0; i < end; i += N) {
                    DoubleVector x = DoubleVector.fromArray(D, p, i).mul(a).add(DoubleVector.fromArray(D, q, i).mul(b));
                    DoubleVector y = DoubleVector.fromArray(D, r, i).mul(c).add(DoubleVector.fromArray(D, s, i).mul(d));
                    DoubleVector.fromArray(D, from, i).add(x.add(y)).intoArray(out, i);
                }
                from = out;
            }
            return end;
        }

        public void multiply(double[] byColumn, int size, int rows, double[] slots, int from, int to) {
            for (int row = 0; row < rows; row += 2 * N) {
                int first = Math.min(row, rows - N);
                int second = Math.min(row + N, rows - N);
                DoubleVector a = DoubleVector.zero(D);
                DoubleVector b = a;
                for (int k = 0; k < size; k++) {
                    DoubleVector x = DoubleVector.broadcast(D, slots[from + k]);
                    a = a.add(DoubleVector.fromArray(D, byColumn, k * size + first).mul(x));
                    b = b.add(DoubleVector.fromArray(D, byColumn, k * size + second).mul(x));
                }
                a.intoArray(slots, to + first);
                b.intoArray(slots, to + second);
            }
        }

        public long largest(double[] values) {
            LongVector most = DoubleVector.fromArray(D, values, values.length - N).abs().reinterpretAsLongs();
            for (int i = 0; i < values.length - N; i += N) {
                most = most.max(DoubleVector.fromArray(D, values, i).abs().reinterpretAsLongs());
            }
            return most.reduceLanes(VectorOperators.MAX);
        }
        """;

    private VectorSource() {}

    /** The loops, unless this Java lacks the API or has changed it. */
    static Optional<VectorLoops> compile() {
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // spark-submit adds the module. Our launcher allows this instead, since that prints a warning.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return Optional.of(GeneratedCode.compile(VectorLoops.class, BODY));
        } catch (ReflectiveOperationException | IllegalStateException | LinkageError absent) {
            return Optional.empty();
        }
    }
}
