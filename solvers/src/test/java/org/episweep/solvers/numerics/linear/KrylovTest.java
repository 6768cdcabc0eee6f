package org.episweep.solvers.numerics.linear;

import static java.lang.StrictMath.cos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KrylovTest {
    private final Random random = new Random(4);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 40})
    void solvesAsHipparchusDoes(int size) {
        RealMatrix matrix = DenseMatrices.random(random, size, -1, 1)
                .add(MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(size));
        double[] b = random.doubles(size, -1e-6, 1e-6).toArray();
        assertThat(Krylov.solve(matrix::operate, b, 1e-13).orElseThrow())
                .containsExactly(DenseMatrices.solve(matrix, b), within(1e-17));
    }

    /** The residual of a cyclic shift does not fall at all until the basis spans the whole space. */
    @Test
    void aCyclicShiftIsSolvedOnlyIfTheBasisCanSpanIt() {
        assertThat(Krylov.solve(KrylovTest::shift, new double[] {2, 0, 0, 0}, 1e-12)
                        .orElseThrow())
                .containsExactly(new double[] {0, 2, 0, 0}, within(1e-14));
        double[] tooLong = new double[301];
        tooLong[0] = 1;
        assertThat(Krylov.solve(KrylovTest::shift, tooLong, 1e-12)).isEmpty();
    }

    @Test
    void aZeroRightSideGivesZeroAndAnInconsistentSystemGivesNothing() {
        UnaryOperator<double[]> singular = x -> new double[] {x[0], 0};
        assertThat(Krylov.solve(singular, new double[2], 1e-12).orElseThrow()).containsExactly(0, 0);
        assertThat(Krylov.solve(singular, new double[] {0, 1}, 1e-12)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 10, 40})
    void findsThePerronRootThatHipparchusDoes(int size) {
        RealMatrix matrix = DenseMatrices.random(random, size, 0, 1e-3);
        assertThat(Krylov.radius(matrix::operate, random.doubles(size).toArray(), 1e-13))
                .isCloseTo(DenseMatrices.radius(matrix), withinPercentage(1e-10));
    }

    /** The basis never spans this diagonal map's 400 dimensions, so the stopping rule alone decides the accuracy. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-8, 1, 1e8})
    void stopsOnlyOnceTheRadiusHasConvergedAtAnyScale(double scale) {
        UnaryOperator<double[]> diagonal = x -> IntStream.range(0, x.length)
                .mapToDouble(i -> scale * x[i] * (i == 0 ? 1 : 0.9 * i / x.length))
                .toArray();
        assertThat(Krylov.radius(diagonal, random.doubles(400, 1, 2).toArray(), 1e-11))
                .isCloseTo(scale, withinPercentage(1e-9));
    }

    /** The adjacency matrix of a path of n nodes has the eigenvalues 2 cos(k pi / (n + 1)), which crowd together at the top. */
    @Test
    void separatesCloseEigenvalues() {
        int size = 30;
        UnaryOperator<double[]> path = x -> IntStream.range(0, size)
                .mapToDouble(i -> 1e3 * (x[i] + (i > 0 ? x[i - 1] : 0) + (i + 1 < size ? x[i + 1] : 0)))
                .toArray();
        assertThat(Krylov.radius(path, random.doubles(size).toArray(), 1e-12))
                .isCloseTo(1e3 * (1 + 2 * cos(Math.PI / (size + 1))), within(1e-8));
    }

    private static double[] shift(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> x[(i + 1) % x.length])
                .toArray();
    }
}
