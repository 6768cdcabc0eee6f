package org.episweep.solvers.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.CompartmentModel;
import org.episweep.solvers.compartment.Scenario;
import org.episweep.solvers.compartment.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results must have the same bits with the Vector API and without. */
class LanesTest {
    private static final VectorLoops LOOPS = VectorSource.compile().orElseThrow();

    private static <T> void assertSameEitherWay(Supplier<T> result) {
        assumeTrue(LOOPS.width() <= Lanes.LEAST);
        try {
            Lanes.use(LOOPS);
            T inLanes = result.get();
            Lanes.use(null);

            assertThat(inLanes).isEqualTo(result.get());
        } finally {
            Lanes.use(null);
        }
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

        assertSameEitherWay(() -> Trajectory.solve(model, 20));
    }

    @Test
    void theLargestIsFoundInEveryPlace() {
        for (int size = Lanes.LEAST; size < 30; size++) {
            for (int place = 0; place < size; place++) {
                for (double odd : new double[] {-7, Double.NEGATIVE_INFINITY, Double.NaN}) {
                    double[] values = new Random(size).doubles(size, -1, 1).toArray();
                    values[place] = odd;

                    assertSameEitherWay(() -> Double.toString(Spectrum.largest(values)));
                    assertThat(Double.toString(Spectrum.largest(values))).isEqualTo(Double.toString(Math.abs(odd)));
                }
            }
        }
    }
}
