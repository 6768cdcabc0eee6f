package org.episweep.solvers.numerics.random;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * Sobol's sequence with a random digital shift, which keeps the sequence's balance and moves its first point off the
 * corner of the cube. It is for one thread.
 */
public final class ShiftedSobol {
    private final SobolSequenceGenerator sequence;
    private final long[] shifts;

    public ShiftedSobol(int dimensions, long seed) {
        sequence = new SobolSequenceGenerator(dimensions);
        shifts = IntStream.range(0, dimensions)
                .mapToLong(i -> RandomStreams.derive(seed, i))
                .toArray();
    }

    /** Fills in the point with this index. Each coordinate is strictly between 0 and 1. */
    public void fill(long index, double[] coordinates) {
        double[] plain = sequence.getNextIndex() == index ? sequence.nextVector() : sequence.skipTo((int) index);
        Arrays.setAll(coordinates, i -> RandomStreams.openUnit(((long) (plain[i] * 0x1p52) << 12) ^ shifts[i]));
    }
}
