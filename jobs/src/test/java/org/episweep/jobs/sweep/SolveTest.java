package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.episweep.jobs.Sweeps.column;
import static org.episweep.jobs.Sweeps.numbers;
import static org.episweep.jobs.Sweeps.rows;
import static org.episweep.jobs.Sweeps.toy;

import java.util.Arrays;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveTest {

    @Test
    void findsTheCriticalContactRateOfTheQuarantineModel() {
        Sweep sweep = Sweeps.load(
                "solver: floquet-r0\nmodel: seiqhr\nsolve: {for: beta0, until: r0 = 1, between: [0.01, 1]}");
        assertThat(numbers(sweep, "beta0")[0]).isCloseTo(0.11722778, within(5e-9));
        assertThat(numbers(sweep, "growth_rate")[0]).isCloseTo(0, within(1e-9));
    }

    @Test
    void formulasFollowTheUnknown() {
        Sweep sweep = toy(
                "parameters: {target: [2, 9], x: 2 * half}",
                "solve: {for: half, until: square = target, between: [0, target]}");
        assertThat(numbers(sweep, "half")).containsExactly(new double[] {Math.sqrt(2) / 2, 1.5}, within(1e-11));
        assertThat(numbers(sweep, "x")).containsExactly(new double[] {Math.sqrt(2), 3}, within(1e-11));
    }

    @Test
    void findsATinyRootInAWideInterval() {
        assertThat(numbers(toy("solve: {for: x, until: square = 1e-14, between: [0, 1000]}"), "x")[0])
                .isCloseTo(1e-7, withinPercentage(1e-5));
    }

    @Test
    void everyTrialUsesTheSameRandomStream() {
        double[] draws = numbers(toy("parameters: {x: 0}", "repeat: 3"), "noise");
        assertThat(numbers(toy("solve: {for: x, until: noise = 5, between: [0, 9]}", "repeat: 3"), "x"))
                .containsExactly(Arrays.stream(draws).map(draw -> 5 - draw).toArray(), within(1e-10));
    }

    @Test
    void withNoSignChangeTheRowGivesBothEndsAndNoValue() {
        assertThat(rows(toy("solve: {for: x, until: square = 100, between: [2, 3]}"))
                        .get(0))
                .containsEntry("status", "failed")
                .containsEntry("x", null)
                .containsEntry("square", null)
                .hasEntrySatisfying(
                        "message",
                        message ->
                                assertThat((String) message).contains("square is 4 at x = 2 and square is 9 at x = 3"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            floor(square) = 2.5     | never holds
            1 / (square - 2) = 0    | never holds
            max(square, 1) = 1      | holds all along a stretch
            total = 1               | at x = 0, total has no value
            """)
    void whatIsNotARootIsNotReportedAsOne(String equation, String message) {
        assertThat((String) column(toy("solve: {for: x, until: '" + equation + "', between: [0, 3]}"), "message")
                        .get(0))
                .contains(message);
    }
}
