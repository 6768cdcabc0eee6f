package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.junit.jupiter.api.Test;

class SeveralSolversTest {
    @Test
    void oneSolverSetsWhatAnotherUses() {
        Sweep sweep = Sweeps.load("""
        solver: [floquet-r0, trajectory]
        model: sir
        parameters: {target: [1.5, 3], population: 1e9, initial_infected: 1, recovery_rate: 1, end_time: 200}
        solve: {for: transmission_rate, until: r0 = target, between: [0.1, 10]}
        """);
        assertThat(Sweeps.numbers(sweep, "transmission_rate")).containsExactly(new double[] {1.5, 3}, within(1e-9));
        assertThat(Sweeps.numbers(sweep, "infections"))
                .as("the final-size relation")
                .containsExactly(new double[] {0.582811644e9, 0.940479791e9}, within(1e3));
    }

    @Test
    void sharedOutputsTakeTheSolversNameAndSoDoesAMessage() {
        List<Map<String, Object>> rows = Sweeps.rows(Sweeps.load("""
        solver: [household, household-standard]
        parameters: {household_size: 1, household_rate: 1, recovery_rate: 1, community_rate: 4, share: [0.5, 2], day_fraction: share}
        """));
        assertThat((Double) rows.get(0).get("household_growth_rate")).isCloseTo(1, within(1e-9));
        assertThat((Double) rows.get(0).get("household_standard_growth_rate")).isCloseTo(3, within(1e-9));
        assertThat(rows.get(1)).containsEntry("status", "invalid").containsEntry("r_star", null);
        assertThat(rows.get(1).get("message")).asString().contains("household", "day_fraction");
    }

    @Test
    void drawsMayBeWholeChosenTruncatedOrUnread() {
        Sweep sweep = Sweeps.toy(
                "sample: {method: latin-hypercube, size: 1200}",
                "parameters:",
                "  terms: {distribution: integer, min: 1, max: 3}",
                "  mode: {distribution: choice, values: [fine, fail], weights: [3, 1]}",
                "  x: {distribution: normal, mean: 0, sd: 1, min: 0}",
                "  dummy: {distribution: uniform, min: 0, max: 1}");
        assertThat(Sweeps.column(sweep, "terms").stream()
                        .collect(Collectors.groupingBy(each -> each, Collectors.counting())))
                .isEqualTo(Map.of(1L, 400L, 2L, 400L, 3L, 400L));
        assertThat(Sweeps.column(sweep, "mode")).filteredOn("fail"::equals).hasSize(300);
        assertThat(Arrays.stream(Sweeps.numbers(sweep, "x")).average())
                .hasValueCloseTo(Math.sqrt(2 / Math.PI), within(2e-3));
    }
}
