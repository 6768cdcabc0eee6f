package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps that are easy to misread must give the right number, or say what is doubtful. */
class DoubtfulSweepsTest {
    private static final String SEASONAL = """
            solver: periodic-orbit
            model:
              compartments: [I]
              infected: [I]
              period: 2
              flows: [{to: I, rate: 10 + 5 * cos(pi * t), name: onsets}, {from: I, per_head: 2}]
              initial: {I: 1}
              outputs: {result: %s}
            """;

    private static final String DATED = """
            solver: trajectory
            model:
              start_date: 2020-03-01
              compartments: [S, I]
              infected: [I]
              parameters: {opens: 0}
              flows: [{from: S, to: I, rate: "if(t >= opens and t < 2020-03-23, 1, 0)"}]
              initial: {S: 1000}
            parameters: {opens: [2020-03-11, 2020-03-21], end_time: 2020-04-01}
            """;

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private Sweep load(String yaml) {
        return Sweeps.load(Folders.write(folder.resolve("sweep.yaml"), yaml), warnings::add);
    }

    @Test
    void bareDatesAreDaysInFormulasAndParameters() {
        assertThat(Sweeps.numbers(load(DATED), "infections")).containsExactly(new double[] {12, 2}, within(1e-9));
        assertThatThrownBy(() -> load(DATED.replace("  start_date: 2020-03-01\n", "")))
                .hasMessageContaining("start_date");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2020/03/23", "23/03/2020", "3/23/2021", "23-3-2020", "23/03/20", "2020-03"})
    void aDateInAnotherSpellingIsNeverArithmetic(String date) {
        assertThatThrownBy(() -> load(DATED.replace("2020-03-23", date)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("date(");
    }

    @Test
    void arithmeticThatResemblesADateStaysArithmetic() {
        assertThat(Sweeps.numbers(Sweeps.toy("parameters: {x: [1/14/2000, 2020 - 3 - 23, 1/70/365]}"), "x"))
                .containsExactly(1.0 / 14 / 2000, 1994, 1.0 / 70 / 365);
    }

    @Test
    void mergeKeysFillInWhatAMappingLacks() {
        Sweep sweep = Sweeps.toy(
                "rows:",
                "  - &first {x: 1, scale_factor: 2}",
                "  - {<<: *first, x: 3}",
                "  - {x: 4, <<: [{scale_factor: 5}, *first]}");
        assertThat(Sweeps.numbers(sweep, "x")).containsExactly(1, 3, 4);
        assertThat(Sweeps.numbers(sweep, "scale_factor")).containsExactly(2, 2, 5);
    }

    @ParameterizedTest
    @CsvSource({
        "final(onsets), 1",
        "integral(I) + 3, 1",
        "final(onsets) * period / final(t), 0",
        "final(onsets) / integral(I), 0",
        "peak(I), 0"
    })
    void aTotalOverACycleGetsAWarning(String output, int expected) {
        load(SEASONAL.formatted(output));
        assertThat(warnings).hasSize(expected).allMatch(warning -> warning.contains("period_multiple"));
    }

    @Test
    void theAdvisedTotalIsForOnePeriod() {
        assertThat(Sweeps.numbers(load(SEASONAL.formatted("final(onsets) * period / final(t)")), "result")[0])
                .isCloseTo(20, within(1e-6));
    }

    @Test
    void anImpossibleRowIsNamedByItsLine() {
        Folders.write(folder.resolve("tests.csv"), "k,positive,tested\n1,1,5\n2,3,2\n");
        Sweep sweep = load("""
                solver: toy
                parameters: {terms: 5}
                data: {rows: tests.csv, observe: {positive: {distribution: binomial, size: tested, probability: value}}}
                optimize: {maximize: log_likelihood, over: {x: [0.01, 0.2]}}
                """);
        assertThat(warnings).singleElement().asString().contains("tests.csv:3: positive is 3 out of 2");
        assertThat(Sweeps.rows(sweep).get(0))
                .containsEntry("status", "failed")
                .extractingByKey("message")
                .asString()
                .contains("positive cannot be 3 at k 2 (line 3 of the data)");
    }

    @Test
    void aRegionWithoutObservationsIsInvalid() {
        Sweep sweep = load("""
                solver: toy
                parameters: {terms: 5, x: 1, region: [north, south]}
                data:
                  rows: [{region: north, k: 1, seen: 2}, {region: south, k: 1, seen: NA}, {region: nort, k: 2, seen: 1}]
                  observe: {seen: {distribution: poisson, mean: value}}
                """);
        assertThat(Sweeps.column(sweep, "message"))
                .containsExactly(null, "the data have no value of seen for region south");
        assertThat(warnings).singleElement().asString().contains("this row has region nort");
    }

    @Test
    void aChainPastTheGivenLimitNamesThatLimit() {
        assertThat(Sweeps.column(load("""
                        solver: branching
                        parameters: {r0: 0.7, size_limit: 10}
                        data: {rows: [{size: 1, n: 5}, {size: 11, n: 1}], observe: {n: {distribution: frequency, probability: probability}}}
                        """), "message"))
                .singleElement()
                .asString()
                .endsWith("raise size_limit");
    }

    @Test
    void dataTooLongForTheFitTableAreRefusedBeforeAnyWork() {
        String names = IntStream.range(0, 100).mapToObj(i -> "m" + i).collect(Collectors.joining(","));
        Folders.write(
                folder.resolve("long.csv"),
                IntStream.rangeClosed(1, 17_200)
                        .mapToObj(k -> k + ",1".repeat(100))
                        .collect(Collectors.joining("\n", "k," + names + "\n", "\n")));
        assertThatThrownBy(() -> load("solver: toy\nparameters: {x: 1}\ndata: {rows: long.csv, observe: {"
                        + names.replaceAll("m\\d+", "$0: {distribution: poisson, mean: value}") + "}}"))
                .hasMessageContainingAll("1,720,000 observations", "details: []");
    }

    @Test
    void aModelMayComeFromAPipe() throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        CompletableFuture<Path> written = CompletableFuture.supplyAsync(
                () -> Folders.write(pipe, "{compartments: [I], infected: [I], flows: [{to: I, rate: 2}]}"));
        assertThat(Commands.episweep("eval", "trajectory", "--model", pipe, "end_time=3", "--format", "json")
                        .ok()
                        .out())
                .containsPattern("\"infections\":(6|5\\.9{9})");
        assertThat(written).succeedsWithin(Duration.ofSeconds(10));
    }

    @Test
    void aShippedFileFromAnotherFolderIsNotReadInSilence() {
        Path shipped = Folders.write(folder.resolve("elsewhere/rows.csv"), "x\n2\n");
        System.setProperty("spark.files", shipped.toUri().toString());
        try {
            for (String path : List.of("rows.csv", "../elsewhere/rows.csv", "data/rows.csv")) {
                assertThat(Sweeps.numbers(load("solver: toy\nrows: " + path), "x"))
                        .containsExactly(2);
            }
        } finally {
            System.clearProperty("spark.files");
        }
        assertThat(warnings).singleElement().asString().startsWith("data/rows.csv does not exist, so the file");
    }
}
