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
 * The output stream of a part, which puts a CRC-32C checksum of the whole file in the footer and syncs the file on
 * closing. Parquet's own checksums cover only the pages' data, and not the headers and statistics by which a reader
 * finds or skips pages.
 */
final class ChecksummedStream extends PositionOutputStream {
    /** Stands in the footer in place of the checksum while that is computed. It has the same length as a checksum. */
    static final String PLACEHOLDER = "crc32c:--------";

    private final FSDataOutputStream file;
    private final CRC32C checksum = new CRC32C();
    /** The footer's bytes, held back until closing. Null before {@link #beginFooter}. */
    private @Nullable ByteArrayOutputStream heldFooter;

    ChecksummedStream(FSDataOutputStream file) {
        this.file = file;
    }

    /** Recomputes a part's checksum, and returns whether it equals the one in its footer. */
    static boolean isIntact(FileSystem fileSystem, Path part, PartFooter.Located found, String expected)
            throws IOException {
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
            checksum.update(replaced(in.readAllBytes(), expected, PLACEHOLDER));
        }
        return checksumText(checksum).equals(expected);
    }

    /** Holds back all further bytes, which are the footer, so that {@link #close} can put the checksum in them. */
    void beginFooter() {
        heldFooter = new ByteArrayOutputStream();
    }

    @Override
    public long getPos() throws IOException {
        return file.getPos() + (heldFooter == null ? 0 : heldFooter.size());
    }

    @Override
    public void write(int value) throws IOException {
        checksum.update(value);
        (heldFooter == null ? file : heldFooter).write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        checksum.update(bytes, offset, length);
        (heldFooter == null ? file : heldFooter).write(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
        if (heldFooter != null) {
            byte[] footer = replaced(heldFooter.toByteArray(), PLACEHOLDER, checksumText(checksum));
            heldFooter = null;
            file.write(footer);
            Hadoop.sync(file);
        }
        file.close();
    }

    private static String checksumText(CRC32C checksum) {
        return "crc32c:" + HexFormat.of().toHexDigits((int) checksum.getValue());
    }

    /** Replaces text within binary data. ISO 8859-1 maps each byte to one character, so other bytes are unchanged. */
    private static byte[] replaced(byte[] bytes, String old, String replacement) {
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .replace(old, replacement)
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}
