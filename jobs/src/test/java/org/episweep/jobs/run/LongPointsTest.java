package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.ToySolver;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Searches and posteriors, whose work is shared among cores and kept in checkpoints. */
class LongPointsTest {
    private static final String POSTERIOR = """
            solver: toy
            targets: {square: {distribution: normal, mean: 4, sd: 0.5}}
            posterior: {draws: 200, priors: {x: {distribution: uniform, min: 0, max: 9}}}
            """;
    private static final String SEARCH = """
            solver: toy
            optimize: {minimize: (square - 4)^2 + (x - 1)^2, over: {x: [0, 9], scale_factor: [0, 9]}}
            """;

    @TempDir
    Path folder;

    private final AtomicInteger calls = new AtomicInteger();

    @AfterEach
    void removeHook() {
        ToySolver.beforeSolving = () -> {};
    }

    static Stream<String> sweeps() {
        return Stream.of(POSTERIOR, SEARCH);
    }

    private static List<Object> contents(Path results, String sweep) {
        return List.of(Duck.all(results, "points"), Duck.all(results, sweep.equals(SEARCH) ? "multiples" : "draws"));
    }

    @ParameterizedTest
    @MethodSource("sweeps")
    void onePointUsesSeveralCoresAndHasTheSameBits(String sweep) {
        Path alone = Commands.results(folder.resolve("alone"), sweep, "--master", "local[1]");
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        ToySolver.beforeSolving = () -> threads.add(Thread.currentThread());
        Path shared = Commands.results(folder.resolve("shared"), sweep, "--master", "local[3]");
        assertThat(threads)
                .filteredOn(thread -> thread.getName().equals("episweep-worker"))
                .hasSizeGreaterThan(1);
        assertThat(contents(shared, sweep)).isEqualTo(contents(alone, sweep));
        Finished evaluated =
                Commands.episweep("eval", folder.resolve("alone/sweep.yaml"), "--point", 0, "--format", "json");
        assertThat(Duck.column(shared, "x"))
                .containsExactly(Double.parseDouble(Json.parse(evaluated.ok().out(), "output")
                        .asMapping("row")
                        .require("x", "row")
                        .asText("x")));
    }

    @Test
    void manyPosteriorsStayOnOneCoreEachAndHaveTheSameBits() {
        Path many = Commands.results(folder.resolve("many"), POSTERIOR + "repeat: 17", "--master", "local[1]");
        assertThat(Duck.column(many, "status")).hasSize(17).containsOnly("ok");
        assertThat(Duck.column(many, "x").subList(0, 2))
                .isEqualTo(Duck.column(Commands.results(folder.resolve("few"), POSTERIOR + "repeat: 2"), "x"));
    }

    /** Runs a sweep until it has a checkpoint and is three quarters through its evaluations, and then ends it abruptly. */
    private int interrupt(String sweep) {
        ToySolver.beforeSolving = calls::incrementAndGet;
        Commands.results(folder.resolve("whole"), sweep, "--master", "local[1]", "--chunk-size", 1);
        int total = calls.getAndSet(0);
        ToySolver.beforeSolving = () -> {
            int call = calls.incrementAndGet();
            if (call == total / 3) {
                for (long end = System.nanoTime() + 2_100_000_000L; System.nanoTime() < end; ) {
                    LockSupport.parkNanos(end - System.nanoTime());
                }
            } else if (call > total - total / 8) {
                throw new LinkageError("the process is gone");
            }
        };
        assertThat(Commands.run(folder, sweep, "--master", "local[1]", "--chunk-size", 1)
                        .code())
                .isOne();
        assertThat(checkpoints()).hasSize(1);
        calls.set(0);
        ToySolver.beforeSolving = calls::incrementAndGet;
        return total;
    }

    private List<Path> checkpoints() {
        return Folders.find(folder.resolve("out/_tmp"), ".episweep-tmp");
    }

    @ParameterizedTest
    @MethodSource("sweeps")
    void anInterruptedPointResumesFromItsCheckpoint(String sweep) {
        int total = interrupt(sweep);
        assertThat(Commands.run(folder, sweep, "--master", "local[2]").ok().err())
                .contains("resuming from a checkpoint");
        assertThat(calls.get()).isLessThan(total - total / 4);
        assertThat(contents(folder.resolve("out"), sweep)).isEqualTo(contents(folder.resolve("whole/out"), sweep));
        assertThat(checkpoints()).isEmpty();
    }

    @Test
    void aDamagedCheckpointIsNoticedAndThePointStartsAgain() throws IOException {
        int total = interrupt(POSTERIOR);
        byte[] bytes = Files.readAllBytes(checkpoints().get(0));
        bytes[bytes.length / 2] ^= 1;
        Files.write(checkpoints().get(0), bytes);
        assertThat(Commands.run(folder, POSTERIOR, "--master", "local[1]").ok().err())
                .contains("checkpoint is damaged")
                .doesNotContain("resuming from");
        assertThat(calls.get()).isEqualTo(total);
        assertThat(contents(folder.resolve("out"), POSTERIOR))
                .isEqualTo(contents(folder.resolve("whole/out"), POSTERIOR));
        assertThat(checkpoints()).isEmpty();
    }

    @Test
    void runWarnsOfEvaluationsThatFailed() {
        Finished run = Commands.run(
                        folder,
                        POSTERIOR
                                + "parameters: {scale_factor: 'if(x > 8, 1e308, 1)'}\nsolve: {for: y, until: y = square / 100, between: [0, 1]}",
                        "--strict")
                .ok();
        assertThat(run.err()).contains("warning: at point 0", "may have hidden a peak", "x from 8");
    }

    @Test
    void planEstimatesRoughly() {
        assertThat(Commands.episweep("plan", Folders.write(folder.resolve("sweep.yaml"), POSTERIOR))
                        .ok()
                        .out())
                .contains("Prior:  x: uniform", "Core time: about", "rough");
    }

    @Test
    void theDrawsGiveAPairsPlotWithThePriors() throws IOException {
        Path out = Commands.results(folder, """
                solver: toy
                rows: [{region: north, wanted: 4}, {region: south, wanted: 9}]
                targets: {square: {distribution: normal, mean: wanted, sd: 0.5}}
                posterior:
                  draws: 100
                  priors:
                    x: {distribution: lognormal, meanlog: centre, sdlog: 1}
                    centre: {distribution: normal, mean: 0, sd: 1}
                """);
        Path picture = folder.resolve("pairs.svg");
        Commands.episweep("plot", out, "--table", "draws", "--out", picture).ok();
        String svg = Files.readString(picture);
        assertThat(svg).contains(">x (days)<", ">centre<", ">north<", ">south<", ">prior<");
        // The legend has a dashed line, and so does each of the two panels on the diagonal.
        assertThat(Pattern.compile("stroke-dasharray=\"7")
                        .matcher(svg)
                        .results()
                        .count())
                .isGreaterThanOrEqualTo(3);
        assertThat(Commands.episweep("plot", out, "--table", "draws", "--y", "sqare", "--out", picture)
                        .refusal())
                .contains("square");
    }
}
