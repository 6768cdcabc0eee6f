package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.household.DayNightModelTest.EIGHT_DIGITS;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StandardModelTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.99, 1, 1.0000001, 1.0001, 20, 900, 1e6})
    void withoutSpreadAtHomeItIsABirthAndDeathProcess(double r0) {
        StandardModel.Result result = new StandardModel(HouseholdSizes.all(5), r0, 0, 1).outbreak();
        assertThat(result.outbreakProbability()).isCloseTo(Math.max(0, (r0 - 1) / r0), EIGHT_DIGITS);
        assertThat(result.extinctionProbability()).isCloseTo(Math.min(1, 1 / r0), EIGHT_DIGITS);
        assertThat(result.rStar()).isCloseTo(r0, EIGHT_DIGITS);
        assertThat(result.growthRate()).isCloseTo(r0 - 1, EIGHT_DIGITS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.04, 20})
    void anInfiniteHouseholdRateInfectsEverybodyAtOnce(double community) {
        StandardModel.Result result =
                new StandardModel(HouseholdSizes.all(30), community, Double.POSITIVE_INFINITY, 1).outbreak();
        assertThat(result.rStar()).isCloseTo(30 * community, EIGHT_DIGITS);
        assertThat(result.growthRate()).isCloseTo(30 * community - 1, EIGHT_DIGITS);
        assertThat(result.extinctionProbability())
                .isCloseTo(StrictMath.pow(1 + community * result.outbreakProbability(), -30), EIGHT_DIGITS);
    }

    @Test
    void givesTheDigitsPrintedInTheLastRowOfTableOne() {
        StandardModel model = new StandardModel(HouseholdSizes.all(4), 0.25 * 1.1, 0.75 * 5, 1);
        assertThat(model.outbreak().extinctionProbability()).isCloseTo(0.968, within(5e-4));
    }
}
