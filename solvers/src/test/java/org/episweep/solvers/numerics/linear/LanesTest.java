package org.episweep.solvers.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.CompartmentModel;
import org.episweep.solvers.compartment.Scenario;
import org.episweep.solvers.compartment.Trajectory;
import org.episweep.solvers.numerics.VectorCode;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results must have the same bits with the Vector API and without. */
class LanesTest {
    private static final ArrayLoops PLAIN = new PlainLoops();
    private static final double[] ODD = {0, -0.0, Double.MIN_VALUE, Double.NEGATIVE_INFINITY, Double.NaN};
    private static ArrayLoops vectors = PLAIN;

    @BeforeAll
    static void compile() {
        assumeTrue(VectorCode.width().isPresent());
        vectors = VectorSource.compile();
    }

    private static <T> T with(ArrayLoops loops, Supplier<T> result) {
        try {
            Lanes.use(loops);
            return result.get();
        } finally {
            Lanes.use(PLAIN);
        }
    }

    private static double[] withOneOdd(Random random, int size) {
        double[] values = random.doubles(size, -1, 1).toArray();
        values[random.nextInt(size)] = ODD[random.nextInt(ODD.length)];
        return values;
    }

    private static String list(int count, IntFunction<Object> item) {
        return IntStream.range(0, count)
                .mapToObj(item)
                .map(String::valueOf)
                .collect(Collectors.joining(", ", "[", "]"));
    }

    @ParameterizedTest
    @CsvSource({"8, 1", "9, 1", "16, 1", "23, 1", "11, 3", "27, 1", "41, 2"})
    void aTrajectoryIsTheSame(int ages, int towns) {
        Random random = new Random(ages);
        String contacts = list(ages, row -> list(ages, column -> random.nextInt(5) * random.nextDouble() / ages));
        Scenario model = CompartmentModel.parse(
                        """
            groups: {town: %s, age: %s}
            compartments: [S, I]
            infected: [I]
            parameters: {contacts: {by: [age, age], values: %s}, first: {by: town, values: %s}}
            flows:
              - {from: S, to: I, rate: "mix(contacts, I / 1000) * S"}
              - {from: I, per_head: 0.3}
            initial: {S: each(1000), I: each(1) * first}
            """.formatted(
                                list(towns, i -> "t" + i), list(ages, i -> "a" + i), contacts, list(towns, i -> i + 1)),
                        "model.yaml")
                .with(Map.of());

        assertThat(with(vectors, () -> Trajectory.solve(model, 20)))
                .isEqualTo(with(PLAIN, () -> Trajectory.solve(model, 20)));
    }

    @Test
    void weightedArraysAreAddedInTurnEvenInPlace() {
        Random random = new Random(1);
        for (int length = VectorCode.WIDEST; length < 130; length++) {
            int size = length + 3;
            double[][] arrays =
                    Stream.generate(() -> withOneOdd(random, size)).limit(12).toArray(double[][]::new);
            int[] chosen = random.ints(1 + length % 11, 0, arrays.length).toArray();
            double[] weights = random.doubles(chosen.length).toArray();
            double[] base = withOneOdd(random, size);
            double[] expected = base.clone();
            for (int k = 0; k < chosen.length; k++) {
                for (int i = 0; i < length; i++) {
                    expected[i] += 0.3 * weights[k] * arrays[chosen[k]][i];
                }
            }

            for (ArrayLoops loops : List.of(PLAIN, vectors)) {
                double[] out = base.clone();
                loops.addWeighted(out, 0.3, weights, chosen, arrays, out, length);
                assertThat(out).isEqualTo(expected);
            }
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

            for (ArrayLoops loops : List.of(PLAIN, vectors)) {
                double[] larger = new double[size];
                loops.larger(values, others, 0.2, larger);
                assertThat(larger)
                        .isEqualTo(IntStream.range(0, size)
                                .mapToDouble(i -> Math.max(0.2, Math.max(Math.abs(values[i]), Math.abs(others[i]))))
                                .toArray());
                assertThat(Double.valueOf(loops.largestShare(values, others)))
                        .isEqualTo(Double.valueOf(IntStream.range(0, size)
                                .mapToDouble(i -> Math.abs(values[i] / others[i]))
                                .max()
                                .orElseThrow()));
                assertThat(loops.allReach(values, length, -0.95))
                        .isEqualTo(Arrays.stream(values, 0, length).allMatch(value -> value >= -0.95));
            }
        }
    }
}
