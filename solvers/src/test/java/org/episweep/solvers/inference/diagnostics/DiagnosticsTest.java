package org.episweep.solvers.inference.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import org.episweep.solvers.numerics.random.StandardNormal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are from R's packages posterior 1.6.1 and loo 2.9.0 (with r_eff = 1), given the same pseudo-random numbers. */
class DiagnosticsTest {
    private long state = 1;

    /** A logistic value from Park and Miller's generator, which R can repeat exactly. */
    private double logistic() {
        state = state * 16807 % 2147483647;
        double uniform = state / 2147483647.0;
        return Math.log(uniform / (1 - uniform));
    }

    @ParameterizedTest
    @CsvSource({
        "500, 0, 0, 1, 0, 1.000256294, 1924.849718, 1929.88201",
        "500, 0.9, 0, 1, 0, 1.035273511, 113.0064756, 242.4518035",
        "251, 0.5, 1.5, 1, 0, 1.085496237, 44.38856214, 479.4742725",
        "300, 0.3, 0, 3, 0, 1.143910859, 805.4427598, 52.05661492",
        "400, 0.6, 0, 1, 2, 1.004610612, 434.9698901, 747.048153",
        "250, -0.5, 0, 1, 0, 0.9991978472, 3000, 940.2786151"
    })
    void autoregressiveChainsHaveTheDiagnosticsThatRGives(
            int length,
            double correlation,
            double lastShift,
            double lastSpread,
            double grain,
            double rhat,
            double bulk,
            double tail) {
        double[][] chains = new double[4][length];
        for (int chain = 0; chain < 4; chain++) {
            double x = 0;
            for (int i = 0; i < length; i++) {
                x = correlation * x + logistic();
                double value = chain == 3 ? x * lastSpread + lastShift : x;
                chains[chain][i] = grain > 0 ? Math.floor(value / grain) : value;
            }
        }
        Convergence found = Convergence.of(chains);
        assertThat(found.rhat()).isCloseTo(rhat, within(1e-8));
        assertThat(found.bulkSize()).isCloseTo(bulk, withinPercentage(1e-6));
        assertThat(found.tailSize()).isCloseTo(tail, withinPercentage(1e-6));
    }

    @Test
    void chainsThatNeverMoveHaveNotConverged() {
        assertThat(Convergence.of(new double[4][100]).rhat()).isInfinite();
    }

    @ParameterizedTest
    @CsvSource({
        "2000, 0.5, 0.3, -1.119132601, 0.7005776845",
        "2000, 3, 0.3, -6.238468789, 1.032519398",
        "4000, 2, 0.9, -15.61494425, 2.935247141",
        "100, 1, 0.5, -2.062038515, 1.071572081",
        "1000, 4, 1.5, -43.00295485, 5.994082343"
    })
    void leavingOutANormalObservationGivesWhatRGives(
            int draws, double observed, double spread, double score, double paretoK) {
        LeaveOneOut found = LeaveOneOut.of(
                DoubleStream.generate(() -> StandardNormal.logDensity(observed - spread * logistic() / 1.8))
                        .limit(draws)
                        .toArray());
        assertThat(found.logDensity()).isCloseTo(score, within(1e-7));
        assertThat(found.paretoK()).isCloseTo(paretoK, within(1e-7));
    }

    @Test
    void anObservationThatNoUnknownAffectsKeepsItsDensity() {
        LeaveOneOut found =
                LeaveOneOut.of(DoubleStream.generate(() -> -3).limit(500).toArray());
        assertThat(found.logDensity()).isCloseTo(-3, within(1e-12));
        assertThat(found.paretoK()).isNaN();
    }
}
