package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.jobs.testing.Links;
import org.episweep.solvers.Question;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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

    static List<Path> pages() {
        return Stream.concat(Stream.of(ROOT.resolve("README.md")), Folders.find(ROOT.resolve("docs"), ".md").stream())
                .toList();
    }

    /** The YAML that the pages for users show without saving it. The saved files are run by their pages' own commands. */
    static Stream<String> unsavedSweeps() throws IOException {
        List<String> sweeps = new ArrayList<>();
        for (Path page : pages()) {
            if (!page.endsWith("architecture.md")) {
                Pattern.compile("(?ms)(ave this as `[^`]+`:\n\n)?^```yaml\n(.*?)^```")
                        .matcher(Files.readString(page))
                        .results()
                        .filter(block -> block.group(1) == null)
                        .forEach(block -> sweeps.add(block.group(2)));
            }
        }
        return sweeps.stream();
    }

    @ParameterizedTest
    @MethodSource("unsavedSweeps")
    void aSweepIsWholeAndHasOnlyGoodRows(String text) {
        assertThat(Sweeps.column(Sweeps.load(text), "status")).isNotEmpty().containsOnly("ok");
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aSavedFileIsReadByACommandOrAnotherFile(Path page) throws IOException {
        String text = Files.readString(page);
        for (MatchResult saved : Pattern.compile("(?s)ave this as `([^`]+)`:\n\n```\\w+\n.*?```")
                .matcher(text)
                .results()
                .toList()) {
            assertThat(Pattern.compile("(?s)```(?:console|yaml)\n.*?```")
                            .matcher(text.replace(saved.group(), ""))
                            .results())
                    .as(saved.group(1))
                    .anyMatch(block -> block.group().contains(saved.group(1)));
        }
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
        pages().forEach(Links::assertThatAllLeadSomewhere);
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
