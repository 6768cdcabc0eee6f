package org.episweep.solvers.numerics.linear;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Random matrices, and what Hipparchus's dense methods say of them. */
final class DenseMatrices {
    private DenseMatrices() {}

    static RealMatrix random(Random random, int size, double least, double most) {
        return MatrixUtils.createRealMatrix(
                Stream.generate(() -> random.doubles(size, least, most).toArray())
                        .limit(size)
                        .toArray(double[][]::new));
    }

    /** A matrix with negative entries off its diagonal, whose diagonal dominates each row. */
    static RealMatrix mMatrix(Random random, int size) {
        RealMatrix matrix = random(random, size, -1, 0);
        for (int i = 0; i < size; i++) {
            matrix.setEntry(i, i, size * (1 + random.nextDouble()));
        }
        return matrix;
    }

    static double[] flat(RealMatrix matrix) {
        return Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
    }

    /** The pattern that has every entry, in the order of {@link #flat}. */
    static Sparsity fullPattern(int size) {
        return new Sparsity(
                size,
                IntStream.range(0, size * size).map(i -> i / size).toArray(),
                IntStream.range(0, size * size).map(i -> i % size).toArray());
    }

    static double radius(RealMatrix matrix) {
        return eigenvalues(matrix).mapToDouble(Complex::norm).max().orElseThrow();
    }

    static double abscissa(RealMatrix matrix) {
        return eigenvalues(matrix).mapToDouble(Complex::getReal).max().orElseThrow();
    }

    static double[] solve(RealMatrix matrix, double[] b) {
        return new LUDecomposition(matrix)
                .getSolver()
                .solve(MatrixUtils.createRealVector(b))
                .toArray();
    }

    private static Stream<Complex> eigenvalues(RealMatrix matrix) {
        return Arrays.stream(new EigenDecompositionNonSymmetric(matrix, 1e-15).getEigenvalues());
    }
}
