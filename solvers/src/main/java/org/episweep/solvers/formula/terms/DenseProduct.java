package org.episweep.solvers.formula.terms;

import java.util.Optional;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.backend.TieredCode;
import org.episweep.solvers.backend.VectorCode;

/**
 * Multiplies a dense matrix by a vector, in vector code that all programs share. A Taylor series has such a product for each
 * order, and the JVM optimises this one routine long before it could optimise vector code for the whole series.
 */
public interface DenseProduct {
    /** The vector code once it is ready. Until then, {@link Mixing} uses its own loops. */
    TieredCode<Optional<DenseProduct>> CODE =
            new TieredCode<>("products with a small matrix", Optional.empty(), width -> Optional.of(compile()));

    /** Reads the vector from slot {@code from} on, and writes the product from slot {@code to} on. The size is at least {@link VectorCode#WIDEST}. */
    void multiply(double[] byColumn, int size, double[] slots, int from, int to);

    /** Counts some multiplications by an entry of a matrix, and returns the vector code if it is ready. */
    static Optional<DenseProduct> afterWork(Backend backend, long entries) {
        if (CODE.becomesBusy(backend, 2 * entries)) {
            double[] matrix = new double[Mixing.MAX_SMALL_SIZE * Mixing.MAX_SMALL_SIZE];
            double[] slots = new double[2 * Mixing.MAX_SMALL_SIZE];
            CODE.promote(backend, version -> {
                for (int size = VectorCode.WIDEST; version.isPresent() && size <= Mixing.MAX_SMALL_SIZE; size += 4) {
                    version.get().multiply(matrix, size, slots, 0, Mixing.MAX_SMALL_SIZE);
                }
            });
        }
        return CODE.best(backend);
    }

    /** Each row is summed in the order of its columns, as in plain code. The last rows may be computed twice. */
    static DenseProduct compile() {
        return VectorCode.compile(DenseProduct.class, """
                public void multiply(double[] a, int size, double[] c, int from, int to) {
                    for (int row = 0; row < size; row += 2 * N) {
                        int first = Math.min(row, size - N), second = Math.min(row + N, size - N);
                        DoubleVector upper = DoubleVector.zero(D), lower = DoubleVector.zero(D);
                        for (int k = 0; k < size; k++) {
                            DoubleVector x = DoubleVector.broadcast(D, c[from + k]);
                            upper = upper.add(DoubleVector.fromArray(D, a, k * size + first).mul(x));
                            lower = lower.add(DoubleVector.fromArray(D, a, k * size + second).mul(x));
                        }
                        upper.intoArray(c, to + first);
                        lower.intoArray(c, to + second);
                    }
                }
                """);
    }
}
