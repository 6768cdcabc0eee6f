package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.CostTrial;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares the size that a trial predicts with that of the files which a run then writes. */
class SizeEstimateTest {
    @TempDir
    Path folder;

    private static String matrix(int side, Random random) {
        return IntStream.range(0, side)
                .mapToObj(row -> random.doubles(side).boxed().toList())
                .toList()
                .toString();
    }

    @ParameterizedTest
    @CsvSource({"150, 1, 60", "60, 1, 400", "16, 1, 4000", "12, 100, 1"})
    void matricesAreCounted(int side, int matrices, int repeats) throws IOException {
        Random random = new Random(1);
        String rows = IntStream.range(0, matrices)
                .mapToObj(i -> "{mixing: " + matrix(side, random) + "}")
                .collect(Collectors.joining(", "));
        Path out = Commands.results(
                folder,
                "solver: toy\ndetails: []\nparameters: {x: 1}\nrepeat: " + repeats + "\nrows: [" + rows + "]",
                "--chunk-size",
                4000);
        Sweep sweep = Sweeps.load(folder.resolve("sweep.yaml"), warning -> {});
        double predicted = (double) sweep.points()
                * CostTrial.start(sweep, CostTrial.Purpose.PLAN).finish().bytesPerId();
        double written = (double) Files.size(out.resolve("points/part-0.parquet"));

        assertThat(predicted / written).isBetween(0.5, 2.0);
    }
}
