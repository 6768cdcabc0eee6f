package org.episweep.jobs.sweep.draws;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.sweep.file.StoredSweep;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Column;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.jspecify.annotations.Nullable;

/** The finished results of a {@code posterior} or an {@code optimize}, read without Spark. */
record StoredFit(Place place, StoredSweep sweep) {
    static boolean isAt(Place place) {
        return place.isFolderWith(Manifest.FILE_NAME);
    }

    /**
     * Reads the manifest, and refuses results that are not those of a finished fit.
     *
     * @param at where the sweep names the folder
     */
    static StoredFit open(Place place, Location at) {
        Manifest manifest;
        try (InputStream in = fileSystem(place).open(new Path(place.hadoopPath(), Manifest.FILE_NAME))) {
            manifest = Manifest.parse(
                    new String(in.readAllBytes(), StandardCharsets.UTF_8), place.name() + "/" + Manifest.FILE_NAME);
        } catch (IOException e) {
            throw place.unreadable(e);
        }
        StoredFit fit = new StoredFit(place, new StoredSweep(manifest));
        if (fit.sweep.unknowns().isEmpty()) {
            throw at.error(
                    place.name()
                            + " holds neither a posterior nor a fit by optimize; to take its rows as draws, name its points folder");
        }
        if (manifest.completion() == null) {
            throw at.error("the fit in " + place.name() + " is unfinished; run its sweep again to finish it");
        }
        return fit;
    }

    boolean isPosterior() {
        return sweep.document().find("posterior").isPresent();
    }

    /** The stored columns of a table, of which a table that was not written has none. */
    List<String> columnsOf(String table) {
        return sweep.manifest().tables().stream()
                .filter(each -> each.name().equals(table))
                .flatMap(each -> each.columns().stream())
                .map(Column::name)
                .toList();
    }

    /** Gives the action each row of a table, in the order of the points and with the cells of {@link #columnsOf}. */
    void forEachRow(String table, Consumer<List<@Nullable Object>> action) {
        Chunks chunks = Chunks.of(sweep.manifest());
        for (int chunk = 0; chunk < chunks.count(); chunk++) {
            Path part = new Path(new Path(place.hadoopPath(), table), chunks.fileName(chunk));
            try (ParquetRecords records =
                    new ParquetRecords(fileSystem(place), fileSystem(place).getFileStatus(part))) {
                if (!records.columns().equals(columnsOf(table))) {
                    throw new IOException("it has other columns than the manifest lists");
                }
                for (List<@Nullable Object> row = records.next(); row != null; row = records.next()) {
                    action.accept(row);
                }
            } catch (InputException e) {
                throw e;
            } catch (IOException | RuntimeException e) {
                throw Location.of(place.name() + "/" + table + "/" + part.getName())
                        .error("this part of the fit is missing or damaged; run the fit's sweep again with --verify");
            }
        }
    }

    private static FileSystem fileSystem(Place place) throws IOException {
        return Hadoop.fileSystem(place.hadoopPath(), Hadoop.configuration());
    }
}
