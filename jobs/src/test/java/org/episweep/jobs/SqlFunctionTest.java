package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.episweep.jobs.run.Causes;
import org.episweep.jobs.run.Engine;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqlFunctionTest {
    @TempDir
    Path folder;

    @Nested
    class InASession {
        private static SparkSession spark;

        @BeforeAll
        static void start() {
            spark = new Engine("local[2]", List.of(), note -> {}).session("test");
            Episweep.register(spark);
        }

        @AfterAll
        static void stop() {
            spark.stop();
        }

        private static List<String> rows(String query) {
            return spark.sql(query).collectAsList().stream().map(Row::toString).toList();
        }

        @ParameterizedTest
        @ValueSource(
                strings = {
                    "SELECT %1$s.square, %1$s.total, %1$s.noise, %1$s.status, %1$s.message FROM range(50)",
                    "SELECT r.square, r.total, r.noise, r.status, r.message FROM (SELECT %s AS r FROM range(50)) WHERE r.status = 'ok' AND r.square >= 0",
                    "SELECT sum(%1$s.square), max(%1$s.noise), count(%1$s.total), min(%1$s.status), min(if(id < 9, %1$s.message, '')) FROM range(50)",
                    "SELECT r.* FROM (SELECT %s AS r FROM range(50))"
                })
        void fiveFieldsOfOneCallSolveItOnce(String query) {
            AtomicInteger solves = new AtomicInteger();
            ToySolver.beforeSolving = solves::incrementAndGet;
            try {
                assertThat(rows(query.formatted("toy(struct(id AS x, array(id, 1) AS weights))")))
                        .isNotEmpty();
            } finally {
                ToySolver.beforeSolving = () -> {};
            }
            assertThat(solves).hasValue(50);
        }

        @Test
        void integersDecimalsBooleansAndNullsAreOrdinary() {
            assertThat(rows("""
                SELECT toy(struct(3 AS X, 0.5 AS scale_factor)).square, toy(struct(2Y AS x, NULL AS scale_factor)).square,
                  toy(struct(true AS x, array(1.5, 2) AS weights)).total, toy(struct(-1 AS x)).status, toy(struct(int(NULL) AS x)).status, toy(NULL)
                """)).containsExactly("[4.5,4.0,3.5,invalid,invalid,null]");
        }

        @Test
        void randomNumbersAreThoseOfSolve() {
            for (String columns : List.of("id AS point_id, 0 AS x", "id AS x")) {
                String frame = "SELECT " + columns + " FROM range(3)";
                assertThat(rows("SELECT toy(struct(*)).noise FROM (" + frame + ")"))
                        .doesNotHaveDuplicates()
                        .isEqualTo(Episweep.solve(spark.sql(frame), "toy").select("noise").collectAsList().stream()
                                .map(Row::toString)
                                .toList());
            }
        }

        @Test
        void aSweepsModelSearchDataAndBaselineApplyWithoutItsFiles() throws IOException {
            Path data = Folders.write(folder.resolve("día 1.csv"), "time,seen\n2,3\n");
            Path sweep = Folders.write(folder.resolve("decay.yaml"), """
                solver: trajectory
                model:
                  start_date: 2024-01-01
                  compartments: [S, I]
                  infected: [I]
                  parameters: {pace: 1, first: 100}
                  flows: [{from: S, to: I, rate: 0 * S}, {from: I, per_head: pace}]
                  initial: {I: first}
                  outputs: {left: final(I)}
                parameters: {first: 10 * size}
                data: {rows: día 1.csv, observe: {seen: {distribution: poisson, mean: I}}}
                solve: {for: pace, until: left = 5, between: [0, 9]}
                baseline: {first: 0}
                outputs: {extra: left - baseline(left)}
                """);
            Episweep.register(spark, "decay", sweep);
            Files.delete(data);
            Row row = spark.sql(
                            "SELECT r.pace, r.extra, r.log_likelihood, decay(struct(8 AS size, DATE'2024-01-05' AS end_time)).pace FROM (SELECT decay(struct(id AS size)) AS r FROM range(8, 9))")
                    .first();
            assertThat(IntStream.range(0, 4).mapToDouble(row::getDouble).toArray())
                    .containsExactly(
                            new double[] {Math.log(16) / 2, 5, 3 * Math.log(5) - 5 - Math.log(6), Math.log(16) / 4},
                            within(1e-6));
            assertThat(Causes.of(catchThrowable(() -> rows("SELECT decay(struct(1 AS end_time))"))))
                    .last()
                    .asString()
                    .contains("needs a field for size");
            assertThat(Causes.of(catchThrowable(() -> rows("SELECT decay(struct(1 AS size, 1 AS pace))"))))
                    .last()
                    .asString()
                    .contains("searches for");
        }
    }

    @Nested
    class OnTheCommandLine {
        @Test
        void theSolversNeedNoResultsAndASweepCanBeAdded() {
            Path sweep = Folders.write(folder.resolve("twice.yaml"), "solver: toy\nparameters: {scale_factor: 2}");
            // One case among two people infects the other with the chance r0 / (r0 + 2).
            assertThat(episweep(
                                    "sql",
                                    "--no-results",
                                    "--format",
                                    "csv",
                                    "--function",
                                    "twice=" + sweep,
                                    "SELECT round(final_size(struct(2 AS r0, 2 AS population)).mean_final_size, 9) AS size, twice(struct(3 AS x)).square AS twice")
                            .ok()
                            .out())
                    .isEqualToIgnoringNewLines("size,twice1.5,18");
        }

        @ParameterizedTest
        @CsvSource(delimiter = '|', textBlock = """
            toy(struct(id AS x, 2 AS term))     | "terms"
            toy(struct(id AS x, 2))             | field 2 of the struct has no name
            toy(struct(string(id) AS x))        | the field x has the type string
            toy(id)                             | it takes one struct
            """)
        void aWrongArgumentIsRefusedInOneLine(String call, String message) {
            assertThat(episweep("sql", "--no-results", "SELECT " + call + " FROM range(2)")
                            .refusal())
                    .startsWith("toy: ")
                    .contains(message);
        }

        @Test
        void aSweepOfManyPointsIsNoFunction() {
            Path sweep = Folders.write(folder.resolve("grid.yaml"), "solver: toy\nparameters: {x: [1, 2]}");
            assertThat(episweep("sql", "--no-results", "--function", "f=" + sweep, "SELECT 1")
                            .refusal())
                    .contains("one point for each row");
        }

        @Test
        void aResultIsWrittenAsParquetToANewFolderOnly() {
            Object[] command = {
                "sql",
                "--no-results",
                "--out",
                folder.resolve("rows"),
                "SELECT id, 2 * id AS id, NULL AS nothing FROM range(3)"
            };
            episweep(command).ok();
            assertThat(Duck.query("SELECT sum(id_2)::BIGINT, count(nothing) FROM " + Duck.table(folder, "rows")))
                    .containsExactly(List.of(6L, 0L));
            assertThat(episweep(command).refusal()).contains("exists");
        }
    }
}
