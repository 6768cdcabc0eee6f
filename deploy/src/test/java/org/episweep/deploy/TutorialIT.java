package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Saves the files that a page shows, types its commands, and compares what they print. */
class TutorialIT {
    /** Matches a file to save, with its name and text in groups 1 and 2, or a console session, in group 3. */
    private static final Pattern STEP =
            Pattern.compile("(?s)ave this as `([^`]+)`:\n\n```\\w+\n(.*?)```|```console\n(.*?)```");

    /** The pages that show a console session. */
    static Stream<String> pages() throws IOException {
        List<String> pages = new ArrayList<>();
        for (Path page : Folders.find(Processes.ROOT.resolve("docs"), ".md")) {
            if (Files.readString(page).contains("```console")) {
                pages.add(Processes.ROOT.relativize(page).toString());
            }
        }
        assertThat(pages).contains("docs/tutorial.md");
        return pages.stream();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyPrintedLineIsTrue(String page, @TempDir Path folder) throws Exception {
        Map<String, String> environment = Map.of(
                "PATH",
                Processes.ROOT.resolve("deploy/bin") + ":" + System.getenv("PATH"),
                "EPISWEEP_JAR",
                Processes.JAR.toString(),
                "EPISWEEP_CACHE",
                Processes.ROOT.resolve("target/cache").toString(),
                "JAVA_TOOL_OPTIONS",
                "-XX:TieredStopAtLevel=1");
        List<MatchResult> steps = STEP.matcher(Files.readString(Processes.ROOT.resolve(page)))
                .results()
                .toList();

        try {
            for (MatchResult step : steps) {
                if (step.group(1) != null) {
                    Folders.write(folder.resolve(step.group(1)), step.group(2));
                    continue;
                }
                String typed = step.group(3)
                        .lines()
                        .filter(line -> line.startsWith("$ "))
                        .map(line -> line.substring(2))
                        .collect(Collectors.joining("\n"));
                Map<String, String> stepEnvironment = new HashMap<>(environment);
                if (typed.contains("episweep-cluster")) {
                    stepEnvironment.put(
                            "JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 " + SparkClassArchive.javaOptions());
                }
                Finished finished = Processes.run(folder, stepEnvironment, "bash", "-euo", "pipefail", "-c", typed)
                        .ok();
                assertThat(finished.out().lines())
                        .as(typed)
                        .containsExactlyElementsOf(step.group(3)
                                .lines()
                                .filter(line -> !line.startsWith("$ "))
                                .toList());
                assertThat(finished.err()).doesNotContain("warning");
            }
        } finally {
            if (Files.exists(folder.resolve("cluster"))) {
                Processes.run(
                                folder,
                                Map.of(),
                                Processes.ROOT.resolve("deploy/bin/episweep-cluster"),
                                "stop",
                                "cluster")
                        .ok();
            }
        }
    }
}
