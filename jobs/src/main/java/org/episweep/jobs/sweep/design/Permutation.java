package org.episweep.jobs.sweep.design;

import java.util.Objects;
import org.episweep.solvers.numerics.random.RandomStreams;

/**
 * A seeded shuffle of 0 to size - 1 that is never held in memory. It is a Feistel network with cycle walking (Black and
 * Rogaway 2002): the network is applied again until its result is in range.
 */
public final class Permutation {
    private static final int ROUNDS = 6;

    private final long size;
    private final long seed;
    private final int halfBits;

    public Permutation(long size, long seed) {
        this.size = size;
        this.seed = seed;
        halfBits = Math.max(2, (Long.SIZE - Long.numberOfLeadingZeros(size - 1) + 1) / 2);
    }

    /** The value that the shuffle puts at this index. */
    public long at(long index) {
        long mask = (1L << halfBits) - 1;
        long value = Objects.checkIndex(index, size);
        // The loop ends, because it follows a cycle of the network, and the index itself is on that cycle.
        do {
            long left = value >>> halfBits;
            long right = value & mask;
            for (int round = 0; round < ROUNDS; round++) {
                long mixed = left ^ (RandomStreams.derive(seed + round, right) & mask);
                left = right;
                right = mixed;
            }
            value = (left << halfBits) | right;
        } while (value >= size);
        return value;
    }
}
