package org.episweep.solvers.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class LogarithmTest {
    @Test
    void itIsWithinTwoUnitsInTheLastPlaceAtEveryMagnitudeAndNearOne() {
        Random random = new Random(1);
        for (int round = 0; round < 200_000; round++) {
            double x = round % 2 == 0
                    ? Math.scalb(random.nextDouble(1, 2), random.nextInt(-1074, 1024))
                    : 1 + Math.scalb(random.nextDouble(-0.9, 2), -random.nextInt(round % 4 == 1 ? 2 : 50));
            double want = StrictMath.log(x);
            assertThat(Math.abs(Logarithm.of(x) - want)).isLessThanOrEqualTo(2 * Math.ulp(want));
        }
    }

    @Test
    void theEndsOfItsDomainAreThoseOfTheLogarithm() {
        assertThat(Logarithm.of(1)).isZero();
        assertThat(Logarithm.of(0)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(Logarithm.of(Double.POSITIVE_INFINITY)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(Logarithm.of(-1)).isNaN();
    }
}
