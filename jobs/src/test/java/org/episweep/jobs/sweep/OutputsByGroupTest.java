package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Column;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.DetailRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Outputs that vary by group. Cases grow as exp(r t) from 1 in each town, so they reach 10 at log(10) / r. */
class OutputsByGroupTest {
    private static final String MODEL = """
            model:
              groups: {town: [york, new york, ghost], age: [0-4, 5]}
              compartments: {I: [town]}
              infected: [I]
              parameters:
                speed: 1
                r: {by: town, values: [0.5, 0.25, 0.5]}
                weight: {by: age, values: [1, 3]}
              flows: [{to: I, rate: speed * r * I}]
              initial: {I: 'town != "ghost"'}
              outputs:
                lag: arrival."new york" - arrival.york
                arrival: first_time(I >= 10)
                burden: weight * final(I)
                most: max(final(I), town)
            """;
    private static final double YORK = Math.log(10) / 0.5;

    @TempDir
    java.nio.file.Path folder;

    private static List<List<Object>> table(Sweep sweep) {
        PointSolver point = new PointSolver(sweep);
        point.solve(0);
        DetailRows rows = point.details("outputs");
        List<Column> columns = rows.table().columns();
        return IntStream.range(0, rows.size())
                .mapToObj(row -> IntStream.range(0, columns.size())
                        .mapToObj(i -> columns.get(i).type() == ValueType.TEXT
                                ? (Object) rows.text(row, i)
                                : (Object) (float) rows.number(row, i))
                        .toList())
                .toList();
    }

    @Test
    void theyMakeATidyTableInWhichAnEmptyTownIsNeverReached() {
        Sweep sweep = Sweeps.load("solver: trajectory\n" + MODEL + "parameters: {end_time: 12}");
        assertThat(table(sweep))
                .hasSize(9)
                .contains(
                        Arrays.asList("york", null, (float) YORK, Float.NaN),
                        Arrays.asList("ghost", null, Float.NaN, Float.NaN),
                        Arrays.asList("new york", "5", Float.NaN, (float) (3 * Math.exp(3))));
        Map<String, Object> row = Sweeps.rows(sweep).get(0);
        assertThat(row).doesNotContainKeys("arrival", "burden");
        assertThat((Double) row.get("lag")).isCloseTo(YORK, within(1e-6));
        assertThat((Double) row.get("most")).isCloseTo(Math.exp(6), withinPercentage(1e-4));
    }

    @Test
    void aSweepReadsOneCellWithoutStoringIt() {
        Map<String, Object> row =
                Sweeps.rows(Sweeps.load("solver: trajectory\n" + MODEL + """
                parameters: {end_time: 12}
                solve: {for: speed, until: arrival.york = 3, between: [0.5, 3]}
                baseline: {speed: 1}
                outputs:
                  sooner: baseline(arrival.york) - arrival.york
                  ratio: burden.york.5 / burden.'york'."0-4"
                """)).get(0);
        assertThat((Double) row.get("speed")).isCloseTo(YORK / 3, within(1e-6));
        assertThat((Double) row.get("sooner")).isCloseTo(YORK - 3, within(1e-6));
        assertThat((Double) row.get("ratio")).isCloseTo(3, within(1e-12));
        assertThat(row.keySet()).noneMatch(name -> name.contains("."));
    }

    @Test
    void aSweepThatReadsAWholeOutputIsShownHowToNameACell() {
        assertThatThrownBy(() -> Sweeps.load(
                        "solver: trajectory\n" + MODEL + "parameters: {end_time: 12}\noutputs: {twice: 2 * burden}"))
                .hasMessageContaining("name a cell, as in burden.york.\"0-4\"");
    }

    @Test
    void aTargetMayBeACell() {
        Map<String, Object> row =
                Sweeps.rows(Sweeps.load("solver: trajectory\n" + MODEL + """
                parameters: {end_time: 6}
                targets: {arrival.york: {distribution: normal, mean: 3, sd: 0.01}}
                posterior: {draws: 200, priors: {speed: {distribution: uniform, min: 1, max: 2}}}
                """)).get(0);
        assertThat((Double) row.get("speed")).isCloseTo(YORK / 3, within(0.003));
    }

    /** In a Yule process, the wait from k cases to k + 1 has the mean 1 / (r k). */
    @Test
    void randomRunsHaveARowForEachReplicateWhichASummaryPools() {
        java.nio.file.Path sweep = Folders.write(
                folder.resolve("sweep.yaml"), "solver: simulate\n" + MODEL.replace("r * I", "r * I * (I < 10)") + """
                parameters: {end_time: 200, replicates: 2000}
                outputs: {york: mean_arrival.york}
                """);
        double mean = IntStream.range(1, 10).mapToDouble(k -> 2.0 / k).sum();
        Sweep loaded = Sweeps.load(sweep, warning -> {});
        double york = Sweeps.numbers(loaded, "york")[0];
        assertThat(york).isCloseTo(mean, within(4 * 2.5 / Math.sqrt(2000)));
        assertThat(table(loaded).stream()
                        .filter(row -> row.get(1).equals("york") && row.get(2) == null)
                        .mapToDouble(row -> (Float) row.get(3))
                        .average()
                        .orElseThrow())
                .isCloseTo(york, within(1e-5));
        String out = folder.resolve("out").toString();
        Commands.episweep("run", sweep.toString(), "--out", out);
        assertThat(Commands.episweep("summarize", out, "--table", "outputs", "--output", "arrival", "--format", "csv")
                        .out())
                .contains("town,age,output,draws", "york,,arrival,2000,");
    }

    @Test
    void aCycleHasThemToo() {
        assertThat(table(Sweeps.load("""
                solver: periodic-orbit
                model:
                  groups: {town: [a, b]}
                  compartments: [I]
                  infected: [I]
                  parameters: {imports: {by: town, values: [1, 4]}}
                  flows: [{to: I, rate: imports}, {from: I, per_head: 0.5}]
                  outputs: {level: peak(I)}
                """))).containsExactly(List.of("a", 2f), List.of("b", 8f));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            arrival.yrok | did you mean "york"
            burden.york  | needs one for each of town, age
            most.york    | is a single number
            arival.york  | unknown name
            """)
    void aCellThatDoesNotExistIsRefused(String cell, String advice) {
        assertThatThrownBy(() -> Sweeps.load(
                        "solver: trajectory\n" + MODEL + "parameters: {end_time: 1}\noutputs: {x: " + cell + "}"))
                .hasMessageContaining("sweep.yaml:18")
                .hasMessageContaining(advice);
    }
}
