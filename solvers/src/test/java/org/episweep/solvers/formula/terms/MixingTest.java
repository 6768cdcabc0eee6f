package org.episweep.solvers.formula.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.episweep.solvers.backend.VectorCode;
import org.junit.jupiter.api.Test;

class MixingTest {
    @Test
    void everyShapeGivesThePlainSums() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            int size = random.nextInt(1, 14);
            int outer = random.nextInt(1, 4);
            int inner = random.nextInt(1, 11);
            int from = size * size;
            int to = from + outer * size * inner;
            double density = random.nextDouble();
            double[] slots = new double[2 * to - from];
            for (int i = 0; i < to; i++) {
                slots[i] = i >= from || random.nextDouble() < density ? random.nextDouble() : 0;
            }
            double[] expected = slots.clone();
            for (int i = 0; i < to - from; i++) {
                int row = i / inner % size;
                for (int column = 0; column < size; column++) {
                    expected[to + i] += slots[row * size + column] * slots[from + i + (column - row) * inner];
                }
            }

            new Mixing(slots, 0, size, true).apply(slots, from, to, outer, inner);

            assertThat(slots).isEqualTo(expected);
        }
    }

    @Test
    void aDenseProductHasTheBitsOfThePlainSumsWithAndWithoutVectors() {
        Random random = new Random(2);
        Optional<DenseProduct> vectors =
                VectorCode.width().isPresent() ? Optional.of(DenseProduct.compile()) : Optional.empty();
        for (int size = VectorCode.WIDEST; size <= Mixing.MAX_SMALL_SIZE; size++) {
            int from = size * size;
            int to = from + 2 * size;
            double[] slots = Arrays.copyOf(random.doubles(to).toArray(), to + 2 * size);
            double[] expected = slots.clone();
            for (int i = 0; i < 2 * size; i++) {
                for (int column = 0; column < size; column++) {
                    expected[to + i] += slots[i % size * size + column] * slots[from + i / size * size + column];
                }
            }
            Mixing matrix = new Mixing(slots, 0, size, true);
            double[] plain = slots.clone();
            matrix.applyDense(plain, from, to, 2);
            vectors.ifPresent(product -> matrix.useVectorProduct(product, slots));
            matrix.applyDense(slots, from, to, 2);
            assertThat(plain).isEqualTo(expected);
            assertThat(slots).isEqualTo(expected);
        }
    }
}
