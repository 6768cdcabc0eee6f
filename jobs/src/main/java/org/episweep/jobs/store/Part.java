package org.episweep.jobs.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.schemas.PointsTable;

/** One chunk's file in one table. */
public record Part(String table, int chunk) implements Serializable {
    /** Reads all of it, and says whether it is just what this sweep wrote. A failure to reach it is thrown. */
    public boolean isIntact(ResultsFolder folder, String fingerprint, Chunks chunks) throws IOException {
        FileSystem fileSystem = folder.fileSystem();
        Path path = folder.part(table, chunks, chunk);
        Optional<PartFooter.Found> found = PartFooter.find(fileSystem, path)
                .filter(each ->
                        each.footer().identity().equals(PartFooter.identity(fingerprint, table, chunks, chunk)));
        if (found.isEmpty()) {
            return false;
        }
        String seal = found.get().seal();
        if (seal != null) {
            return SealedStream.isIntact(fileSystem, path, found.get(), seal);
        }
        try (ParquetRecords records = new ParquetRecords(fileSystem, fileSystem.getFileStatus(path))) {
            long rows = 0;
            while (records.next() != null) {
                rows++;
            }
            return !table.equals(PointsTable.NAME)
                    || rows == found.get().footer().tally().rows();
        } catch (IOException | RuntimeException undecodable) {
            // If its bytes can be had, the fault is in them.
            try (InputStream in = fileSystem.open(path)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
            return false;
        }
    }

    /** Its path within the folder. */
    public String name(Chunks chunks) {
        return table + "/" + chunks.fileName(chunk);
    }
}
