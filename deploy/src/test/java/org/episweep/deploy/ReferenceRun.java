package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;

/** A stochastic sweep that reads a model and rows from files, with its results on one core. A cluster must match them. */
record ReferenceRun(Path sweep, Path results) {
    private static final String MODEL = """
            compartments: [S, I]
            infected: [I]
            period: 10
            parameters: {beta: 2, gamma: 1}
            flows:
              - {from: S, to: I, rate: beta * (1 + sin(2 * pi * t / 10) / 2) * S * I / 200}
              - {from: I, rate: gamma * I}
            initial: {S: 197, I: 3}
            disease_free: {S: 200}
            """;
    private static final String SWEEP = """
            solver: simulate
            model: model.yaml
            rows: rows.csv
            sample: {method: latin-hypercube, size: 20}
            parameters: {beta: {distribution: gamma, shape: 9, mean: 2}, replicates: 30, end_time: 40}
            """;

    /** Writes the sweep's files into a folder, and runs it there on one core. */
    static ReferenceRun in(Path folder) throws Exception {
        Folders.write(folder.resolve("model.yaml"), MODEL);
        Folders.write(folder.resolve("rows.csv"), "place,gamma\nnorth,1\nsouth,0.5\n");
        Path sweep = Folders.write(folder.resolve("sweep.yaml"), SWEEP);
        Processes.local(folder, "run", sweep, "--out", "one-core", "--master", "local[1]", "--strict")
                .ok();
        return new ReferenceRun(sweep, folder.resolve("one-core"));
    }

    void assertSameRows(Path other) {
        for (String table : List.of("points", "replicates")) {
            assertThat(Duck.all(other, table)).hasSizeGreaterThanOrEqualTo(40).isEqualTo(Duck.all(results, table));
        }
    }
}
