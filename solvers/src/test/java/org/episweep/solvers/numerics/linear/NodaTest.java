package org.episweep.solvers.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NodaTest {
    private final Random random = new Random(5);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8, 20})
    void findsThePerronRootThatHipparchusDoes(int size) {
        RealMatrix matrix = DenseMatrices.random(random, size, 0, 1);
        assertThat(Noda.radius(matrix.getData())).isCloseTo(DenseMatrices.radius(matrix), withinPercentage(1e-11));
    }

    /** The radius of a cycle is the geometric mean of its weights. Power iteration never converges on one. */
    @Test
    void findsTheRadiusOfACycleWithVeryUnequalWeights() {
        assertThat(Noda.radius(new double[][] {{0, 1e9, 0}, {0, 0, 8}, {1e-9, 0, 0}}))
                .isCloseTo(2, within(1e-13));
        assertThat(Noda.radius(new double[][] {{0, 1e150}, {9e-150, 0}})).isCloseTo(3, within(1e-12));
        assertThat(Noda.radius(new double[2][2])).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 15})
    void theRootOfAPencilIsTheReciprocalOfTheRadiusOfItsQuotient(int size) {
        RealMatrix a = DenseMatrices.mMatrix(random, size);
        RealMatrix b = DenseMatrices.random(random, size, 0, 1);
        double expected = 1 / DenseMatrices.radius(MatrixUtils.inverse(a).multiply(b));
        for (double below : new double[] {0, expected / 2}) {
            assertThat(Noda.root(
                            DenseMatrices.fullPattern(size), DenseMatrices.flat(a), DenseMatrices.flat(b), below, 0))
                    .isCloseTo(expected, withinPercentage(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 15})
    void withoutASecondMatrixTheRootIsTheLeftmostEigenvalue(int size) {
        RealMatrix a = DenseMatrices.random(random, size, -1, 0);
        double expected = -DenseMatrices.abscissa(a.scalarMultiply(-1));
        Sparsity pattern = DenseMatrices.fullPattern(size);
        assertThat(Noda.root(pattern, DenseMatrices.flat(a), null, -100, 0)).isCloseTo(expected, within(1e-10));
        assertThat(Noda.root(pattern, DenseMatrices.flat(a), null, expected + 0.5, 0))
                .as("a start above the root")
                .isEqualTo(expected + 0.5);
    }
}
