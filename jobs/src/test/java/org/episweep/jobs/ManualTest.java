package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.solvers.Question;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs what the manual shows. */
class ManualTest {
    private static final Path ROOT = Path.of("..");

    private static Stream<String> blocks(String page, String language) throws IOException {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(Files.readString(ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1));
    }

    static Stream<String> queries() throws IOException {
        return blocks("docs/results.md", "sql");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "README.md",
                "docs/sweeps.md",
                "docs/filtering.md",
                "docs/analysis.md",
                "docs/fitting.md",
                "docs/posteriors.md",
                "docs/decisions.md",
                "docs/solvers/chains.md",
                "docs/solvers/compartments.md",
                "docs/solvers/households.md",
                "docs/solvers/networks.md",
                "docs/solvers/stochastic-sir.md"
            })
    void itsSweepsHaveOnlyGoodRows(String page) throws IOException {
        assertThat(blocks(page, "yaml").filter(text -> text.startsWith("solver:")))
                .isNotEmpty()
                .filteredOn(text -> !text.contains(".csv"))
                .allSatisfy(text -> assertThat(Sweeps.column(Sweeps.load(text), "status"))
                        .isNotEmpty()
                        .containsOnly("ok"));
    }

    @ParameterizedTest
    @MethodSource("queries")
    void aQueryGivesTheSameInSparkAndDuckDb(String query, @TempDir Path out) {
        Commands.episweep(
                        "run",
                        "examples/" + query.lines().findFirst().orElseThrow().substring(3),
                        "--out",
                        out)
                .ok();
        String forDuck = query.replace("FROM points", "FROM " + Duck.table(out, "points"))
                .replace("JOIN points", "JOIN " + Duck.table(out, "points") + " AS points")
                .replace("FROM distribution", "FROM " + Duck.table(out, "distribution"));
        double[] expected = Duck.query(forDuck).stream()
                .flatMap(List::stream)
                .mapToDouble(cell -> ((Number) cell).doubleValue())
                .toArray();
        double[] printed = Commands.episweep("sql", out, "--format", "csv", query)
                .ok()
                .out()
                .lines()
                .skip(1)
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(printed).containsExactly(expected, within(1e-12));
        assertThat(printed.length == 0).isEqualTo(query.contains("<> 'ok'"));
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        for (Path page : Stream.concat(
                        Stream.of(ROOT.resolve("README.md")), Folders.find(ROOT.resolve("docs"), ".md").stream())
                .toList()) {
            for (MatchResult link : Pattern.compile("]\\((?!https?:)([\\w./-]*)(?:#([\\w-]+))?\\)")
                    .matcher(Files.readString(page))
                    .results()
                    .toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as(page.toString()).exists();
                if (link.group(2) != null) {
                    assertThat(anchors(target))
                            .as("%s in %s", link.group(), page)
                            .contains(link.group(2));
                }
            }
        }
    }

    /** The anchors that a Markdown viewer gives a page's headings. */
    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.matches("#+ .*"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void theReadmeShowsTheFileThatItRuns() throws IOException {
        assertThat(Path.of("examples/who-to-vaccinate.yaml"))
                .content()
                .endsWith(blocks("README.md", "yaml").findFirst().orElseThrow());
    }

    @Test
    void everySolverAnswersAQuestion() throws IOException {
        List<String> grouped = Arrays.stream(Question.values())
                .flatMap(question -> question.solvers().stream())
                .toList();
        assertThat(grouped)
                .containsExactlyInAnyOrderElementsOf(ExamplesTest.starters().toList());
        assertThat(Files.readString(ROOT.resolve("docs/which-solver.md")))
                .contains(grouped)
                .contains(Arrays.stream(Question.values()).map(Question::text).toList());
    }

    @Test
    void theViewForDuckDbIsRightInAFolderNamedLikeAPartition(@TempDir Path folder) throws IOException {
        Path out = Commands.results(folder.resolve("x=9"), "solver: toy\nparameters: {x: [1, 2]}");
        String view = Pattern.compile("`CREATE VIEW points AS (.*?);`")
                .matcher(Files.readString(ROOT.resolve("docs/results.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        assertThat(Duck.query("SELECT x FROM (" + view.replace("DIR", out.toString()) + ") ORDER BY point_id"))
                .containsExactly(List.of(1.0), List.of(2.0));
    }
}
