package org.episweep.solvers.compartment.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SumTreeTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8, 9, 100})
    void summingTheChangedWeightsGivesTheWholeTotal(int size) {
        Random random = new Random(size);
        SumTree tree = new SumTree(size);
        double[] weights = new double[size];
        for (int round = 0; round < 200; round++) {
            int[] changed = random.ints(3, 0, size).sorted().distinct().toArray();
            for (int index : changed) {
                weights[index] = random.nextInt(50);
                tree.set(index, weights[index]);
            }
            tree.resum(changed);
            assertThat(tree.total()).isEqualTo(Arrays.stream(weights).sum());
        }
    }

    @Test
    void drawsFollowTheWeightsAndNeverChooseAZero() {
        double[] weights = {3, 0, 1, 0.5, 0, 5.5};
        SumTree tree = new SumTree(weights.length);
        IntStream.range(0, weights.length).forEach(index -> tree.set(index, weights[index]));
        tree.resum();
        RandomDraws random = new RandomDraws(1, 0);
        int draws = 100_000;
        double[] shares = new double[weights.length];
        double meanPosition = 0;
        for (int draw = 0; draw < draws; draw++) {
            int index = tree.draw(random);
            shares[index] += 1.0 / draws;
            meanPosition += tree.offsetInWeight() / weights[index] / draws;
        }
        // The tolerance is four standard errors of the largest share.
        assertThat(shares).containsExactly(new double[] {0.3, 0, 0.1, 0.05, 0, 0.55}, within(0.0063));
        assertThat(shares[1] + shares[4]).isZero();
        assertThat(meanPosition).isCloseTo(0.5, within(0.004));
    }

    @Test
    void aChangeOfWeightDropsTheDrawsThatWereMadeAhead() {
        SumTree tree = new SumTree(2);
        RandomDraws random = new RandomDraws(2, 0);
        for (int round = 0; round < 20; round++) {
            tree.set(round % 2, 1);
            tree.set(1 - round % 2, 0);
            tree.resum(new int[] {0, 1});
            assertThat(tree.draw(random)).isEqualTo(round % 2);
        }
    }
}
