package org.episweep.jobs.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;
import static org.episweep.jobs.Commands.jsonRows;
import static org.episweep.jobs.Commands.results;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SummaryTest {
    @TempDir
    Path folder;

    private static List<Map<String, String>> summarize(Path out, String... options) {
        return jsonRows(episweep(Stream.concat(Stream.of("summarize", out, "--format", "json"), Stream.of(options))
                .toArray()));
    }

    private static double[] numbers(Map<String, String> row, String... columns) {
        return Stream.of(columns)
                .mapToDouble(column -> Double.parseDouble(row.get(column)))
                .toArray();
    }

    /** The expected values are from R 4: quantile(x, c(0.5, 0.025, 0.975, 0.1, 0.9), type = 7), mean(x) and sd(x). */
    @Test
    void theStatisticsAreThoseOfR() {
        Folders.write(folder.resolve("draws.csv"), "x\n3.1\n0.2\n9.7\n4.4\n4.4\n1.5\n26\n5.8\n2.25\n7\n");
        Path out = results(folder, "solver: toy\nsample: {from: draws.csv}\ndetails: []");
        List<Map<String, String>> rows = summarize(out, "--output", "x,max(x, 5) > 5");
        assertThat(rows).map(row -> row.get("output")).containsExactly("x", "max(x, 5) > 5");
        assertThat(numbers(rows.get(0), "draws", "median", "low", "high", "mean", "sd", "mean_se"))
                .containsExactly(
                        new double[] {10, 4.4, 0.4925, 22.3325, 6.435, 7.411104656003, 2.343597069085}, within(1e-10));
        assertThat(numbers(rows.get(1), "mean")).containsExactly(0.4);
        assertThat(numbers(
                        summarize(out, "--output", "x", "--confidence", "0.8").get(0), "low", "high"))
                .containsExactly(new double[] {1.37, 11.33}, within(1e-12));
    }

    @Test
    void aDetailTableIsSummarisedAtEachKeyAsDuckDbDoes() {
        Path out = results(folder, """
                solver: trajectory
                model:
                  groups: {age: ["05", "it's `old`"]}
                  compartments: [I]
                  infected: [I]
                  parameters: {rate: 1, first: {by: age, values: [10, 30]}}
                  flows: [{from: I, per_head: rate}, {to: I, rate: I / 20, infection: true}]
                  initial: {I: first}
                sample: {method: sobol, size: 37}
                parameters:
                  rate: {distribution: uniform, min: 0.1, max: 1}
                  end_time: 2
                details: {trajectory: [I]}
                """);
        List<Map<String, String>> rows = summarize(out, "--table", "trajectory", "--output", "I / rate");
        List<List<Object>> expected = Duck.query(
                "SELECT age, time, quantile_cont(I / rate, 0.025), median(I / rate), stddev_samp(I / rate) FROM "
                        + Duck.table(out, "trajectory") + " JOIN " + Duck.table(out, "points")
                        + " USING (point_id) GROUP BY time, age ORDER BY time, age");
        assertThat(rows).hasSameSizeAs(expected).hasSizeGreaterThan(4);
        for (int i = 0; i < rows.size(); i++) {
            assertThat(rows.get(i)).containsEntry("age", expected.get(i).get(0).toString());
            assertThat(numbers(rows.get(i), "time", "low", "median", "sd"))
                    .containsExactly(
                            expected.get(i).stream()
                                    .skip(1)
                                    .mapToDouble(cell -> (Double) cell)
                                    .toArray(),
                            within(1e-9));
        }
    }

    @Test
    void rowsThatAreNotOkAndValuesThatAreNullOrInfiniteAreCounted() {
        Folders.write(folder.resolve("draws.csv"), "x\n-1\n0\n1\n2\n4\n");
        Path out = results(folder, "solver: toy\nsample: {from: draws.csv}\ndetails: []");
        Finished summary =
                episweep("summarize", out, "--output", "1 / x", "--output", "sqrt(x - 1)", "--format", "json");
        assertThat(summary.err())
                .contains("Left out 1 of 5", "1 / x is infinite in 1 row", "Left out 1 more where sqrt(x - 1) is null");
        assertThat(numbers(jsonRows(summary).get(0), "draws", "median")).containsExactly(4, 0.75);
        assertThat(numbers(jsonRows(summary).get(1), "draws", "median")).containsExactly(3, 1);
        assertThat(episweep("summarize", out, "--output", "sqare").refusal()).contains("sqare", "square");
    }

    /** The repetitions of a draw are not independent, so copies of each draw must leave the error of the mean as it is. */
    @Test
    void theErrorOfTheMeanCountsDrawsAndNotRepetitions() {
        Folders.write(folder.resolve("draws.csv"), "x\n1\n2\n3\n6\n");
        Path out = results(folder, "solver: toy\nsample: {from: draws.csv}\nrepeat: 5\ndetails: []");
        assertThat(numbers(summarize(out, "--output", "x").get(0), "mean", "mean_se"))
                .containsExactly(new double[] {3, Math.sqrt(14.0 / 3 / 4)}, within(1e-12));
    }
}
