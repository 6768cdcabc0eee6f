package org.episweep.jobs.store;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.Util;
import org.episweep.schemas.Json;
import org.episweep.schemas.Tally;

/**
 * What a part says of itself in its Parquet footer. The footer is written last, so a part that has one is whole.
 *
 * @param identity the sweep's fingerprint, the table and the range of ids
 * @param tally the counts of the chunk's points
 */
record PartFooter(String identity, Tally tally) {
    private static final String IDENTITY = "episweep.part";
    private static final String COUNTS = "episweep.counts";
    private static final int MAGIC = 0x31524150; // "PAR1", read as a little-endian integer

    static String identity(String fingerprint, String table, Chunks chunks, int chunk) {
        return fingerprint + " " + table + " " + chunks.first(chunk) + " " + chunks.end(chunk);
    }

    Map<String, String> metadata() {
        return Map.of(IDENTITY, identity, COUNTS, Json.line(tally.toJson()));
    }

    /** The footer, or nothing if the file is missing, cut short or not a part. Other failures to read are thrown. */
    static Optional<PartFooter> read(FileSystem fileSystem, Path path) throws IOException {
        byte[] footer;
        try {
            long length = fileSystem.getFileStatus(path).getLen();
            if (length < 12) {
                return Optional.empty();
            }
            try (FSDataInputStream in = fileSystem.open(path)) {
                ByteBuffer tail = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
                in.readFully(length - 8, tail.array());
                if (tail.getInt(4) != MAGIC || tail.getInt(0) < 0 || tail.getInt(0) > length - 12) {
                    return Optional.empty();
                }
                footer = new byte[tail.getInt(0)];
                in.readFully(length - 8 - footer.length, footer);
            }
        } catch (FileNotFoundException | EOFException e) {
            if (e instanceof FileNotFoundException
                    && String.valueOf(e.getMessage()).contains("Permission denied")) {
                throw e;
            }
            return Optional.empty();
        }
        return parse(footer);
    }

    private static Optional<PartFooter> parse(byte[] footer) {
        try {
            List<KeyValue> entries =
                    Util.readFileMetaData(new ByteArrayInputStream(footer)).getKey_value_metadata();
            Map<String, String> metadata = new HashMap<>();
            if (entries != null) {
                entries.forEach(entry -> metadata.put(entry.getKey(), entry.getValue()));
            }
            String identity = metadata.get(IDENTITY);
            String counts = metadata.get(COUNTS);
            return identity == null || counts == null
                    ? Optional.empty()
                    : Optional.of(new PartFooter(identity, Tally.fromJson(Json.parse(counts, COUNTS))));
        } catch (IOException | RuntimeException damaged) {
            return Optional.empty();
        }
    }
}
