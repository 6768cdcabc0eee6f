package org.episweep.solvers.numerics.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RandomStreamsTest {
    /** The JDK's SplittableRandom is an independent implementation of the same generator, SplitMix64. */
    @ParameterizedTest
    @ValueSource(longs = {0, 1, -7, Long.MAX_VALUE})
    void derivedSeedsAreSplitMix64SeededWithItsOwnFirstValue(long seed) {
        SplittableRandom expected = new SplittableRandom(new SplittableRandom(seed).nextLong());
        for (int index = 0; index < 5; index++) {
            assertThat(RandomStreams.derive(seed, index)).isEqualTo(expected.nextLong());
        }
    }

    /** The first output of xoshiro256++ is rotl(s0 + s3, 23) + s0 (Blackman and Vigna 2021). */
    @Test
    void aStreamIsXoshiroSeededFromItsReplicate() {
        long key = RandomStreams.derive(3, 9);
        long first = RandomStreams.derive(key, 0);
        assertThat(RandomStreams.stream(3, 9).nextLong())
                .isEqualTo(Long.rotateLeft(first + RandomStreams.derive(key, 3), 23) + first);
    }

    @Test
    void theOpenUnitIntervalExcludesBothEnds() {
        assertThat(RandomStreams.openUnit(0)).isEqualTo(0x1p-53);
        assertThat(RandomStreams.openUnit(-1)).isEqualTo(1 - 0x1p-53);
    }
}
