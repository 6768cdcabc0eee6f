package org.episweep.solvers.branching;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.ReferenceCases;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BranchingTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    @TestFactory
    Stream<DynamicTest> reference() {
        return ReferenceCases.of("branching");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.9999, 1, 1.0001, 1.000000001, 2.5, 900})
    void geometricOffspringHaveClosedForms(double r0) {
        Branching chain = Branching.of(r0, 1);
        double outbreak = Math.max(0, (r0 - 1) / r0);
        assertThat(chain.outbreakProbability()).isCloseTo(outbreak, within(1e-9 * outbreak));
        if (r0 == 1) {
            assertThat(chain.meanSize()).isInfinite();
        } else {
            assertThat(chain.meanSize()).isCloseTo(r0 < 1 ? 1 / (1 - r0) : r0 / (r0 - 1), withinPercentage(1e-6));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.3, 1e9, INF})
    void nextToTheThresholdTheRiskIsTwiceTheExcessOverTheSecondMoment(double k) {
        double r0 = 1 + 1e-10;
        assertThat(Branching.of(r0, k).outbreakProbability())
                .isCloseTo(2 * (r0 - 1) / (1 + 1 / k), withinPercentage(1e-6));
    }

    @Test
    void aProbabilityOf1e300KeepsItsDigits() {
        assertThat(Branching.of(690, INF).extinctionProbability()).isCloseTo(Math.exp(-690), withinPercentage(1e-7));
        assertThat(Branching.of(10, 1).withInitialCases(300).extinctionProbability())
                .isCloseTo(1e-300, withinPercentage(1e-7));
        // Borel's distribution at a size of 2.
        assertThat(Branching.of(345, INF).sizes(2)[2]).isCloseTo(345 * Math.exp(-690), withinPercentage(1e-7));
    }

    @Test
    void totalControlLeavesTheFirstCases() {
        for (Branching chain : List.of(
                Branching.of(900, 0.1).withControl(1, 0), Branching.of(900, 0.1).withControl(0, 1))) {
            assertThat(chain.withInitialCases(3).sizes(4)).containsExactly(0, 0, 0, 1, 0);
            assertThat(chain.outbreakProbability()).isZero();
            assertThat(chain.meanSize()).isOne();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.16, 1, 50, 2000})
    void theShareCausing80MeetsTheGammaDistribution(double k) {
        double cut = new GammaDistribution(k + 1, 1, 1e-14).inverseCumulativeProbability(0.2);
        assertThat(Branching.of(2, k).shareCausing80())
                .isCloseTo(1 - new GammaDistribution(k, 1).cumulativeProbability(cut), withinPercentage(1e-6));
    }

    @Test
    void matchesADirectSimulation() {
        RandomDataGenerator random = new RandomDataGenerator(5);
        int runs = 20_000;
        int limit = 150;
        double[] seen = new double[limit + 1];
        for (int run = 0; run < runs; run++) {
            int total = 2;
            for (int done = 0; done < total && total <= limit; done++) {
                double mean = random.nextDouble() < 0.25 ? 0 : random.nextGamma(0.5, 0.8 * 3 / 0.5);
                total += mean > 0 ? random.nextPoisson(mean) : 0;
            }
            seen[total > limit ? 0 : total] += 1.0 / runs;
        }
        Branching chain = Branching.of(3, 0.5).withControl(0.2, 0.25).withInitialCases(2);
        assertThat(seen[0]).isCloseTo(chain.outbreakProbability(), within(0.012));
        assertThat(Arrays.copyOfRange(seen, 1, 9))
                .containsExactly(Arrays.copyOfRange(chain.sizes(limit), 1, 9), within(0.01));
    }

    @Test
    void bothRoutesToTheSizesAgree() {
        Branching chain = Branching.of(1.7, 0.4).withControl(0.1, 0.3).withInitialCases(3);
        double[] bySeries = chain.sizes(900);
        double[] byDwass = chain.sizes(1500);
        for (int size = 3; size <= 900; size++) {
            assertThat(byDwass[size]).isCloseTo(bySeries[size], withinPercentage(1e-7));
        }
    }

    @Test
    void aDispersionBelowItsDomainIsInvalid() {
        assertThatThrownBy(() -> Branching.of(2, 1e-4))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining("dispersion");
    }
}
