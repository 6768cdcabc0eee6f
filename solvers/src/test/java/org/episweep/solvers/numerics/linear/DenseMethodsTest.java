package org.episweep.solvers.numerics.linear;

import static java.lang.StrictMath.log;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Eigenvalues, factorisations and sparse patterns, against Hipparchus's dense methods and closed forms. */
class DenseMethodsTest {
    private final Random random = new Random(6);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 6})
    void theAbscissaIsTheRightmostEigenvalue(int size) {
        RealMatrix matrix = DenseMatrices.mMatrix(random, size).scalarMultiply(-1);
        double expected = DenseMatrices.abscissa(matrix);
        assertThat(Spectrum.roughAbscissa(DenseMatrices.flat(matrix), size)).isCloseTo(expected, within(1e-12));
        assertThat(Spectrum.abscissa(DenseMatrices.flat(matrix), size)).isCloseTo(expected, within(1e-12));
    }

    @Test
    void aFastRateDoesNotSwampASlowAbscissa() {
        // The eigenvalues of a triangular matrix are its diagonal entries.
        assertThat(Spectrum.abscissa(new double[] {-1e9, 0, 1e9, -1e-3}, 2)).isCloseTo(-1e-3, within(1e-13));
    }

    @Test
    void theRadiusOfAQuotientNeedsAnMMatrix() {
        RealMatrix v = DenseMatrices.mMatrix(random, 5);
        RealMatrix b = DenseMatrices.random(random, 5, 0, 1);
        assertThat(Spectrum.logRadiusOfQuotient(DenseMatrices.flat(b), DenseMatrices.flat(v), 5))
                .isCloseTo(log(DenseMatrices.radius(MatrixUtils.inverse(v).multiply(b))), within(1e-12));
        double[] identity = {1, 0, 0, 1};
        assertThat(Spectrum.logRadiusOfQuotient(identity, new double[] {1, -2, -2, 1}, 2))
                .isEqualTo(Double.POSITIVE_INFINITY);
        // This matrix is singular, but rounding leaves its second pivot just above zero.
        assertThat(Spectrum.logRadiusOfQuotient(identity, new double[] {1e6, -3e5, -1e6, Math.nextUp(3e5)}, 2))
                .isEqualTo(Double.POSITIVE_INFINITY);
    }

    /** The only nonzero eigenvalue of the outer product of u and v is their dot product. */
    @ParameterizedTest
    @ValueSource(ints = {3, 101})
    void theRadiusOfAnOuterProductIsADotProduct(int size) {
        double[] u = random.doubles(size).toArray();
        double[] v = random.doubles(size).toArray();
        double[] matrix = IntStream.range(0, size * size)
                .mapToDouble(i -> u[i / size] * v[i % size])
                .toArray();
        assertThat(Spectrum.radius(matrix, size))
                .isCloseTo(
                        IntStream.range(0, size).mapToDouble(i -> u[i] * v[i]).sum(), withinPercentage(1e-11));
    }

    @Test
    void anEntryThatIsNotFiniteGivesNoRadius() {
        assertThat(Spectrum.logRadius(new double[] {1, Double.NaN, 0, 1}, 2)).isNaN();
        assertThat(Spectrum.logRadius(new double[] {1, Double.POSITIVE_INFINITY, 0, 1}, 2))
                .isNaN();
    }

    @Test
    void aFactorisationPivotsAndSolvesManyRightSides() {
        RealMatrix matrix = DenseMatrices.random(random, 6, -1, 1);
        matrix.setEntry(0, 0, 1e-18);
        matrix.setEntry(3, 0, 0);
        DenseLu lu = load(matrix.getData());
        assertThat(lu.factor()).isTrue();
        double[][] inverse = MatrixUtils.createRealIdentityMatrix(6).getData();
        lu.solve(inverse);
        assertThat(DenseMatrices.flat(MatrixUtils.createRealMatrix(inverse)))
                .containsExactly(DenseMatrices.flat(MatrixUtils.inverse(matrix)), within(1e-11));
        assertThat(load(new double[][] {{1, 2}, {2, 4}}).factor()).isFalse();
        assertThat(load(new double[][] {{1, 2}, {2, Double.NaN}}).factor()).isFalse();
    }

    @Test
    void theResolventSolvesAsHipparchusDoes() {
        int size = 5;
        double growth = 0.3;
        double[][] moves = DenseMatrices.random(random, size, 0, 1).getData();
        double[] endings = random.doubles(size).toArray();
        RealMatrix matrix = MatrixUtils.createRealMatrix(moves).scalarMultiply(-1);
        for (int i = 0; i < size; i++) {
            matrix.addToEntry(
                    i, i, growth + endings[i] + Arrays.stream(moves[i]).sum());
        }
        double[] rewards = random.doubles(size).toArray();
        assertThat(Resolvent.at(growth, moves, endings).orElseThrow().times(rewards))
                .containsExactly(DenseMatrices.solve(matrix, rewards), within(1e-13));
    }

    /** If every stage ends at the same rate, the mean lifetime is the reciprocal of that rate, whatever the moves are. */
    @Test
    void theResolventKeepsASlowEndingBesideFastMoves() {
        double[][] moves = {{0, 1e12}, {1e12, 0}};
        double[] endings = {1e-9, 1e-9};
        assertThat(Resolvent.at(0, moves, endings).orElseThrow().times(new double[] {1, 1}))
                .containsExactly(new double[] {1e9, 1e9}, within(1e-5));
        assertThat(Resolvent.at(-1e-9, moves, endings)).isEmpty();
    }

    @Test
    void aSparsePatternDescribesItsMatrix() {
        Sparsity.Builder builder = new Sparsity.Builder(3);
        int[] entries = {
            builder.entry(2, 0),
            builder.entry(0, 1),
            builder.entry(2, 0),
            builder.entry(-1, 0),
            builder.entry(2, 2),
            builder.entry(1, 0),
            builder.entry(0, 2)
        };
        assertThat(entries).containsExactly(0, 1, 0, -1, 2, 3, 4);
        Sparsity pattern = builder.build();
        double[] values = {-5, 2, 3, 4, 1};
        assertThat(pattern.dense(values)).containsExactly(0, 2, 1, 4, 0, 0, -5, 0, 3);
        assertThat(pattern.transposed().dense(values)).containsExactly(0, 4, -5, 2, 0, 0, 1, 0, 3);
        assertThat(pattern.norm(values)).isEqualTo(9);
        assertThat(pattern.entriesByRow()).isDeepEqualTo(new int[][] {{1, 4}, {3}, {0, 2}});
        assertThat(pattern.entriesWithin(new int[] {0, 2})).containsExactly(0, 2, 4);
        assertThat(pattern.entriesWithin(new int[] {2, 1, 0})).containsExactly(0, 1, 2, 3, 4);
        assertThat(pattern.within(new int[] {2, 0}).dense(new double[] {-5, 3, 1}))
                .containsExactly(3, -5, 1, 0);
    }

    @Test
    void aProductMatchesHipparchus() {
        RealMatrix a = DenseMatrices.random(random, 4, -1, 1);
        RealMatrix b = DenseMatrices.random(random, 4, -1, 1);
        double[] product = new double[16];
        Spectrum.multiply(DenseMatrices.flat(a), DenseMatrices.flat(b), product, 4);
        assertThat(product).containsExactly(DenseMatrices.flat(a.multiply(b)), within(1e-14));
    }

    @Test
    void aJumpMultipliesByTheIdentityPlusItsMatrix() {
        RealMatrix matrix = DenseMatrices.random(random, 4, -1, 1);
        RealMatrix whole = matrix.add(MatrixUtils.createRealIdentityMatrix(4));
        Jump jump = new Jump(DenseMatrices.fullPattern(4), DenseMatrices.flat(matrix));
        assertThat(jump.value(6)).isEqualTo(matrix.getEntry(1, 2));
        assertSameMap(jump, whole);
        assertSameMap(jump.transposed(), whole.transpose());
        int[] kept = {1, 3};
        assertSameMap(jump.within(kept), whole.getSubMatrix(kept, kept));
    }

    private void assertSameMap(Jump jump, RealMatrix expected) {
        RealMatrix columns = DenseMatrices.random(random, jump.sparsity().size(), -1, 1);
        double[] x = columns.getColumn(0);
        jump.apply(x);
        assertThat(x).containsExactly(expected.operate(columns.getColumn(0)), within(1e-14));
        double[] all = DenseMatrices.flat(columns);
        jump.applyToColumns(all);
        assertThat(all).containsExactly(DenseMatrices.flat(expected.multiply(columns)), within(1e-14));
    }

    private static DenseLu load(double[][] rows) {
        DenseLu lu = new DenseLu(rows.length);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, lu.row(i), 0, rows.length);
        }
        return lu;
    }
}
