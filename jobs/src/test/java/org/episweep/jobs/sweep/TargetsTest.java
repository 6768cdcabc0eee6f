package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.testing.Duck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetsTest {
    private static final double IMPOSSIBLE = Double.NEGATIVE_INFINITY;

    @Test
    void aRangeIncludesItsEndsAndExcludesNull() {
        assertThat(Sweeps.numbers(
                        Sweeps.toy("parameters: {x: [1, 2, 3, 4], most: 9}", "targets: {square: [4, most]}"),
                        "log_likelihood"))
                .containsExactly(IMPOSSIBLE, 0, 0, IMPOSSIBLE);
        assertThat(Sweeps.numbers(Sweeps.toy("parameters: {x: 1}", "targets: {total: [-inf, inf]}"), "log_likelihood"))
                .containsExactly(IMPOSSIBLE);
    }

    @Test
    void aDistributionAddsItsDensityToThatOfTheData(@TempDir Path folder) {
        Path out = Commands.results(folder, """
                solver: toy
                parameters: {x: 3}
                data: {rows: [{k: 1, seen: 2}], observe: {seen: {distribution: poisson, mean: value}}}
                targets:
                  square / x: {distribution: normal, interval: [1, 3]}
                  x: [3, 3]
                """);
        double sd = 1 / 1.959963984540054;
        double density = -0.5 / (sd * sd) - Math.log(sd * Math.sqrt(2 * Math.PI));
        assertThat((double) Duck.column(out, "log_likelihood").get(0))
                .isCloseTo(density + Math.log(4.5) - 3, within(1e-12));
        assertThat(Duck.query("SELECT target, value, round(low, 9), round(high, 9), round(log_density - " + density
                        + ", 9) = 0 FROM " + Duck.table(out, "targets")))
                .containsExactly(List.of("square / x", 3.0, 1.0, 3.0, true), List.of("x", 3.0, 3.0, 3.0, false));
    }

    @Test
    void optimizeFindsTheModeOfATarget() {
        Map<String, Object> row = Sweeps.rows(Sweeps.toy(
                        "targets: {square: {distribution: normal, mean: 4, sd: 0.4}}",
                        "optimize: {maximize: log_likelihood, over: {x: [0, 9]}}"))
                .get(0);
        assertThat((double) row.get("x")).isCloseTo(2, within(1e-6));
        assertThat((double) row.get("x_se")).isCloseTo(0.1, within(1e-4));
    }

    @Test
    void endsThatCrossAtOnePointMakeThatRowInvalid() {
        assertThat(Sweeps.column(Sweeps.toy("parameters: {x: [1, 3]}", "targets: {square: [x, 2]}"), "status"))
                .containsExactly("ok", "invalid");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {}                                                      | targets is empty
        {square: 4}                                             | it must be a range
        {square: [4, 1]}                                        | the lower first
        {sqare: [1, 4]}                                         | did you mean "square"
        {log_likelihood: [1, 4]}                                | cannot read log_likelihood
        {square: {distribution: integer, min: 1, max: 4}}       | continuous
        {square: {distribution: beta, interval: [0.5, 2]}}      | 0 < low < high < 1
        {square: {distribution: gamma, interval: 3}}            | the two ends of the central 95%
        {square: {distribution: gamma, interval: [1, 1.00001]}} | too narrow
        """)
    void aBadTargetIsRefusedWithItsLine(String targets, String message) {
        assertThatThrownBy(() -> Sweeps.toy("parameters: {x: 1}", "targets: " + targets))
                .hasMessageContainingAll("sweep.yaml:3:", message);
    }

    @Test
    void aRangeIsRefusedUnderOptimize() {
        assertThatThrownBy(() -> Sweeps.toy(
                        "targets: {square: [1, 4]}", "optimize: {maximize: log_likelihood, over: {x: [0, 9]}}"))
                .hasMessageContainingAll("sweep.yaml:2:", "no slope");
    }
}
