package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is done to a file, reading it gives a sweep or one clear line. */
class FuzzTest {
    private static final String SWEEP = """
            solver: toy
            rows:
              - &first {setting: crowded, a: 2, weights: [1, 2]}
              - *first
            parameters:
              days: [1/2, 1, 3]
              terms: {from: 0, to: 4, step: 2}
              scale_factor: {distribution: gamma, shape: 2, mean: a}
              mixing: [[1, a], [days, 0]]
            sample: {method: saltelli, size: 2}
            solve: {for: x, until: square = days, between: [0, 100]}
            where: days < 3 or not a > 1
            repeat: 2
            details: [multiples]
            seed: 7
            """;
    private static final String CSV =
            "\"\",x,Scale Factor,mode,weights,label\n\"1\",0.5,NA,fine,\"[1, 2]\",007\n\"2\",1e-3,Inf,,,\"a \"\"b\"\"\nc\"\n";
    private static final List<String> PIECES = List.of(
            "",
            ",",
            ";",
            "\t",
            "\n",
            "\r",
            " ",
            "  ",
            ":",
            ": ",
            "-",
            "- ",
            "\"",
            "'",
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            "&a ",
            "*a",
            "!!",
            "#",
            "?",
            "|",
            ">",
            "%",
            "\\",
            "0",
            "-1",
            "1e400",
            "1e-320",
            "1e18",
            "inf",
            "null",
            "NA",
            "x",
            "sep=",
            "---",
            "\u2212",
            "\u00e9",
            "\ud83e\udda0",
            "\ufeff",
            "\0",
            "\u0085",
            "\u2028");

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void damagedFilesGiveASweepOrAClearError(boolean damageRows, @TempDir Path folder) throws IOException {
        Path sweep = Files.writeString(folder.resolve("sweep.yaml"), "solver: toy\nrows: rows.csv\n");
        Random random = new Random(20);
        int loaded = 0;
        for (int round = 0; round < 4000; round++) {
            byte[] damaged = damage(damageRows ? CSV : SWEEP, random);
            Files.write(damageRows ? folder.resolve("rows.csv") : sweep, damaged);
            try {
                Sweep read = Sweeps.load(sweep, warning -> {});
                read.fingerprint();
                PointSolver points = new PointSolver(read);
                if (points.solve(read.points() - 1)) {
                    assertThat(String.valueOf(points.message())).doesNotContain("the solver broke");
                }
                loaded++;
            } catch (InputException refusal) {
                assertThat(refusal.getMessage())
                        .startsWith(folder.toString())
                        .hasLineCount(1)
                        .hasSizeLessThan(600)
                        .doesNotContain("Exception");
            } catch (RuntimeException crash) {
                throw new AssertionError(new String(damaged, StandardCharsets.UTF_8), crash);
            }
        }
        assertThat(loaded).as("some damage is harmless, and most is not").isBetween(100, 3000);
    }

    private static byte[] damage(String text, Random random) {
        StringBuilder changed = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(changed.length());
            changed.replace(
                    at,
                    at + random.nextInt(random.nextInt(8) == 0 ? 30 : 3),
                    PIECES.get(random.nextInt(PIECES.size())));
        }
        byte[] bytes =
                changed.toString().getBytes(random.nextInt(10) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        if (random.nextInt(10) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
        }
        return bytes;
    }
}
