package org.episweep.solvers.sir;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SirInputTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            population: 1e9                                           | population is
            population: 10.5                                          | a whole number
            population: 10, initial_infected: 4, initial_recovered: 7 | is 11; it must be at most the population, 10
            population: 10, tail_cutoff: 0.5                          | tail_cutoff is 0.5
            """)
    void finalSizeSaysWhatIsWrong(String values, String message) {
        assertInvalid("final-size", "r0: 2, " + values, message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            population: 2001                      | population is 2001
            population: 10, initial_infected: 11  | at most the population, 10
            population: 10, time_step: 0.5        | it must be at most 1 / 11.2
            population: 10, time_step: 0.03       | a whole number of steps
            """)
    void distributionSaysWhatIsWrong(String values, String message) {
        assertInvalid("sir-distribution", "transmission_rate: 2, recovery_rate: 1, time: 1, " + values, message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            population: 501, birth_rate: 1 | population is 501
            population: 10, birth_rate: 0  | the infection never ends
            """)
    void persistenceSaysWhatIsWrong(String values, String message) {
        assertInvalid("sir-persistence", "transmission_rate: 2, recovery_rate: 0, " + values, message);
    }

    @Test
    void theTypedApiKeepsTheSameRules() {
        assertThatThrownBy(() -> new ClosedEpidemic(10, Double.NaN)).hasMessageContaining("r0");
        assertThatThrownBy(() -> new SirModel(10, 1, 1, 0, 1).at(-1)).hasMessageContaining("time is -1");
        assertThatThrownBy(() -> new SirModel(1000, 1, 1, 1, 1).persistence()).hasMessageContaining("at most 500");
    }

    private static void assertInvalid(String solver, String values, String message) {
        assertThatThrownBy(() -> Solving.solve(Solving.solver(solver), values))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining(message);
    }
}
