package org.episweep.solvers.numerics.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class MomentsTest {
    @Test
    void aLargeOffsetCostsNoDigits() {
        Moments moments = new Moments();
        DoubleStream.of(4, 7, 13, 16).forEach(value -> moments.add(1e9 + value));
        assertThat(new double[] {
                    moments.count(), moments.total(), moments.mean(), moments.variance(), moments.standardError()
                })
                .containsExactly(4, 4e9 + 40, 1e9 + 10, 30, Math.sqrt(7.5));
    }

    @Test
    void theVarianceNeedsTwoValues() {
        Moments moments = new Moments();
        moments.add(3);
        assertThat(moments.variance()).isZero();
        moments.add(5);
        assertThat(moments.variance()).isEqualTo(2);
    }
}
