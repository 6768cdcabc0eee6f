package org.episweep.solvers.sir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.sir.FinalSizeTest.EIGHT_DIGITS;

import java.util.Arrays;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PersistenceTest {
    @ParameterizedTest
    @CsvSource({
        "1, 2, 1, 1",
        "2, 2, 1, 1",
        "15, 0.99, 0.5, 0.5",
        "16, 20, 0.9, 0.1",
        "13, 2, 1, 1e-4",
        "12, 0.01, 1, 1e-3"
    })
    void agreesWithTheDenseInverseAndItsPowers(int population, double transmission, double recovery, double birth) {
        SirModel model = new SirModel(population, transmission, recovery, birth, 1);
        DenseSirChain chain = new DenseSirChain(model, 1);
        RealMatrix inverse = MatrixUtils.inverse(chain.generator.scalarMultiply(-1));
        RealMatrix power = inverse;
        for (int squarings = 0; squarings < 30; squarings++) {
            power = power.multiply(power).scalarMultiply(1 / (power.getNorm1() * power.getNorm1()));
        }
        double[] shape = power.getRow(chain.start);
        double total = Arrays.stream(shape).sum();
        double[] byInfected = new double[population + 1];
        for (int index = 0; index < shape.length; index++) {
            byInfected[chain.states.get(index).infected()] += shape[index] / total;
        }

        Persistence persistence = model.persistence();
        assertThat(persistence.meanDuration())
                .isCloseTo(Arrays.stream(inverse.getRow(chain.start)).sum(), EIGHT_DIGITS);
        assertThat(persistence.quasiStationaryDuration())
                .isCloseTo(1 / ((recovery + birth) * byInfected[1]), EIGHT_DIGITS);
        for (int infected = 0; infected <= population; infected++) {
            assertThat(persistence.quasiStationaryInfected().probability(infected))
                    .isCloseTo(byInfected[infected], within(1e-8 * byInfected[infected] + 1e-14));
        }
    }

    /** Without immunity it is a birth-and-death chain, whose mean time to extinction is a sum of products. */
    @ParameterizedTest
    @CsvSource({"300, 5", "100, 0.99", "100, 1", "100, 1.0001", "100, 20", "60, 900"})
    void anSisEpidemicLastsAsLongAsTheClosedFormSays(int population, double r0) {
        double expected = 0;
        double product = 1;
        for (int infected = 1; infected <= population; infected++) {
            expected += product / infected;
            product *= r0 * (population - infected) / population;
        }
        assertThat(new SirModel(population, 2 * r0, 0, 2, 1).persistence().meanDuration())
                .isCloseTo(expected / 2, EIGHT_DIGITS);
    }

    @Test
    void aDurationPastTheRangeOfADoubleIsInfiniteAndTheLevelIsStillRight() {
        Persistence persistence = new SirModel(150, 900, 0, 1, 1).persistence();
        assertThat(persistence.meanDuration()).isInfinite();
        assertThat(persistence.quasiStationaryDuration()).isInfinite();
        // In balance, P(i + 1) (i + 1) = P(i) i r0 (N - i) / N.
        double weight = 1;
        double total = 0;
        double sum = 0;
        for (int infected = 150; infected > 1; infected--) {
            total += weight;
            sum += weight * infected;
            weight *= infected / (6.0 * (infected - 1) * (151 - infected));
        }
        assertThat(persistence.quasiStationaryInfected().mean()).isCloseTo(sum / total, EIGHT_DIGITS);
    }

    @Test
    void withoutBirthsItLastsAsLongAsTheClosedEpidemic() {
        Persistence persistence = new SirModel(120, 0.75, 0.25, 0, 3).persistence();
        assertThat(persistence.meanDuration())
                .isCloseTo(new ClosedEpidemic(120, 3, 3, 0, 0.25).finalSize().meanDuration(), EIGHT_DIGITS);
        assertThat(persistence.quasiStationaryInfected().mean()).isEqualTo(1);
        assertThat(persistence.quasiStationaryDuration()).isEqualTo(4);
    }

    @Test
    void withoutTransmissionTheLastCaseDecides() {
        Persistence persistence = new SirModel(40, 0, 0.9, 0.1, 2).persistence();
        assertThat(persistence.meanDuration()).isCloseTo(1.5, EIGHT_DIGITS);
        assertThat(persistence.quasiStationaryInfected().mean()).isCloseTo(1, EIGHT_DIGITS);
        assertThat(persistence.quasiStationaryDuration()).isCloseTo(1, EIGHT_DIGITS);
    }
}
