package org.episweep.solvers.numerics.ode.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.backend.VectorCode;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Results must have the same bits with the Vector API and without. */
class VectorStepLoopsTest {
    private static final StepLoops PLAIN = new PlainLoops();
    private static final double[] ODD = {0, -0.0, Double.MIN_VALUE, Double.NEGATIVE_INFINITY, Double.NaN};
    private static StepLoops vectors = PLAIN;

    @BeforeAll
    static void compile() {
        assumeTrue(VectorCode.width().isPresent());
        vectors = VectorStepLoops.compile();
    }

    private static double[] withOneOdd(Random random, int size) {
        double[] values = random.doubles(size, -1, 1).toArray();
        values[random.nextInt(size)] = ODD[random.nextInt(ODD.length)];
        return values;
    }

    private static double[][] arrays(Random random, int count, int size) {
        return Stream.generate(() -> withOneOdd(random, size)).limit(count).toArray(double[][]::new);
    }

    @Test
    void weightedArraysAreAddedInTurnEvenInPlace() {
        Random random = new Random(1);
        for (int length = VectorCode.WIDEST; length < 130; length++) {
            int size = length + 3;
            double[][] arrays = arrays(random, 1 + length % 11, size);
            double[] weights = random.doubles(arrays.length).toArray();
            double[] base = withOneOdd(random, size);
            double[] expected = base.clone();
            for (int k = 0; k < arrays.length; k++) {
                for (int i = length % 3; i < length; i++) {
                    expected[i] += 0.3 * weights[k] * arrays[k][i];
                }
            }

            for (StepLoops loops : List.of(PLAIN, vectors)) {
                double[] out = base.clone();
                loops.addWeighted(out, 0.3, weights, arrays, out, length % 3, length);
                assertThat(out).isEqualTo(expected);
            }
        }
    }

    @Test
    void seriesAreSummedWithTheSameBits() {
        Random random = new Random(4);
        for (int length = VectorCode.WIDEST; length < 40; length++) {
            int stride = length + 3;
            double[] coefficients =
                    random.doubles((long) StepLoops.DEGREE * stride, -1, 1).toArray();
            double[] plain = new double[stride];
            double[] vector = new double[stride];
            PLAIN.sumSeries(coefficients, stride, 0.9, plain, 2, length + 2);
            vectors.sumSeries(coefficients, stride, 0.9, vector, 2, length + 2);
            assertThat(vector).isEqualTo(plain);
            assertThat(plain[2])
                    .isCloseTo(
                            IntStream.rangeClosed(1, StepLoops.DEGREE)
                                    .mapToDouble(k -> coefficients[(k - 1) * stride + 2] * StrictMath.pow(0.9, k))
                                    .sum(),
                            within(1e-14));
        }
    }

    @Test
    void magnitudesAreComparedInEveryPlace() {
        Random random = new Random(2);
        for (int round = 0; round < 3000; round++) {
            int size = random.nextInt(VectorCode.WIDEST, 30);
            double[] values = withOneOdd(random, size);
            double[] others = random.doubles(size, -1, 1).toArray();
            int length = random.nextInt(VectorCode.WIDEST, size + 1);

            for (StepLoops loops : List.of(PLAIN, vectors)) {
                assertThat(Double.valueOf(loops.largestRatio(values, others)))
                        .isEqualTo(Double.valueOf(IntStream.range(0, size)
                                .mapToDouble(i -> Math.abs(values[i] / others[i]))
                                .max()
                                .orElseThrow()));
                double[] amounts = Arrays.stream(values)
                        .map(value -> Double.isNaN(value) ? -1 : value == 0 ? value : value + 0.97)
                        .toArray();
                for (double bound : new double[] {Double.MIN_VALUE, 0.05}) {
                    assertThat(loops.allReach(amounts, length, bound))
                            .isEqualTo(Arrays.stream(amounts, 0, length).allMatch(amount -> amount >= bound));
                }
            }
        }
    }

    @Test
    void aStepEndsWithTheSameBits() {
        Random random = new Random(3);
        for (int size = VectorCode.WIDEST; size < 70; size++) {
            double[] weights = random.doubles(19, -1, 1).toArray();
            double[][] slopes = arrays(random, 8, size);
            double[] start = random.doubles(size, -1, 1).toArray();
            int empty = random.nextInt(size);
            start[empty] = 0;
            Stream.of(slopes).forEach(slope -> slope[empty] = 0);
            List<double[][]> written = Stream.of(PLAIN, vectors)
                    .map(loops -> {
                        double[][] out = new double[5][start.length];
                        loops.finishStep(
                                new StepArrays(weights, slopes, start, out[0], out[1], out[2], out[3], out[4]), 0.3);
                        return out;
                    })
                    .toList();

            assertThat(Arrays.deepToString(written.get(1))).isEqualTo(Arrays.deepToString(written.get(0)));
            assertThat(written.get(1)[4][empty]).isEqualTo(StepArrays.SMALLEST_AMOUNT);
        }
    }
}
