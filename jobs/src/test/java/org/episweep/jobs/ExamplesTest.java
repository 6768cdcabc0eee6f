package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.solvers.Catalogue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {

    static List<Path> examples() {
        return Folders.find(Path.of("examples"), ".yaml").stream()
                .filter(file -> file.getNameCount() == 2)
                .toList();
    }

    static Stream<String> starters() {
        return Catalogue.load().names().stream().filter(name -> !name.equals("toy"));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyRowOfAnExampleIsOk(Path example, @TempDir Path folder) {
        assertThat(Commands.episweep("run", example, "--out", folder, "--strict")
                        .ok()
                        .err())
                .doesNotContain("warning");
        assertThat(Duck.column(folder, "status")).isNotEmpty().containsOnly("ok");
    }

    /** The second file finds the first one's results by a relative path, so both run in a copy of the examples. */
    @Test
    void theStudyGoesFromAPosteriorToADecision(@TempDir Path folder) throws IOException {
        for (String name :
                List.of("study/fit.yaml", "study/strategies.yaml", "models/campaign.yaml", "data/weekly-cases.csv")) {
            Folders.write(folder.resolve("jobs/examples").resolve(name), Files.readString(Path.of("examples", name)));
        }
        Path study = folder.resolve("jobs/examples/study");
        Path out = folder.resolve("results/study");
        Commands.episweep("run", study.resolve("fit.yaml"), "--out", folder.resolve("results/study-fit"), "--strict")
                .ok();
        assertThat(Commands.episweep(
                                "run",
                                study.resolve("strategies.yaml"),
                                "--out",
                                out,
                                "--strict",
                                "--set",
                                "end_time=200")
                        .ok()
                        .err())
                .doesNotContain("warning");
        assertThat(Commands.jsonRows(
                        Commands.episweep("summarize", out, "--output", "averted > 0", "--format", "json")))
                .map(row -> Double.parseDouble(row.get("mean")))
                .containsExactly(0.0, 1.0, 1.0, 1.0);
        assertThat(Commands.jsonRows(Commands.episweep(
                        "decide", out, "--among", "strategy", "--minimize", "cost", "--format", "json")))
                .map(row -> Double.parseDouble(row.get("probability_best")))
                .containsExactly(1.0, 0.0, 0.0, 0.0);
    }

    /** The data end on day 56, after which nothing holds the particles together. */
    @Test
    void theForecastFansOutAfterTheData(@TempDir Path folder) throws IOException {
        for (String name : List.of(
                "forecast/fit.yaml", "forecast/forecast.yaml", "models/drifting.yaml", "data/daily-cases.csv")) {
            Folders.write(folder.resolve("jobs/examples").resolve(name), Files.readString(Path.of("examples", name)));
        }
        Path files = folder.resolve("jobs/examples/forecast");
        Path out = folder.resolve("results/forecast");
        Commands.episweep("run", files.resolve("fit.yaml"), "--out", folder.resolve("results/drift-fit"), "--strict")
                .ok();
        Commands.episweep("run", files.resolve("forecast.yaml"), "--out", out, "--strict")
                .ok();
        List<Double> widths = Commands.jsonRows(Commands.episweep(
                        "summarize", out, "--table", "paths", "--output", "daily_onsets", "--format", "json"))
                .stream()
                .map(row -> Double.parseDouble(row.get("high")) / Double.parseDouble(row.get("low")))
                .toList();
        assertThat(widths).hasSize(78);
        assertThat(widths.get(45)).isLessThan(1.5);
        assertThat(widths.get(77)).isGreaterThan(3);
    }

    @ParameterizedTest
    @MethodSource("starters")
    void theSweepThatHelpOffersWorks(String solver) {
        String help = Commands.episweep("solvers", solver).ok().out();
        assertThat(Sweeps.column(Sweeps.load(help.substring(help.lastIndexOf("solver: " + solver))), "status"))
                .isNotEmpty()
                .containsOnly("ok");
    }
}
