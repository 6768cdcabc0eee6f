package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.deploy.Processes.ROOT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@code local-run.sh} as a user would, including the commands and the solver that the manual shows. */
class LocalRunIT {
    @TempDir
    Path folder;

    /** Returns the code blocks of one language in a Markdown page. */
    static List<String> blocks(String page, String language) throws IOException {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(Files.readString(ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @Test
    void theReadmesCommandsWork() throws Exception {
        Files.createSymbolicLink(folder.resolve("local-run.sh"), ROOT.resolve("local-run.sh"));
        Files.createSymbolicLink(folder.resolve("jobs"), ROOT.resolve("jobs"));
        List<String> commands = blocks("README.md", "sh").stream()
                .flatMap(block -> block.replace("\\\n", " ").lines())
                .toList();
        assertThat(commands)
                .as("the test command, which is running now")
                .anyMatch(command -> command.startsWith("mvn verify"));
        StringBuilder printed = new StringBuilder();
        assertThat(commands)
                .filteredOn(command -> command.startsWith("./local-run.sh"))
                .hasSizeGreaterThanOrEqualTo(3)
                .allSatisfy(command -> {
                    Finished finished = Processes.run(folder, Map.of(), "bash", "-c", command)
                            .ok();
                    printed.append(finished.out());
                    assertThat(finished.out() + finished.err())
                            .as(command)
                            .isNotBlank()
                            .doesNotContain("WARN", "INFO", "Exception");
                });
        assertThat(printed).contains(blocks("README.md", "text"));
        assertThat(folder.toFile().list())
                .as("nothing is left lying about")
                .containsOnly("local-run.sh", "jobs", "results");
    }

    @Test
    void theManualsOwnSolverJoinsEveryCommand() throws Exception {
        Path jar =
                UserJars.compile(folder, blocks("docs/architecture.md", "java").get(0));
        Folders.write(folder.resolve("herd.yaml"), "solver: herd-immunity\nparameters: {r0: [0.5, 4], efficacy: 0.8}");
        assertThat(Processes.local(folder, "solvers", "--jars", jar).ok().out()).contains("herd-immunity", "household");
        assertThat(Processes.local(folder, "plan", "herd.yaml", "--jars", jar)
                        .ok()
                        .out())
                .contains("Points: 2");
        assertThat(Processes.local(folder, "--jars", jar, "eval", "herd-immunity", "r0=2")
                        .ok()
                        .out())
                .containsPattern("coverage +0.5");
        Processes.local(folder, "run", "herd.yaml", "--out", "out", "--jars", jar)
                .ok();
        assertThat(Duck.column(folder.resolve("out"), "coverage")).containsExactly(0.0, 0.9375);
        assertThat(Processes.local(folder, "plan", "herd.yaml").refusal()).contains("unknown solver");
    }

    @Test
    void aFullDiskGivesAClearErrorAndARunThatResumes() throws Exception {
        Folders.write(folder.resolve("big.yaml"), """
                solver: trajectory
                model: sir
                parameters: {end_time: 50, output_step: [1, 1e-4]}
                """);
        List<Object> run = List.of(ROOT.resolve("local-run.sh"), "run", "big.yaml", "--out", "out", "--chunk-size", 1);
        // A limit on the size of files fails a write just as a full disk does, and needs no privileges.
        Processes.local(folder, "--version").ok();
        Finished full = Processes.run(
                folder, Map.of("LC_ALL", "C.UTF-8"), "bash", "-c", "ulimit -f 2000; exec \"$@\"", "bash", run);
        assertThat(full.code()).isOne();
        assertThat(full.err()).contains("the disk is full", "resumes").doesNotContain("\tat ");
        assertThat(folder.resolve("out/points/part-1.parquet")).doesNotExist();

        Processes.run(folder, Map.of(), run).ok();
        assertThat(Duck.query("SELECT count(*) FROM " + Duck.table(folder.resolve("out"), "trajectory")))
                .containsExactly(List.of(51L + 500_001));
    }

    @Test
    void rowsPastTheLimitAreRefusedAndAMillionRunInASmallHeap() throws Exception {
        Map<String, String> smallHeap = Map.of("EPISWEEP_JAVA_OPTIONS", "-Xmx512m");
        String sweep =
                "solver: household\nparameters: {household_rate: 0, recovery_rate: 1, day_fraction: 1, household_size: 1}\nrows: ";
        for (int rows : new int[] {1_000_000, 2_500_000}) {
            Duck.query("COPY (SELECT 'site ' || i AS site, i / 1e5 AS community_rate FROM range(" + rows
                    + ") t(i)) TO '" + folder.resolve(rows + ".csv") + "'");
            Folders.write(folder.resolve(rows + ".yaml"), sweep + rows + ".csv");
        }
        Path script = ROOT.resolve("local-run.sh");
        assertThat(Processes.run(folder, smallHeap, script, "run", "1000000.yaml", "--out", "out")
                        .ok()
                        .out())
                .contains("1,000,000 ok");
        assertThat(Processes.run(folder, smallHeap, script, "run", "2500000.yaml", "--out", "none")
                        .refusal())
                .contains("past the limit");
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4_raw"})
    void evalReadsParquetRowsWithItsShortClassPath(String codec) throws Exception {
        Duck.query("COPY (SELECT 20 AS population, 2.0 AS r0) TO '" + folder.resolve("rows.parquet") + "' (COMPRESSION "
                + codec + ")");
        Folders.write(folder.resolve("sweep.yaml"), "solver: final-size\nrows: rows.parquet");
        Finished point =
                Processes.local(folder, "eval", "sweep.yaml", "--point", 0).ok();
        assertThat(point.out()).as("Wang's Table 5").containsPattern("mean_final_size +8.11794");
        assertThat(point.err()).isEmpty();
    }

    @Test
    void aMissingJdkIsNamed() throws Exception {
        Finished finished =
                Processes.run(folder, Map.of("JAVA_HOME", folder.toString()), ROOT.resolve("local-run.sh"), "solvers");
        assertThat(finished.code()).isOne();
        assertThat(finished.err()).contains("install JDK 17");
    }

    @Test
    void verboseShowsWhereASolverBroke() throws Exception {
        Path jar = UserJars.fromResource(folder, "BrokenSolver");
        Folders.write(folder.resolve("broken.yaml"), "solver: broken");
        assertThat(Processes.local(folder, "eval", "broken", "--jars", jar).ok().err())
                .contains("the solver broke")
                .doesNotContain("BrokenSolver.java");
        assertThat(Processes.local(folder, "eval", "broken", "--jars", jar, "--verbose")
                        .ok()
                        .err())
                .contains("BrokenSolver.solve(BrokenSolver.java");
        assertThat(Processes.local(folder, "run", "broken.yaml", "--out", "broken", "--jars", jar, "--verbose")
                        .ok()
                        .err())
                .contains("BrokenSolver.solve(BrokenSolver.java");
    }
}
