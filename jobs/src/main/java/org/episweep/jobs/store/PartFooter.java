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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.Util;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Json;
import org.episweep.schemas.Tally;
import org.jspecify.annotations.Nullable;

/**
 * The metadata that episweep keeps in a part's Parquet footer. The footer is written last, so a part that has one was
 * written to its end.
 *
 * @param identity the sweep's fingerprint, the table and the range of ids
 * @param tally the counts of the chunk's points
 */
record PartFooter(String identity, Tally tally) {
    private static final String IDENTITY_KEY = "episweep.part";
    private static final String COUNTS_KEY = "episweep.counts";
    private static final String CHECKSUM_KEY = "episweep.checksum";

    /** How much of a file's end to read at first. Most footers fit, so that one request fetches them. */
    private static final int TAIL_BYTES = 16_384;

    /** The bytes "PAR1", with which a Parquet file begins and ends, read as a little-endian integer. */
    private static final int MAGIC = 0x31524150;

    /** A Parquet file ends with its footer's length and then {@link #MAGIC}. */
    private static final int TRAILER_BYTES = 2 * Integer.BYTES;

    /** The length of the opening {@link #MAGIC} and the trailer, which every Parquet file has. */
    private static final int MIN_FILE_BYTES = Integer.BYTES + TRAILER_BYTES;

    /**
     * A footer that was read from a file, with what is needed to verify that file.
     *
     * @param start the offset at which the footer begins
     * @param checksum the checksum of the file, which parts from release 1.0.0 lack
     */
    record Located(PartFooter footer, long start, @Nullable String checksum) {}

    /** Returns the text that ties a part to one sweep, one table and one range of ids. */
    static String identity(String fingerprint, String table, Chunks chunks, int chunk) {
        return fingerprint + " " + table + " " + chunks.firstId(chunk) + " " + chunks.endId(chunk);
    }

    /** Returns whether the part was written for this table, and under this file name. */
    boolean belongsAt(String table, String fileName) {
        Matcher firstId = Pattern.compile("\\S+ " + Pattern.quote(table) + " ([0-9]+) [0-9]+")
                .matcher(identity);
        return firstId.matches() && fileName.equals("part-" + firstId.group(1) + ".parquet");
    }

    /** Returns the footer's keys and values, with a placeholder for the checksum. */
    Map<String, String> metadata() {
        return Map.of(
                IDENTITY_KEY,
                identity,
                COUNTS_KEY,
                Json.line(tally.toJson()),
                CHECKSUM_KEY,
                ChecksummedStream.PLACEHOLDER);
    }

    /**
     * Reads a part's footer. The result is empty if the file is missing, cut short, damaged or not a part. Any other failure to
     * read is thrown.
     */
    static Optional<PartFooter> read(FileSystem fileSystem, Path path) throws IOException {
        return locate(fileSystem, path).map(Located::footer);
    }

    /**
     * Reads a footer as {@link #read} does, with its offset and checksum. The end of the file is parsed here, not by
     * Parquet's reader, so that a damaged file can be told from one that cannot be reached.
     */
    static Optional<Located> locate(FileSystem fileSystem, Path path) throws IOException {
        byte[] footer;
        long start;
        try {
            long length = fileSystem.getFileStatus(path).getLen();
            if (length < MIN_FILE_BYTES) {
                return Optional.empty();
            }
            try (FSDataInputStream in = fileSystem.open(path)) {
                ByteBuffer tail =
                        ByteBuffer.allocate((int) Math.min(length, TAIL_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
                in.readFully(length - tail.capacity(), tail.array());
                int end = tail.capacity() - TRAILER_BYTES;
                int size = tail.getInt(end);
                if (tail.getInt(end + Integer.BYTES) != MAGIC || size < 0 || size > length - MIN_FILE_BYTES) {
                    return Optional.empty();
                }
                footer = new byte[size];
                start = length - TRAILER_BYTES - size;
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
        } catch (ChecksumException | BlockMissingException damagedBlock) {
            return Optional.empty();
        }
        return parse(footer, start);
    }

    /** Decodes a footer's bytes. The result is empty if they are damaged or lack episweep's keys. */
    private static Optional<Located> parse(byte[] footer, long start) {
        try {
            List<KeyValue> entries =
                    Util.readFileMetaData(new ByteArrayInputStream(footer)).getKey_value_metadata();
            Map<String, String> metadata = new HashMap<>();
            if (entries != null) {
                entries.forEach(entry -> metadata.put(entry.getKey(), entry.getValue()));
            }
            String identity = metadata.get(IDENTITY_KEY);
            String counts = metadata.get(COUNTS_KEY);
            return identity == null || counts == null
                    ? Optional.empty()
                    : Optional.of(new Located(
                            new PartFooter(identity, Tally.fromJson(Json.parse(counts, COUNTS_KEY))),
                            start,
                            metadata.get(CHECKSUM_KEY)));
        } catch (IOException | RuntimeException damaged) {
            return Optional.empty();
        }
    }
}
