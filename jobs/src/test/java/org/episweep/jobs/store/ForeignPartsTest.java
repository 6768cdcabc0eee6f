package org.episweep.jobs.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Commands.episweep;
import static org.episweep.jobs.Commands.results;
import static org.episweep.jobs.Commands.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results folders that hold files which other runs, or Hadoop's tools, have left there. */
class ForeignPartsTest {
    private static final String SWEEP = "solver: toy\nparameters: {x: {from: 1, to: 20, step: 1}}\n";
    private static final String WITHOUT_DETAILS = SWEEP + "details: []";

    @TempDir
    Path folder;

    /** Adds to the results the parts of a run with other chunks and another table, wherever their names are free. */
    private Path addForeignParts(Path out) throws IOException {
        Path loser = results(folder.resolve("loser"), SWEEP, "--chunk-size", 7);
        Folders.copy(loser.resolve("multiples"), out.resolve("multiples"));
        for (String part : List.of("points/part-7.parquet", "points/part-14.parquet")) {
            Files.copy(loser.resolve(part), out.resolve(part));
        }
        return loser;
    }

    @Test
    void statusReportsThemAndRunRemovesThemAndNothingElse() throws IOException {
        Path out = results(folder, WITHOUT_DETAILS, "--chunk-size", 10);
        Folders.copy(out.resolve("points"), out.resolve("backup"));
        Folders.write(out.resolve("mine/part-3.parquet"), "the user's own");
        Map<Path, String> kept = Folders.stamps(out);
        Path loser = addForeignParts(out);
        assertThat(Duck.all(out, "points")).hasSize(33);

        assertThat(episweep("status", out).ok().out()).contains("5 parts of another run", "run the sweep again");
        assertThat(episweep("status", out, "--verify").code()).isOne();
        assertThat(run(folder, WITHOUT_DETAILS).ok().err()).contains("Removed 5 parts of another run");
        assertThat(Folders.stamps(out)).isEqualTo(kept);
        assertThat(out.resolve("multiples")).doesNotExist();
        assertThat(episweep("status", out).ok().out()).doesNotContain("another run");

        Files.createSymbolicLink(out.resolve("multiples"), loser.resolve("multiples"));
        run(folder, WITHOUT_DETAILS).ok();
        assertThat(Duck.all(loser, "multiples"))
                .as("a table that is only linked to")
                .hasSize(40);
    }

    @Test
    void overwriteRemovesThemToo() throws IOException {
        Path out = results(folder, WITHOUT_DETAILS, "--chunk-size", 10);
        addForeignParts(out);
        run(folder, SWEEP, "--overwrite", "--chunk-size", 20).ok();
        assertThat(Folders.find(out, ".parquet"))
                .containsExactly(out.resolve("multiples/part-0.parquet"), out.resolve("points/part-0.parquet"));
        assertThat(Duck.all(out, "multiples")).hasSize(40);
    }

    @Test
    void hadoopsChecksumFilesDoNotOutliveTheirParts() throws IOException {
        Path source = results(folder.resolve("source"), SWEEP, "--chunk-size", 10);
        Path out = folder.resolve("out");
        LocalFileSystem checksummed = FileSystem.getLocal(new Configuration());
        checksummed
                .getRaw()
                .copyToLocalFile(
                        new org.apache.hadoop.fs.Path(source.toUri()), new org.apache.hadoop.fs.Path(out.toUri()));
        Path checksum = out.resolve("points/.part-0.parquet.crc");
        byte[] stale = Files.readAllBytes(checksum);

        run(folder, SWEEP, "--set", "scale_factor=2", "--overwrite", "--chunk-size", 20)
                .ok();
        assertThat(Folders.find(out, ".crc")).isEmpty();

        // Release 1.1.0 left such files, and those folders must be readable too.
        Files.write(checksum, stale);
        assertThat(episweep("sql", out, "SELECT sum(square) FROM points", "--format", "csv")
                        .ok()
                        .out()
                        .lines())
                .endsWith(String.valueOf(2 * 20 * 21 * 41 / 6));
        run(folder, SWEEP, "--set", "scale_factor=2", "--verify").ok();
        assertThat(checksum).doesNotExist();
    }
}
