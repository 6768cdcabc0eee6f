package org.episweep.jobs.store;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;

/** A file with a unique name in {@code _tmp}. Closing it deletes it, unless it has been moved into place. */
final class TemporaryFile implements Closeable {
    private final ResultsFolder folder;
    private final Path path;
    private boolean moved;

    /** Chooses the file's name, which begins with its purpose. Nothing is written until {@link #create}. */
    TemporaryFile(ResultsFolder folder, String purpose) {
        this.folder = folder;
        path = folder.newTemporaryPath(purpose);
    }

    Path path() {
        return path;
    }

    FSDataOutputStream create() throws IOException {
        // Only a repeat of this very request, as after a lost reply, can have made a file of this name.
        return folder.fileSystem().create(path, true);
    }

    /** Renames this file to the target, and returns false if the target was there already. */
    boolean moveIfAbsent(Path target) throws IOException {
        folder.makeFolder(target.getParent());
        try {
            moved = folder.fileSystem().rename(path, target);
        } catch (FileAlreadyExistsException e) {
            return false;
        }
        if (!moved && !folder.fileSystem().exists(target)) {
            throw new RefusedChangeException("rename a file to", target);
        }
        return moved;
    }

    @Override
    public void close() throws IOException {
        if (!moved) {
            folder.delete(path);
        }
    }
}
