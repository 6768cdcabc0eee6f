package org.episweep.jobs.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Folders;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataColumnsTest {
    /** The count of I falls from 100 among the young and 10 among the old, and halves each day. */
    private static final String SWEEP = """
            solver: trajectory
            model:
              start_date: 2024-02-28
              groups: {age: [young, old]}
              compartments: [S, I]
              infected: [I]
              parameters: {first: {by: age, values: [100, 10]}}
              flows: [{from: S, to: I, rate: S * I}, {from: I, per_head: log(2)}]
              initial: {I: first}
            rows: [{region: north}, {region: south}]
            data:
              rows: published.csv
              columns: {%s}
              observe: {ill: {distribution: normal, mean: I, sd: 1}}
            """;

    private static final String NAMES = "age: Age group, region: area, ill: Cases (total), ";

    @TempDir
    Path folder;

    private Sweep load(String columns) {
        return load(SWEEP, columns);
    }

    private Sweep load(String sweep, String columns) {
        Folders.write(folder.resolve("published.csv"), """
                time,published,specimen,elapsed,age,Age group,area,Cases (total)
                09:00,2024-04-01,2024-02-29,1,31,young,north,50
                10:00,2024-04-02,2024-03-01,2,72,old,north,3.5
                11:00,2024-04-03,2024-03-01,2,30,young,south,28
                """);
        return Sweeps.load(Folders.write(folder.resolve("sweep.yaml"), sweep.formatted(columns)), warning -> {});
    }

    @ParameterizedTest
    @ValueSource(strings = {"time: specimen", "date: specimen", "time: elapsed"})
    void theNamedColumnsAreReadInPlaceOfThoseThatTheirHeadersSuggest(String time) {
        double constant = -FastMath.log(2 * Math.PI) / 2;
        assertThat(Sweeps.numbers(load(NAMES + time), "log_likelihood"))
                .containsExactly(new double[] {2 * constant - 0.5, constant - 4.5}, within(1e-4));
    }

    @Test
    void messagesNameATimeAsTheDataGaveIt() {
        String sweep = SWEEP.replace("data:", "parameters: {end_time: 1}\ndata:");
        assertThat(Sweeps.column(load(sweep, NAMES + "date: specimen"), "message")
                        .get(1))
                .asString()
                .contains("go on to date 2024-03-01");
        assertThat(Sweeps.column(load(sweep, NAMES + "time: elapsed"), "message")
                        .get(1))
                .asString()
                .contains("go on to time 2");
    }

    @Test
    void mistakesAreRefusedWithTheirLine() {
        assertThatThrownBy(() -> load(NAMES + "time: specimn")).hasMessageContainingAll("sweep.yaml:13", "specimen");
        assertThatThrownBy(() -> load(NAMES + "time: elapsed, dose: age"))
                .hasMessageContainingAll("sweep.yaml:13", "nothing reads", "dose");
        assertThatThrownBy(() -> load(NAMES + "time: elapsed, date: specimen")).hasMessageContaining("nothing reads");
        assertThatThrownBy(() -> load(NAMES + "time: area")).hasMessageContaining("named twice");
    }
}
