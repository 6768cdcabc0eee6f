package org.episweep.jobs.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsAsRowsTest {
    @TempDir
    Path folder;

    @Test
    void oneRunsPointsAreTheRowsOfAnother() {
        Path first = Commands.results(
                folder.resolve("first"), "solver: toy\nparameters: {x: [1, 2, 3]}\ndetails: []", "--chunk-size", 2);
        Path second = Folders.write(
                folder.resolve("second.yaml"),
                "solver: branching\nrows: " + first.resolve("points") + "\nparameters: {r0: square / 10}");
        List<Map<String, Object>> rows = Sweeps.rows(Sweeps.load(second, warning -> {}));
        assertThat(rows).extracting(row -> row.get("r0")).containsExactly(0.1, 0.4, 0.9);
        assertThat(rows).extracting(row -> row.get("status")).containsOnly("ok");
    }

    @Test
    void partsAreReadInTheOrderOfTheirNumbers() {
        Path first = Commands.results(
                folder.resolve("first"),
                "solver: toy\nparameters: {x: {from: 0, to: 11, step: 1}}\ndetails: []",
                "--chunk-size",
                1);
        Path second = Folders.write(
                folder.resolve("second.yaml"),
                "solver: branching\nrows: " + first.resolve("points") + "\nparameters: {r0: x}");
        assertThat(Sweeps.numbers(Sweeps.load(second, warning -> {}), "r0"))
                .hasSize(12)
                .isSorted();
    }
}
