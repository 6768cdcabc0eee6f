package org.episweep.solvers.numerics.random;

import static org.assertj.core.api.Assertions.assertThat;

import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoissonQuantileTest {
    /** The count must change just where the distribution function does, in both tails. */
    @ParameterizedTest
    @ValueSource(doubles = {6, 6.5, 7.3, 9, 12, 20, 33.3, 50, 75, 400, 1e4})
    void stepsAtTheExactQuantiles(double mean) {
        NormalDistribution normal = new NormalDistribution();
        int checked = 0;
        for (int count = 0; count < mean + 20 * Math.sqrt(mean); count++) {
            double below = Gamma.regularizedGammaQ(count + 1, mean);
            double above = Gamma.regularizedGammaP(count + 1, mean);
            if (Math.min(below, above) > 1e-10) {
                double edge = below < above
                        ? normal.inverseCumulativeProbability(below)
                        : -normal.inverseCumulativeProbability(above);
                assertThat(PoissonQuantile.at(edge - 1e-5, mean)).isEqualTo(count);
                assertThat(PoissonQuantile.at(edge + 1e-5, mean)).isEqualTo(count + 1);
                checked++;
            }
        }
        assertThat(checked).isGreaterThan(20);
    }
}
