package org.episweep.jobs.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Optional;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.PointsTable;

/** Names a part: the file that holds one chunk's rows of one table. */
public record Part(String table, int chunk) implements Serializable {
    /**
     * Reads the whole file, and returns whether it is exactly what this sweep wrote. A part from release 1.0.0 has no
     * checksum, so its rows are decoded instead.
     *
     * @throws IOException if the file cannot be reached, which is not evidence of damage
     */
    public boolean isIntact(ResultsFolder folder, String fingerprint, Chunks chunks) throws IOException {
        try {
            return readAndCheck(folder, fingerprint, chunks);
        } catch (ChecksumException | BlockMissingException damagedBlock) {
            // Where a local disk would return bad bytes, HDFS throws, once it has found no good copy of a block.
            return false;
        }
    }

    private boolean readAndCheck(ResultsFolder folder, String fingerprint, Chunks chunks) throws IOException {
        FileSystem fileSystem = folder.fileSystem();
        Path path = folder.part(table, chunks, chunk);
        Optional<PartFooter.Located> found = PartFooter.locate(fileSystem, path)
                .filter(each ->
                        each.footer().identity().equals(PartFooter.identity(fingerprint, table, chunks, chunk)));
        if (found.isEmpty()) {
            return false;
        }
        String checksum = found.get().checksum();
        if (checksum != null) {
            return ChecksummedStream.isIntact(fileSystem, path, found.get(), checksum);
        }
        try (ParquetRecords records = new ParquetRecords(fileSystem, fileSystem.getFileStatus(path))) {
            long rows = 0;
            while (records.next() != null) {
                rows++;
            }
            return !table.equals(PointsTable.NAME)
                    || rows == found.get().footer().tally().rows();
        } catch (IOException | RuntimeException undecodable) {
            // Read the raw bytes, which throws if the storage is at fault. If they can be read, the part is damaged.
            try (InputStream in = fileSystem.open(path)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
            return false;
        }
    }

    /** Returns the part's path within the results folder, such as {@code points/part-20.parquet}. */
    public String name(Chunks chunks) {
        return table + "/" + chunks.fileName(chunk);
    }
}
