package org.episweep.solvers.numerics.random;

import static java.lang.StrictMath.expm1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Steps inside the samplers that a test of the whole distribution is too coarse to check. */
class SamplerStepsTest {
    private final RandomDraws random = new RandomDraws(8, 0);

    /** The rejection step matters most in the lower tail at shape 1, where the distribution is exponential. */
    @Test
    void gammaDrawsHaveTheRightLowerTail() {
        long below = DoubleStream.generate(() -> random.gamma(1))
                .limit(50_000)
                .filter(x -> x < 0.02)
                .count();
        double expected = -50_000 * expm1(-0.02);
        assertThat((double) below).isCloseTo(expected, within(4 * Math.sqrt(expected)));
    }

    @Test
    void smallPoissonDrawsCountTheArrivalsOfOneProcess() {
        RandomDraws sameStream = new RandomDraws(8, 0);
        double[] expected = new double[50];
        for (double time = sameStream.exponential(); time < 2 * expected.length; time += sameStream.exponential()) {
            expected[(int) (time / 2)]++;
        }
        assertThat(DoubleStream.generate(() -> random.poisson(2))
                        .limit(expected.length)
                        .toArray())
                .containsExactly(expected);
    }
}
