package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Sweeps.numbers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DrawsTest {
    private static final String FIT = """
            solver: toy
            rows: [{region: north, seen: 4}, {region: south, seen: 100}]
            parameters: {x: 2 * half}
            targets: {square: {distribution: normal, mean: seen, sd: 1}}
            """;

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Sweep load(String... lines) {
        return Sweeps.load(
                Folders.write(folder.resolve("second.yaml"), "solver: toy\n" + String.join("\n", lines)),
                warnings::add);
    }

    @Test
    void cmdStansFilesAreReadInOrderWithoutTheirComments() {
        String chain =
                "# model = sir\n#   save_warmup = false\nlp__,theta.1,scale_factor\n# Adaptation terminated\n# Step size = 0.6\n%s\n# \n#  Elapsed Time: 1 seconds\n";
        Folders.write(folder.resolve("1.csv"), chain.formatted("-7,1,10\n-8,2,20"));
        Folders.write(folder.resolve("2.csv"), chain.formatted("-7,3,30\n-9,4,40"));
        String sample = "sample: {from: [1.csv, 2.csv], columns: {x: theta.1, scale_factor: scale_factor}%s}";
        assertThat(numbers(load(sample.formatted("")), "square")).containsExactly(10, 80, 270, 640);
        Sweep thinned = load(sample.formatted(", size: 2"), "parameters: {terms: [1, 2]}");
        assertThat(numbers(thinned, "x")).containsExactly(1, 3, 1, 3);
        assertThat(numbers(thinned, "draw")).containsExactly(0, 1, 0, 1);
        assertThatThrownBy(() -> load(sample.formatted(", size: 5"))).hasMessageContaining("only 4 draws");
    }

    @Test
    void aRowThatStartsWithASpreadsheetsErrorIsNotAComment() {
        Folders.write(folder.resolve("draws.csv"), "lp__,x\n" + "-7,1\n#N/A,2\n# a comment\n".repeat(2000) + "#");
        assertThat(numbers(load("sample: {from: draws.csv}"), "x"))
                .hasSize(4000)
                .startsWith(1, 2, 1, 2);
        Folders.write(folder.resolve("draws.csv"), "x\n# a comment\n1\n#DIV/0!\n");
        assertThatThrownBy(() -> load("sample: {from: draws.csv}")).hasMessageContainingAll("draws.csv:4", "#DIV/0!");
    }

    @Test
    void cmdStansSavedWarmUpIsLeftOut() {
        Folders.write(
                folder.resolve("1.csv"),
                "#   save_warmup = true\nlp__,x\n-900,77\n-50,66\n# Adaptation terminated\n-7,1\n-8,2\n");
        assertThat(numbers(load("sample: {from: 1.csv}"), "x")).containsExactly(1, 2);
    }

    @Test
    void aParquetFileGivesItsRowsAsDraws() {
        Duck.query("COPY (SELECT 1 AS \".chain\", i + 1 AS x FROM range(3) AS r(i)) TO '"
                + folder.resolve("draws.parquet") + "'");
        assertThat(numbers(load("sample: {from: draws.parquet}"), "square")).containsExactly(1, 4, 9);
    }

    @Test
    void aPointWhoseFitFailedHasInvalidRows() {
        Commands.results(
                folder,
                FIT.replace("seen: 100", "seen: 100, mode: fail")
                        + "optimize: {maximize: log_likelihood, over: {half: [0, 10]}}");
        assertThat(Sweeps.column(load("rows: [{region: north}, {region: south}]", "sample: {from: out}"), "status"))
                .containsExactly("ok", "invalid");
    }

    @Test
    void columnsThatCannotBeUsedAreNamed() {
        Folders.write(folder.resolve("other.csv"), "alpha,beta\n1,2\n");
        assertThatThrownBy(() -> load("sample: {from: other.csv}"))
                .hasMessageContainingAll("reads none of the columns", "alpha", "columns: {");
        Folders.write(folder.resolve("slip.csv"), "x,scale_factr\n1,2\n");
        assertThat(numbers(load("sample: {from: slip.csv}"), "square")).containsExactly(1);
        assertThat(warnings).singleElement().asString().contains("scale_factr", "scale_factor");
        assertThatThrownBy(() -> load("sample: {from: slip.csv}", "parameters: {x: 1}"))
                .hasMessageContaining("also sets it");
        assertThatThrownBy(() -> load("sample: {from: slip.csv, method: saltelli}"))
                .hasMessageContaining("saltelli");
    }

    @Test
    void eachRegionTakesTheDrawsOfItsOwnPosterior() {
        Path fit = Commands.results(
                folder, FIT + "posterior: {draws: 400, priors: {half: {distribution: uniform, min: 0, max: 10}}}");
        Sweep second = load("rows: [{region: south}, {region: north}]", "sample: {from: out}");
        assertThat(Sweeps.column(second, "x"))
                .containsExactlyElementsOf(
                        Duck.query("SELECT 2 * half FROM " + Duck.table(fit, "draws") + " ORDER BY point_id DESC, draw")
                                .stream()
                                .map(row -> row.get(0))
                                .toList());
        assertThatThrownBy(() -> load("sample: {from: out}")).hasMessageContaining("region");
        assertThatThrownBy(() -> load("rows: [{region: east}]", "sample: {from: out}"))
                .hasMessageContaining("east");
    }

    @Test
    void theAnswerOfOptimizeIsOneDrawThatIsRepeated() throws IOException {
        Path fit = Commands.results(folder, FIT + "optimize: {maximize: log_likelihood, over: {half: [0, 10]}}");
        String[] second = {
            "rows: [{region: north}, {region: south}]",
            "sample: {from: out, size: 2}",
            "parameters: {scale_factor: {distribution: uniform, min: 1, max: 2}}"
        };
        assertThat(numbers(load(second), "x")).containsExactly(new double[] {2, 2, 10, 10}, within(1e-4));

        Files.delete(fit.resolve("points/part-0.parquet"));
        assertThatThrownBy(() -> load(second)).hasMessageContaining("missing or damaged");
        Path manifest = fit.resolve(Manifest.FILE_NAME);
        Files.writeString(
                manifest,
                Manifest.parse(Files.readString(manifest), "fit")
                        .completed(null)
                        .toJson());
        assertThatThrownBy(() -> load(second)).hasMessageContaining("is unfinished");
    }

    @Test
    void aParameterThatTheFitHeldAtAnotherValueIsNamed() {
        Commands.results(
                folder,
                FIT.replace("2 * half", "2 * half, scale_factor: 4")
                        + "optimize: {maximize: log_likelihood, over: {half: [0, 10]}}");
        load("rows: [{region: north}]", "sample: {from: out}", "parameters: {scale_factor: 1}");
        assertThat(warnings).isEmpty();
        load("rows: [{region: north}]", "sample: {from: out}");
        assertThat(warnings).singleElement().asString().contains("the fit held scale_factor at 4");
    }

    @Test
    void aTableThatHasChangedSinceTheFitIsNamed() {
        String model = """
                solver: floquet-r0
                model:
                  groups: {age: [young, old]}
                  compartments: [S, I]
                  infected: [I]
                  parameters: {beta: 1, people: {by: age, file: people.csv}}
                  flows: [{from: S, to: I, rate: beta * S * I}, {from: I, per_head: 1}]
                  disease_free: {S: people}
                """;
        Path second = Folders.write(folder.resolve("second.yaml"), model + "sample: {from: out}");
        Folders.write(folder.resolve("people.csv"), "age,people\nyoung,2.5\nold,1e-3");
        Commands.results(folder, model + "optimize: {minimize: (r0 - 5)^2, over: {beta: [0, 10]}}");
        Sweeps.load(second, warnings::add);
        assertThat(warnings).isEmpty();

        Folders.write(folder.resolve("people.csv"), "age,people\nyoung,4\nold,1e-3");
        Sweeps.load(second, warnings::add);
        assertThat(warnings).singleElement().asString().contains("table people has changed since the fit");

        warnings.clear();
        Sweeps.load(Folders.write(second, model + "sample: {from: out}\nparameters: {people: [4, 1]}"), warnings::add);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aLabelColumnInAFileChoosesEachPointsDraws() {
        Folders.write(folder.resolve("draws.csv"), "region,x\nnorth,1\nsouth,10\nnorth,2\nsouth,20\n");
        assertThat(numbers(load("rows: [{region: south}, {region: north}]", "sample: {from: draws.csv}"), "x"))
                .containsExactly(10, 20, 1, 2);
    }

    @Test
    void changedDrawsAreAChangedSweep() {
        String sweep = "solver: toy\nsample: {from: draws.csv}";
        Folders.write(folder.resolve("draws.csv"), "x\n1\n2\n");
        Path out = Commands.results(folder, sweep);
        Folders.write(folder.resolve("draws.csv"), "x\n1\n3\n");
        assertThat(Commands.run(folder, sweep).refusal()).contains("--overwrite");
        assertThat(Duck.column(out, "x")).containsExactly(1.0, 2.0);
    }
}
