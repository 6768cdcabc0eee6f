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
import org.jspecify.annotations.Nullable;

/**
 * What a part says of itself in its Parquet footer. The footer is written last, so a part that has one is whole.
 *
 * @param identity the sweep's fingerprint, the table and the range of ids
 * @param tally the counts of the chunk's points
 */
record PartFooter(String identity, Tally tally) {
    private static final String IDENTITY = "episweep.part";
    private static final String COUNTS = "episweep.counts";
    private static final String SEAL = "episweep.checksum";

    /** Most footers fit, so that one request fetches them. */
    private static final int TAIL_BYTES = 16_384;

    private static final int MAGIC = 0x31524150; // "PAR1", read as a little-endian integer

    /**
     * A footer as it was read.
     *
     * @param start where it begins in the file
     * @param seal the checksum of the file, which the parts of 1.0.0 lack
     */
    record Found(PartFooter footer, long start, @Nullable String seal) {}

    static String identity(String fingerprint, String table, Chunks chunks, int chunk) {
        return fingerprint + " " + table + " " + chunks.first(chunk) + " " + chunks.end(chunk);
    }

    Map<String, String> metadata() {
        return Map.of(IDENTITY, identity, COUNTS, Json.line(tally.toJson()), SEAL, SealedStream.BLANK);
    }

    /** The footer, or nothing if the file is missing, cut short or not a part. Other failures to read are thrown. */
    static Optional<PartFooter> read(FileSystem fileSystem, Path path) throws IOException {
        return find(fileSystem, path).map(Found::footer);
    }

    static Optional<Found> find(FileSystem fileSystem, Path path) throws IOException {
        byte[] footer;
        long start;
        try {
            long length = fileSystem.getFileStatus(path).getLen();
            if (length < 12) {
                return Optional.empty();
            }
            try (FSDataInputStream in = fileSystem.open(path)) {
                ByteBuffer tail =
                        ByteBuffer.allocate((int) Math.min(length, TAIL_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
                in.readFully(length - tail.capacity(), tail.array());
                int end = tail.capacity() - 8;
                int size = tail.getInt(end);
                if (tail.getInt(end + 4) != MAGIC || size < 0 || size > length - 12) {
                    return Optional.empty();
                }
                footer = new byte[size];
                start = length - 8 - size;
                if (size <= end) {
                    tail.get(end - size, footer);
                } else {
                    in.readFully(start, footer);
                }
            }
        } catch (FileNotFoundException | EOFException e) {
            if (e instanceof FileNotFoundException
                    && String.valueOf(e.getMessage()).contains("Permission denied")) {
                throw e;
            }
            return Optional.empty();
        }
        return parse(footer, start);
    }

    private static Optional<Found> parse(byte[] footer, long start) {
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
                    : Optional.of(new Found(
                            new PartFooter(identity, Tally.fromJson(Json.parse(counts, COUNTS))),
                            start,
                            metadata.get(SEAL)));
        } catch (IOException | RuntimeException damaged) {
            return Optional.empty();
        }
    }
}
