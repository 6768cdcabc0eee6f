package org.episweep.jobs.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;

/** The contents of a pipe, such as the shell's {@code <(...)}. A pipe can be read only once, and we read every file twice. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Pipe(String name, byte[] contents) implements Place {
    /** Reads a place into memory if it is neither a regular file nor a folder, and otherwise returns it. */
    static Place readIfPipe(Place place) {
        if (!(place instanceof Local local)
                || !local.exists()
                || Files.isRegularFile(local.path())
                || Files.isDirectory(local.path())) {
            return place;
        }
        try (InputStream in = local.open()) {
            // One byte past the limit is enough for the reader to refuse it.
            return new Pipe(local.name(), in.readNBytes(Limits.ROWS_FILE_BYTES + 1));
        } catch (IOException e) {
            throw local.unreadable(e);
        }
    }

    static Pipe standardInput() {
        try {
            return new Pipe("standard input", System.in.readNBytes(Limits.ROWS_FILE_BYTES + 1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean exists() {
        return true;
    }

    @Override
    public InputStream open() {
        return new ByteArrayInputStream(contents);
    }

    @Override
    public org.apache.hadoop.fs.Path hadoopPath() {
        throw Location.of(name).error("Parquet cannot be read from a pipe; save it as a file");
    }

    /** A pipe has no folder of its own, so the paths in it are relative to the working folder. */
    @Override
    public Place sibling(String path) {
        return Local.of(path);
    }
}
