package org.episweep.jobs.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;
import static org.episweep.jobs.Commands.jsonRows;
import static org.episweep.jobs.Commands.results;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SensitivityTest {
    @TempDir
    Path folder;

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }

    private static void assertCovers(Map<String, String> row, String measure, double expected, double widest) {
        assertThat(expected)
                .as(row.toString())
                .isBetween(number(row, measure + "_low"), number(row, measure + "_high"));
        assertThat(number(row, measure + "_high") - number(row, measure + "_low"))
                .isLessThan(widest);
    }

    @Test
    void ishigamiIndicesMatchTheirClosedForms() {
        Path out = results(folder, """
                solver: toy
                details: []
                sample: {method: saltelli, size: 8192}
                parameters:
                  x: 1
                  x1: {distribution: uniform, min: -pi, max: pi}
                  x2: {distribution: uniform, min: -pi, max: pi}
                  x3: {distribution: uniform, min: -pi, max: pi}
                  scale_factor: sin(x1) + 7 * sin(x2)^2 + 0.1 * x3^4 * sin(x1)
                """);
        List<Map<String, String>> rows =
                jsonRows(episweep("sensitivity", out, "--output", "scale_factor", "--format", "json"));
        double[] first = {0.3139, 0.4424, 0};
        double[] total = {0.5576, 0.4424, 0.2437};
        assertThat(rows).map(row -> row.get("parameter")).containsExactly("x1", "x2", "x3");
        for (int i = 0; i < 3; i++) {
            assertCovers(rows.get(i), "first_order", first[i], 0.07);
            assertCovers(rows.get(i), "total", total[i], 0.07);
        }
    }

    @Test
    void aListOfColumnsAndFormulasGivesRowsForEach() {
        Path out = results(folder, "solver: toy\ndetails: []\nsample: {method: local, vary: [x]}\nparameters: {x: 3}");
        List<Map<String, String>> rows =
                jsonRows(episweep("sensitivity", out, "--output", "square, max(1, x * square)", "--format", "json"));
        assertThat(rows).map(row -> row.get("output")).containsExactly("square", "max(1, x * square)");
        assertThat(rows.stream().mapToDouble(row -> number(row, "elasticity")).toArray())
                .containsExactly(new double[] {2, 3}, within(1e-6));
    }

    @Test
    void eachGridPointGetsItsOwnIndicesAndItsOwnExplanation() {
        Path out = results(folder, """
                solver: toy
                details: []
                sample: {method: saltelli, size: 1024}
                repeat: 2
                rows: [{slope: 2, x: 1}, {slope: 1, x: 1}, {slope: 1, x: 0}, {slope: 1, x: -1}]
                parameters:
                  a: {distribution: normal, mean: 1e6, sd: 1}
                  b: {distribution: normal, mean: 0, sd: 1}
                  scale_factor: slope * a + b
                """);
        Finished finished = episweep("sensitivity", out, "--output", "square", "--format", "json");
        List<Map<String, String>> rows = jsonRows(finished);
        double[] shares = {0.8, 0.2, 0.5, 0.5};
        for (int i = 0; i < shares.length; i++) {
            assertCovers(rows.get(i), "first_order", shares[i], 0.2);
        }
        assertThat(rows.get(4)).containsEntry("x", "0").containsEntry("total", "null");
        assertThat(rows.get(4).get("note")).contains("the output is constant");
        assertThat(rows.get(6)).containsEntry("note", "no usable draws");
        assertThat(finished.err()).contains("Left out 8,192 of 32,768 rows as not ok");
        assertThat(finished.out()).doesNotContain("NaN");
    }

    @Test
    void partialRankCorrelationsMatchTheRecursiveFormulaOnDuckDbsRanks() {
        Path out = results(folder, """
                solver: toy
                details: []
                sample: {method: latin-hypercube, size: 300}
                parameters:
                  x: {distribution: normal, mean: 2, sd: 1}
                  b: {distribution: uniform, min: 0, max: 1}
                  scale_factor: round(3 * sin(9 * x) - 2 * x + 8 * b)
                """);
        String rank = "rank() OVER (ORDER BY %1$s) + (count(*) OVER (PARTITION BY %1$s) - 1) / 2 AS %1$s";
        List<Object> r = Duck.query(
                        "SELECT corr(x, scale_factor), corr(b, scale_factor), corr(x, b), count(*) FROM (SELECT "
                                + Stream.of("x", "b", "scale_factor")
                                        .map(rank::formatted)
                                        .collect(Collectors.joining(", "))
                                + " FROM " + Duck.table(out, "points") + " WHERE status = 'ok')")
                .get(0);
        List<Map<String, String>> rows =
                jsonRows(episweep("sensitivity", out, "--output", "scale_factor", "--format", "json"));
        for (int i = 0; i < 2; i++) {
            double other = (Double) r.get(1 - i);
            double between = (Double) r.get(2);
            double expected =
                    ((Double) r.get(i) - other * between) / Math.sqrt((1 - other * other) * (1 - between * between));
            assertThat(number(rows.get(i), "prcc")).isCloseTo(expected, within(1e-12));
            assertThat(number(rows.get(i), "prcc_high"))
                    .isCloseTo(
                            Math.tanh(FastMath.atanh(expected) + 1.959964 / Math.sqrt((Long) r.get(3) - 4.0)),
                            within(1e-7));
        }
    }

    @Test
    void aPlainGridUsesItsAxes() {
        Path out = results(folder, "solver: toy\nparameters: {x: {from: 1, to: 5, step: 1}, terms: [1, 2, 3]}");
        List<Map<String, String>> rows =
                jsonRows(episweep("sensitivity", out, "--output", "square", "--format", "json"));
        assertThat(number(rows.get(0), "prcc")).isCloseTo(1, within(1e-12));
        assertThat(rows.get(1).get("note")).contains("nothing is left for this one to explain");
        assertThat(episweep("sensitivity", out, "--output", "scale_factor").ok().err())
                .contains("the output is constant");
        assertThat(episweep("sensitivity", out, "--output", "status").refusal()).contains("unknown numeric column");
    }
}
