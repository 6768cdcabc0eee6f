package org.episweep.solvers.sir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.sir.FinalSizeTest.EIGHT_DIGITS;

import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Results;
import org.episweep.solvers.Solving;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SirDistributionTest {
    /** The long times are reached by the jump from the quasi-stationary state. */
    @ParameterizedTest
    @CsvSource({
        "1, 0.25, 0.25, 5",
        "2, 1, 0, 3",
        "900, 1, 0.01, 2",
        "4, 0, 1, 8000",
        "6, 0.2, 1, 6000",
        "1, 1, 1e-4, 9000"
    })
    void continuousTimeIsTheMatrixExponential(double transmission, double recovery, double birth, double time) {
        SirModel model = new SirModel(14, transmission, recovery, birth, 2);
        DenseSirChain chain = new DenseSirChain(model, 0);
        assertSameStates(model.at(time), chain, chain.over(time));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 500, 200_000})
    void discreteTimeIsTheMatrixPower(int steps) {
        SirModel model = new SirModel(14, 6, 0.2, 1, 2);
        DenseSirChain chain = new DenseSirChain(model, 0);
        assertSameStates(model.at(steps * 0.03, 0.03), chain, chain.step(0.03).power(steps));
    }

    @Test
    void withoutTransmissionAThousandCasesRecoverIndependently() {
        SirDistribution state = new SirModel(1000, 0, 0.3, 0.1, 1000).at(0.5);
        double stillIll = StrictMath.exp(-0.2);
        assertThat(state.infected().mean()).isCloseTo(1000 * stillIll, EIGHT_DIGITS);
        assertThat(state.infected().sd()).isCloseTo(Math.sqrt(1000 * stillIll * (1 - stillIll)), EIGHT_DIGITS);
        assertThat(state.susceptible().mean()).isCloseTo(-1000 * StrictMath.expm1(-0.05), EIGHT_DIGITS);
    }

    @Test
    void withoutBirthsItEndsInTheFinalSizeDistribution() {
        SirDistribution end = new SirModel(100, 1, 0.5, 0, 1).at(1e12);
        CountDistribution sizes = new ClosedEpidemic(100, 2).finalSize().distribution();
        for (int size = 1; size <= 100; size++) {
            assertThat(end.probability(100 - size, 0)).isCloseTo(sizes.probability(size), EIGHT_DIGITS);
        }
    }

    @Test
    void aLastingInfectionFadesAtTheQuasiStationaryRate() {
        SirModel model = new SirModel(120, 1.5, 0.25, 0.25, 10);
        Persistence persistence = model.persistence();
        double duration = persistence.quasiStationaryDuration();
        CountDistribution earlier = model.at(duration).infected();
        CountDistribution later = model.at(2 * duration).infected();
        assertThat(earlier.mean() / later.mean()).isCloseTo(Math.E, EIGHT_DIGITS);
        assertThat(later.mean() / (1 - later.probability(0)))
                .isCloseTo(persistence.quasiStationaryInfected().mean(), EIGHT_DIGITS);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "0, 50"})
    void nothingHappensInNoTimeOrAtNoRate(double rate, double time) {
        assertThat(new SirModel(30, rate, rate, rate, 4).at(time).probability(26, 4))
                .isEqualTo(1);
    }

    @Test
    void theDetailTablesHoldTheSameMean() {
        Results results = Solving.solve(
                Solving.solver("sir-distribution"),
                "population: 20, transmission_rate: 2, recovery_rate: 1, time: 2",
                "distribution",
                "joint");
        double mean = results.number("mean_infected").orElseThrow();
        assertThat(mean(results.details("distribution").orElseThrow(), 0)).isCloseTo(mean, EIGHT_DIGITS);
        assertThat(mean(results.details("joint").orElseThrow(), 1)).isCloseTo(mean, EIGHT_DIGITS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 0.5, 30, 8192})
    void theWeightsArePoissonProbabilities(double mean) {
        double[] weights = PoissonWeights.of(mean);
        PoissonDistribution poisson = new PoissonDistribution(mean);
        for (int count = 0; count < weights.length + 10; count++) {
            double expected = poisson.probability(count);
            assertThat(count < weights.length ? weights[count] : 0)
                    .isCloseTo(expected, within(1e-10 * expected + 1e-30));
        }
    }

    private static double mean(DetailRows rows, int column) {
        double mean = 0;
        for (int row = 0; row < rows.size(); row++) {
            mean += rows.number(row, column) * rows.number(row, column + 1);
        }
        return mean;
    }

    private static void assertSameStates(SirDistribution actual, DenseSirChain chain, RealMatrix transitions) {
        for (int index = 0; index < chain.states.size(); index++) {
            DenseSirChain.State state = chain.states.get(index);
            double expected = transitions.getEntry(chain.start, index);
            assertThat(actual.probability(state.susceptible(), state.infected()))
                    .as("%s", state)
                    .isCloseTo(expected, within(1e-8 * Math.abs(expected) + 1e-19));
        }
    }
}
