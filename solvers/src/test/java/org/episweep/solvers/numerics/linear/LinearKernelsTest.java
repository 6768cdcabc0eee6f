package org.episweep.solvers.numerics.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LinearKernelsTest {
    @Test
    void reachIsWarshallsClosure() {
        Random random = new Random(1);
        for (int size : new int[] {1, 63, 64, 65, 150}) {
            Reach reach = new Reach(size);
            boolean[][] leads = new boolean[size][size];
            for (int node = 0; node < size; node++) {
                leads[node][node] = true;
                int from = random.nextInt(size);
                int to = random.nextInt(size);
                reach.link(from, to);
                leads[from][to] = true;
            }
            for (int via = 0; via < size; via++) {
                for (boolean[] row : leads) {
                    for (int to = 0; to < size; to++) {
                        row[to] |= row[via] && leads[via][to];
                    }
                }
            }
            assertThat(reach.components().stream()
                            .flatMapToInt(Arrays::stream)
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(0, size).toArray());
            for (int[] members : reach.components()) {
                int node = members[0];
                assertThat(reach.from(Reach.only(node)).stream().toArray())
                        .isEqualTo(IntStream.range(0, size)
                                .filter(to -> leads[node][to])
                                .toArray());
                assertThat(members)
                        .isEqualTo(IntStream.range(0, size)
                                .filter(to -> leads[node][to] && leads[to][node])
                                .toArray());
            }
        }
    }

    @Test
    void bandedRowsGiveTheSparseProduct() {
        Random random = new Random(2);
        for (int size = 1; size < 20; size++) {
            Sparsity sparsity = new Sparsity(
                    size,
                    random.ints(size, 0, size).toArray(),
                    random.ints(size, 0, size).toArray());
            double[] values =
                    random.doubles(size).map(value -> value < 0.2 ? 0 : value).toArray();
            double[] x = random.doubles(size).toArray();
            double[] expected = new double[size];
            sparsity.addProduct(values, x, expected);
            double[] product = new double[size];
            double total = new BandedRows(sparsity, values).times(x, product);
            assertThat(product).containsExactly(expected, within(1e-14));
            assertThat(total).isCloseTo(Arrays.stream(expected).sum(), within(1e-13));
        }
    }
}
