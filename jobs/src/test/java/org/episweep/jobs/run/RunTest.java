package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Commands.episweep;
import static org.episweep.jobs.Commands.results;
import static org.episweep.jobs.Commands.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
    @TempDir
    Path folder;

    @Test
    void everyKindOfColumnReadsBackInDuckDb() {
        Path out = results(folder, """
                solver: toy
                rows:
                  - {"a `b`.c": é, x: 3, weights: [1, inf], mixing: [[1, 2], [], [3]]}
                  - {x: 0.5, weights: [0, 2], terms: 0}
                """);
        assertThat(Duck.query("SELECT column_name, column_type FROM (DESCRIBE FROM " + Duck.table(out, "points") + ")")
                        .toString())
                .isEqualTo(
                        "[[point_id, BIGINT], [a `b`.c, VARCHAR], [x, DOUBLE], [weights, DOUBLE[]], [mixing, DOUBLE[][]], [terms, BIGINT],"
                                + " [scale_factor, DOUBLE], [mode, VARCHAR], [square, DOUBLE], [total, DOUBLE], [noise, DOUBLE], [status, VARCHAR], [message, VARCHAR]]");
        assertThat(Duck.query("SELECT * EXCLUDE (noise, message) FROM " + Duck.table(out, "points") + " ORDER BY 1")
                        .toString())
                .isEqualTo("[[0, é, 3.0, [1.0, Infinity], [[1.0, 2.0], [], [3.0]], 2, 1.0, fine, null, null, invalid],"
                        + " [1, null, 0.5, [0.0, 2.0], null, 0, 1.0, fine, 0.25, 2.0, ok]]");
        assertThat(episweep("sql", out, "SELECT `a ``b``.c`, mixing FROM points WHERE x = 3", "--format", "json")
                        .ok()
                        .out())
                .contains("{\"a `b`.c\":\"é\",\"mixing\":[[1,2],[],[3]]}");
    }

    @Test
    void aPointThatGoesWrongIsARowWithNoNumbersAndNoDetails() {
        Finished run = run(folder, "solver: toy\nparameters: {x: 3, mode: [fail, nan, bug, fine]}", "--strict");
        Path out = folder.resolve("out");
        assertThat(run.code()).isEqualTo(3);
        assertThat(run.out()).contains("1 ok, 0 invalid, 3 failed", "no convergence at 3.0");
        assertThat(Duck.column(out, "square")).containsExactly(null, null, null, 9.0);
        assertThat(Duck.column(out, "message"))
                .containsExactly(
                        "no convergence at 3.0",
                        "square came out undefined",
                        "the solver broke: java.lang.IllegalStateException: a bug",
                        null);
        assertThat(Duck.all(out, "multiples"))
                .containsExactly(List.of(3L, 0L, 0.0, "even"), List.of(3L, 1L, 3.0, "odd"));
    }

    @Test
    void rowsDoNotDependOnCoresOrChunks() {
        String sweep =
                "solver: toy\nparameters: {x: {distribution: uniform, min: 0, max: 60}}\nsample: {method: latin-hypercube, size: 60}";
        Path whole = results(folder.resolve("a"), sweep, "--master", "local[1]", "--chunk-size", "1e3");
        Path cut = results(folder.resolve("b"), sweep, "--master", "local[3]", "--chunk-size", "7");
        assertThat(Folders.find(cut.resolve("points"), ".parquet"))
                .hasSize(9)
                .contains(cut.resolve("points/part-56.parquet"));
        assertThat(Duck.all(cut, "points")).isEqualTo(Duck.all(whole, "points"));
        assertThat(Duck.all(cut, "multiples")).isEqualTo(Duck.all(whole, "multiples"));
        assertThat(Duck.column(cut, "floor(x)")).hasSize(60).doesNotHaveDuplicates();
        assertThat(episweep("eval", folder.resolve("a/sweep.yaml"), "--point", 41, "--format", "json")
                        .ok()
                        .out())
                .contains("\"noise\":"
                        + Words.number((Double) Duck.column(cut, "noise").get(41)));
    }

    @Test
    void aPartWithSeveralRowGroupsIsWhole() {
        Path out = results(folder, "solver: toy\nparameters: {x: [pi, exp(1)], terms: 1500000}", "--chunk-size", 2);
        assertThat(Duck.query(
                        "SELECT count(*), max(k), count(DISTINCT (point_id, k)) FROM " + Duck.table(out, "multiples")))
                .containsExactly(List.of(3_000_000L, 1_499_999L, 3_000_000L));
        assertThat(Duck.query("SELECT DISTINCT row_group_id FROM parquet_metadata('" + out + "/multiples/*')"))
                .hasSizeGreaterThan(1);
    }

    @Test
    void numbersAndNullsKeepTheirRowsAndTheirStatisticsAcrossPages() {
        Path out = results(folder, """
                solver: trajectory
                model:
                  compartments: [S, I]
                  infected: [I]
                  flows: [{from: S, to: I, rate: S * I}]
                  initial: {S: 1}
                  series: {root: "sqrt(t - 40000)", signed: 50000 - t}
                parameters: {end_time: 100000, output_step: 1}
                """);
        String table = Duck.table(out, "trajectory");
        assertThat(Duck.query("SELECT count(*), count(root), count_if(root = sqrt(abs(time - 40000)))::BIGINT, "
                        + "count_if(signed = 50000 - time)::BIGINT FROM " + table))
                .containsExactly(List.of(100_001L, 60_001L, 60_001L, 100_001L));
        assertThat(Duck.query("SELECT stats_min::DOUBLE, stats_max::DOUBLE, stats_null_count FROM parquet_metadata('"
                        + out + "/trajectory/*') WHERE path_in_schema IN ('root', 'signed') ORDER BY path_in_schema"))
                .containsExactly(List.of(-0.0, Math.sqrt(60_000), 40_000L), List.of(-50_000.0, 50_000.0, 0L));
    }

    @Test
    void tooManyDetailRowsFailThePoint() {
        assertThat(episweep("eval", "toy", "x=1", "terms=3e6").err())
                .contains("failed: the multiples table would pass its limit of 2,000,000 rows");
    }

    @Test
    void anEmptyRangeStillHasItsPart() {
        Path out = results(folder, "solver: toy\nparameters: {x: [1, 2, 3]}\nwhere: x > 2", "--chunk-size", 1);
        assertThat(Folders.find(out, ".parquet")).hasSize(6);
        assertThat(Duck.column(out, "point_id")).containsExactly(2L);
    }

    @Test
    void theManifestDescribesTheRun() throws IOException {
        Path out = results(folder, "solver: toy\nparameters: {x: [1, 2]}", "--set", "x=[4, 5, 6]");
        assertThat(Duck.query(
                        "SELECT format_version, complete, points, counts.ok, sweep.parameters.x, tables[1].columns[2].unit FROM read_json('"
                                + out + "/_sweep.json')"))
                .containsExactly(List.of(1L, true, 3L, 3L, List.of(4L, 5L, 6L), "days"));
        assertThat(episweep("status", out).ok().out()).contains("complete", "3 of 3 done", "3 ok", "toy, version 1");
    }

    @Test
    void badInputWritesNothing() {
        assertThat(run(folder, "solver: toy\nparameters: {x: -1}").refusal())
                .endsWith("sweep.yaml:2: x is -1; it must be a finite number, at least 0");
        assertThat(run(folder, "solver: toy\nparameters: {x: 1}", "--set", "x=-3")
                        .refusal())
                .startsWith("--set x: x is -3");
        assertThat(run(folder, "solver: toy\nparameters: {x: 1}", "--master", "lokal")
                        .refusal())
                .startsWith("--master");
        assertThat(run(folder, "solver: toy\nparameters: {x: 1}\nrepeat: 1e9", "--chunk-size", 1)
                        .refusal())
                .contains("at least 1,000");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void aFolderThatIsNotOursIsRefusedEvenWithOverwrite() {
        Path thesis = Folders.write(folder.resolve("out/points/part-0.parquet"), "my thesis");
        assertThat(run(folder, "solver: toy\nparameters: {x: 1}", "--overwrite").refusal())
                .contains("is not episweep's");
        assertThat(thesis).hasContent("my thesis");
    }

    @Test
    void overwriteRemovesOnlyWhatItWroteAndOnlyForAGoodSweep() {
        Path out = results(folder, "solver: toy\nparameters: {x: [1, 2, 3]}", "--chunk-size", 1);
        List<Path> mine = Stream.of("notes.txt", "points/notes.txt", "_tmp/notes.txt", "points/part-007.parquet")
                .map(name -> Folders.write(out.resolve(name), "mine"))
                .toList();
        run(folder, "solver: toy\nparameters: {x: -1}", "--overwrite").refusal();
        assertThat(out.resolve("multiples/part-2.parquet")).exists();

        results(folder, "solver: toy\nparameters: {x: 7}\ndetails: []", "--overwrite");
        assertThat(mine).allSatisfy(file -> assertThat(file).hasContent("mine"));
        assertThat(out.resolve("multiples")).doesNotExist();
        assertThat(episweep("sql", out, "SELECT x FROM points", "--format", "csv")
                        .ok()
                        .out())
                .isEqualToNormalizingNewlines("x\n7\n");
    }

    @Test
    void oddCharactersInAPathAreJustCharacters() {
        Path out = results(folder.resolve("50% [a] {b}: #1?"), "solver: toy\nparameters: {x: 4}");
        assertThat(episweep("sql", out, "SELECT square FROM points").ok().out()).contains("16");
    }

    @Test
    void underSparkSubmitABarePathMayHaveAColon() throws IOException {
        System.setProperty("spark.master", "local[1]");
        try {
            for (String name : List.of("run-2026-12-25T02:31", "a:b/c:d", "./a:b", "runs/a:b")) {
                assertThat(ResultsFolder.at(name).root().toUri().getPath())
                        .isEqualTo(Path.of(name).toAbsolutePath().normalize().toString());
            }
        } finally {
            System.clearProperty("spark.master");
        }
    }
}
