package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HouseholdStudyTest {
    private static double output(String name, String parameters) {
        return Solving.solve(Solving.solver("household-study"), "recovery_rate: 0.25, " + parameters)
                .number(name)
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"1, 0.1", "0.4, 0.3", "2, 1e-6", "inf, 0.02", "1, inf", "1, 0"})
    void oneTypeIsTheFinalSizeSolver(String shape, String rate) {
        double[] expected = FinalSizeModel.of(
                        HouseholdSizes.all(20).withExponent(0.5), number(rate), 0.25, number(shape))
                .study(0.9, 1)
                .distribution(20);
        for (int cases = 0; cases <= 20; cases++) {
            assertThat(output(
                            "probability",
                            "members: [20], cases: [%d], index_cases: [1], escape_probability: [0.9], size_exponent: 0.5, shape: %s, household_rate: %s"
                                    .formatted(cases, shape, rate)))
                    .isCloseTo(expected[cases], withinPercentage(1e-8));
        }
    }

    private static double number(String text) {
        return Double.parseDouble(text.replace("inf", "Infinity"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "household_rate: 0.3",
                "household_rate: 0.3, shape: 0.05, at_least_one: 1",
                "household_rate: inf, shape: 3",
                "household_rate: 2, shape: inf"
            })
    void theOutcomesSumToOneAndGiveTheMean(String rest) {
        String household =
                "members: [3, 0, 2, 1], escape_probability: [0.8, 0.1, 0.95, 1], susceptibility: [0.3, 1, 2, 0], infectivity: [4, 1, 0, 1], "
                        + rest;
        double total = 0;
        double mean = 0;
        for (int outcome = 0; outcome < 24; outcome++) {
            int[] cases = {outcome % 4, 0, outcome / 4 % 3, outcome / 12};
            double chance = output("probability", household + ", cases: " + Arrays.toString(cases));
            total += chance;
            mean += chance * Arrays.stream(cases).sum();
        }
        assertThat(total).isCloseTo(1, within(1e-12));
        assertThat(output("mean_cases", household + ", cases: [0, 0, 0, 0]")).isCloseTo(mean, within(1e-12));
    }

    @Test
    void theLargestHouseholdHasTheSameChanceByFirstEventsAndByIntegration() {
        String household =
                "members: [5, 5, 5, 5], cases: [5, 1, 0, 3], escape_probability: [0.9, 0.99, 0.8, 0.7], susceptibility: [1e-4, 1, 3, 0.5], infectivity: [1, 2, 0.1, 7], household_rate: 0.2";
        assertThat(output("probability", household))
                .isBetween(1e-30, 1e-8)
                .isCloseTo(output("probability", household + ", shape: 1.0000000000001"), withinPercentage(1e-7));
    }

    @Test
    void aRareIntroductionKeepsItsDigitsWhenItIsGiven() {
        assertThat(
                        output(
                                "probability",
                                "members: [2], cases: [2], escape_probability: [0.9999999999999], at_least_one: 1, household_rate: 0.75"))
                .isCloseTo(0.75, within(1e-11));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        members: [1, 2], cases: [2, 0]                      | cases is 2 for type 1, which has 1 member
        members: [1, 2], cases: [1]                         | cases has 1 item, and members has 2
        members: [1.5], cases: [1]                          | whole numbers
        members: [0, 0], cases: [0, 0]                      | from 1 to 20 people
        members: [11, 10], cases: [0, 0]                    | from 1 to 20 people
        members: [1, 1, 1, 1, 1], cases: [0, 0, 0, 0, 0]    | the limit is 4
        members: [2], cases: [1], at_least_one: 1           | nobody can be infected
        """)
    void anImpossibleHouseholdIsInvalid(String parameters, String message) {
        assertThatThrownBy(() -> output("probability", "household_rate: 1, " + parameters))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining(message);
    }
}
