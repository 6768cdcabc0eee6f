package org.episweep.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Commands.episweep;
import static org.episweep.jobs.Commands.results;
import static org.episweep.jobs.Commands.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.store.Part;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Manifest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
    private static final String SWEEP = "solver: toy\nparameters: {x: {from: 1, to: 35, step: 1}}\n";

    @TempDir
    Path folder;

    private Path out;
    private List<List<Object>> points;

    @BeforeEach
    void runOnce() {
        out = results(folder, SWEEP, "--chunk-size", 10);
        points = Duck.all(out, "points");
    }

    private static void flip(Path file, int place) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[place] ^= 4;
        Files.write(file, bytes);
    }

    /** The last byte of a column's data. */
    private static int endOf(Path part, String column) {
        return ((Number) Duck.query(
                                "SELECT coalesce(dictionary_page_offset, data_page_offset) + total_compressed_size - 1 FROM parquet_metadata('"
                                        + part + "') WHERE path_in_schema = '" + column + "'")
                        .get(0)
                        .get(0))
                .intValue();
    }

    @Test
    void aFlippedBitIsNamedByQueriesAndRedoneByVerify() throws IOException {
        Path part = out.resolve("points/part-20.parquet");
        flip(part, endOf(part, "noise"));
        for (Finished query : List.of(
                episweep("sql", out, "SELECT sum(noise) FROM points"),
                episweep("sensitivity", out, "--output", "noise"),
                episweep("plot", out, "--x", "x", "--y", "noise", "--out", folder.resolve("a.png")))) {
            assertThat(query.code()).isEqualTo(1);
            assertThat(query.err()).contains("points/part-20.parquet is damaged", "--verify");
        }
        Finished status = episweep("status", out, "--verify");
        assertThat(status.code()).isEqualTo(1);
        assertThat(status.out()).contains("8 parts read, and 1 damaged: points/part-20.parquet");
        Map<Path, String> others = Folders.stamps(out);
        others.remove(part);
        assertThat(run(folder, SWEEP, "--verify").ok().err()).contains("1 damaged", "Resuming: 25 of 35");
        assertThat(Duck.all(out, "points")).isEqualTo(points);
        assertThat(Folders.stamps(out)).containsAllEntriesOf(others);
        assertThat(episweep("status", out, "--verify").ok().out()).contains("none is damaged");
    }

    @Test
    void noBitOfAPartCanChangeAValueUnseen() throws IOException {
        ResultsFolder results = ResultsFolder.at(out.toString());
        Manifest manifest = results.manifest();
        Path file = out.resolve("multiples/part-10.parquet");
        byte[] whole = Files.readAllBytes(file);
        List<List<Object>> rows = Duck.all(out, "multiples");
        int seen = 0;
        for (int place = 0; place < whole.length; place++) {
            flip(file, place);
            if (new Part("multiples", 1)
                    .isIntact(results, manifest.fingerprint().value(), Chunks.of(manifest))) {
                assertThat(Duck.all(out, "multiples")).isEqualTo(rows);
            } else {
                seen++;
            }
            Files.write(file, whole);
        }
        // Only the checksum's own key is not covered by it.
        assertThat(seen).isBetween(whole.length - 25, whole.length);
        assertThat(new Part("multiples", 1)
                        .isIntact(results, manifest.fingerprint().value(), Chunks.of(manifest)))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 300})
    void aCutManifestIsRestoredFromTheParts(int kept) throws IOException {
        Path manifest = out.resolve("_sweep.json");
        Files.write(manifest, Arrays.copyOf(Files.readAllBytes(manifest), kept));
        Map<Path, String> before = Folders.stamps(out);
        assertThat(episweep("sql", out, "SELECT 1").refusal()).contains("cut short", "run the sweep again");
        assertThat(run(folder, SWEEP + "seed: 1").refusal()).contains("another sweep", "--overwrite");
        assertThat(run(folder, SWEEP).ok().err()).contains("restored", "Nothing to do");
        assertThat(Folders.stamps(out)).isEqualTo(before);
        assertThat(episweep("status", out).ok().out()).contains("complete", "35 ok");
    }

    @Test
    void theLastChunkAloneIsEnoughAndOverwriteNeedsNone() throws IOException {
        for (Path part : Folders.find(out, ".parquet")) {
            if (!part.endsWith("part-30.parquet")) {
                Files.delete(part);
            }
        }
        Files.writeString(out.resolve("_sweep.json"), "");
        assertThat(run(folder, SWEEP).ok().err()).contains("Resuming: 5 of 35");
        assertThat(Duck.all(out, "points")).isEqualTo(points);
        Files.writeString(out.resolve("_sweep.json"), "{");
        run(folder, "solver: toy\nparameters: {x: 3}\ndetails: []", "--overwrite")
                .ok();
        assertThat(Folders.find(out, ".parquet")).hasSize(1);
    }

    @Test
    void overwriteKeepsOnlyItsOwnUnfinishedWork() throws IOException {
        assertThat(run(folder, SWEEP, "--overwrite", "--chunk-size", 10).ok().err())
                .doesNotContain("Resuming");
        ResultsFolder results = ResultsFolder.at(out.toString());
        Manifest unfinished = results.manifest().reopened();
        results.replaceManifest(unfinished);
        Files.delete(out.resolve("points/part-10.parquet"));
        Map<Path, String> before = Folders.stamps(out);
        assertThat(run(folder, SWEEP, "--overwrite").ok().err()).contains("keeps its progress", "Resuming: 25 of 35");
        assertThat(Folders.stamps(out)).containsAllEntriesOf(before);
        Files.writeString(out.resolve("_sweep.json"), unfinished.toJson().replace(unfinished.code(), "other code"));
        assertThat(run(folder, SWEEP, "--overwrite").ok().err()).doesNotContain("Resuming");
        assertThat(Duck.all(out, "points")).isEqualTo(points);
    }

    @Test
    void aFolderThatOtherCodeFinishesNamesNoCode() throws IOException {
        ResultsFolder results = ResultsFolder.at(out.toString());
        Manifest unfinished = results.manifest().reopened();
        Files.writeString(out.resolve("_sweep.json"), unfinished.toJson().replace(unfinished.code(), "other code"));
        Files.delete(out.resolve("points/part-10.parquet"));
        run(folder, SWEEP).ok();
        assertThat(results.manifest().completion()).isNotNull();
        assertThat(results.manifest().code()).isNull();
    }

    @Test
    void partsHaveOnlyTheEncodingsThatSparkWrites() {
        assertThat(Duck.query("SELECT DISTINCT unnest(string_split(encodings, ', ')) FROM parquet_metadata('" + out
                                + "/*/*.parquet')")
                        .stream()
                        .map(row -> row.get(0)))
                .isNotEmpty()
                .isSubsetOf("PLAIN", "PLAIN_DICTIONARY", "RLE", "BIT_PACKED");
    }

    @Test
    void dividingByZeroIsAnErrorOnEverySpark() {
        assertThat(episweep("sql", out, "SELECT 1 / (x - 1) FROM points").refusal())
                .contains("Division by zero");
    }
}
