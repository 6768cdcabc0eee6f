package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Collections;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HouseholdInputTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            household_size: 41                                            | household_size is 41
            household_size: 2, people_by_size: [1]                        | give exactly one of
            households_by_size: [0, 0]                                    | households_by_size is all zeros
            people_by_size: [1, -1]                                       | people_by_size holds -1
            household_size: 2, index_infected: 2                          | give both index_infected and index_susceptible
            household_size: 2, index_infected: 20, index_susceptible: 21  | is 41; it must be at most 40
            household_size: 2, introduction_time: 1.5                     | introduction_time is 1.5
            """)
    void householdSaysWhatIsWrong(String values, String message) {
        assertInvalid(
                "household",
                "community_rate: 1, household_rate: 1, recovery_rate: 1, day_fraction: 0.5, " + values,
                message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            household_size: 2, stage_rates: [1, 1]                    | have 2, 3 and 3 items
            household_size: 2, stage_rates: [1, 0, 1]                 | stage_rates holds 0
            household_size: 2, stage_rates: [1, 1, 1], index_stage: 4 | index_stage is 4
            household_size: 40, stage_rates: [1, 1, 1]                | use sizes up to 11
            """)
    void stagesSaysWhatIsWrong(String values, String message) {
        assertInvalid(
                "household-stages",
                "community_rates: [0, 1, 1], household_rates: [0, 1, 1], day_fraction: 0.5, " + values,
                message);
    }

    @Test
    void theTypedApiKeepsTheSameRules() {
        HouseholdSizes alone = HouseholdSizes.all(1);
        assertThatThrownBy(() -> new DayNightModel(alone, Double.NaN, 1, 1, 0.5))
                .hasMessageContaining("community_rate");
        assertThatThrownBy(() -> new StandardModel(alone, 1, 1, 0)).hasMessageContaining("recovery_rate is 0");
        assertThatThrownBy(() -> new StagedModel(alone, Collections.nCopies(21, Stage.latent(1)), 0.5))
                .hasMessageContaining("has 21 stages");
    }

    @Test
    void onlySizesInWhichSomebodyLivesCountTowardsTheLimit() {
        double[] counts = Arrays.copyOf(new double[] {6, 3}, 100);
        assertThat(HouseholdSizes.ofHouseholds(counts)).isEqualTo(HouseholdSizes.ofPeople(1e308, 1e308));
        counts[99] = 1;
        assertThatThrownBy(() -> HouseholdSizes.ofHouseholds(counts)).hasMessageContaining("up to size 100");
    }

    private static void assertInvalid(String solver, String values, String message) {
        assertThatThrownBy(() -> Solving.solve(Solving.solver(solver), values))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining(message);
    }
}
