package org.episweep.jobs.store;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.io.PositionOutputStream;
import org.episweep.jobs.files.Hadoop;
import org.jspecify.annotations.Nullable;

/**
 * Writes a part whose footer holds a checksum of the whole file, and syncs it on closing. Parquet's own checksums cover
 * only the pages' data, and not the headers and statistics by which a reader finds or skips them.
 */
final class SealedStream extends PositionOutputStream {
    /** What stands in the footer while the checksum is computed. */
    static final String BLANK = "crc32c:--------";

    private final FSDataOutputStream file;
    private final CRC32C checksum = new CRC32C();
    private @Nullable ByteArrayOutputStream tail;

    SealedStream(FSDataOutputStream file) {
        this.file = file;
    }

    /** Whether a part is as it was written, given the seal in its footer. */
    static boolean isIntact(FileSystem fileSystem, Path part, PartFooter.Found found, String seal) throws IOException {
        CRC32C checksum = new CRC32C();
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = fileSystem.open(part)) {
            for (long left = found.start(); left > 0; ) {
                int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
                if (count < 0) {
                    return false;
                }
                checksum.update(buffer, 0, count);
                left -= count;
            }
            checksum.update(replaced(in.readAllBytes(), seal, BLANK));
        }
        return seal(checksum).equals(seal);
    }

    /** Holds back what follows, which is the footer, until its checksum can be put in. */
    void beginFooter() {
        tail = new ByteArrayOutputStream();
    }

    @Override
    public long getPos() throws IOException {
        return file.getPos() + (tail == null ? 0 : tail.size());
    }

    @Override
    public void write(int value) throws IOException {
        checksum.update(value);
        (tail == null ? file : tail).write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        checksum.update(bytes, offset, length);
        (tail == null ? file : tail).write(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
        if (tail != null) {
            byte[] footer = replaced(tail.toByteArray(), BLANK, seal(checksum));
            tail = null;
            file.write(footer);
            Hadoop.sync(file);
        }
        file.close();
    }

    private static String seal(CRC32C checksum) {
        return "crc32c:" + HexFormat.of().toHexDigits((int) checksum.getValue());
    }

    private static byte[] replaced(byte[] bytes, String old, String now) {
        return new String(bytes, StandardCharsets.ISO_8859_1).replace(old, now).getBytes(StandardCharsets.ISO_8859_1);
    }
}
