package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.episweep.schemas.InputException;
import org.episweep.solvers.InvalidPointException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RandomProfileReaderTest {
    private static final List<String> MODEL = List.of(
            "parameters:",
            "  level: 0.5",
            "  period: 2 * level",
            "draw:",
            "  latent: {distribution: exponential, mean: period}",
            "  length: {distribution: uniform, min: 1, max: 2}",
            "rate: if(t > latent and t < latent + length, level, 0)",
            "horizon: 60");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | t: 1                                              | is the time since infection
            2 | edge rate: 1                                      | cannot be used in a formula
            2 | level: period                                     | circular definition: level -> period -> level
            2 | level: [1, 2]                                     | it must be a number or a formula
            2 | level: 1 / 0                                      | level is inf
            3 | period: latent                                    | it may use only other parameters
            5 | level: {distribution: exponential, mean: 1}       | is both a parameter and a draw
            5 | latent: 3                                         | it must be a distribution, such as
            5 | latent: {distribution: gama, shape: 1, mean: 1}   | did you mean "gamma"?
            5 | latent: {distribution: gamma, shape: 1, scale: 1} | takes {shape, mean}
            5 | latent: {distribution: exponential, mean: -1}     | needs mean > 0
            5 | latent: {distribution: exponential, mean: length} | parameters and the draws above it
            5 | latent: {distribution: exponential, mean: t}      | the mean of latent cannot use "t"
            7 | rate: levle * t                                   | did you mean "level"?
            7 | rate: steps([0, 1], [1, 0])                       | need a period
            7 | rates: 1                                          | did you mean "rate"?
            8 | horizon: inf                                      | horizon is inf
            8 | horizon: latent + length                          | it may use only parameters
            """)
    void aMistakeIsReportedAtItsLine(int line, String replacement, String message) {
        List<String> lines = new ArrayList<>(MODEL);
        lines.set(line - 1, (line < 7 ? "  " : "") + replacement);
        assertThatThrownBy(() -> RandomProfile.parse(String.join("\n", lines)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("model:" + line + ": ")
                .hasMessageContaining(message);
    }

    @Test
    void theRateAndTheHorizonAreRequired() {
        assertThatThrownBy(() -> RandomProfile.parse("rate: 1")).hasMessage("model:1: the model needs \"horizon\"");
        assertThatThrownBy(() -> RandomProfile.parse("horizon: 1")).hasMessage("model:1: the model needs \"rate\"");
    }

    @Test
    void aParameterWithoutADefaultMustBeGiven() {
        RandomProfile profile = RandomProfile.parse("parameters: {level: }\nrate: level\nhorizon: 1");
        assertThatThrownBy(() -> NetworkEpidemic.estimate(profile, Map.of(), Degrees.poisson(2), 2, 0))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageStartingWith("level is missing");
    }
}
