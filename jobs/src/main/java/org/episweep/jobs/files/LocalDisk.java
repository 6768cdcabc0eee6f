package org.episweep.jobs.files;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local file system, without checksum files, and with a rename that behaves as it does on HDFS. */
final class LocalDisk extends RawLocalFileSystem {

    LocalDisk(Configuration configuration) throws IOException {
        initialize(URI.create("file:///"), configuration);
    }

    /** Leaves permissions to the umask. Hadoop would start a chmod process for every file. */
    @Override
    public void setPermission(Path path, FsPermission permission) {}

    /**
     * Renames a file, or returns false if the target exists. Where the disk has hard links, the test and the rename are
     * atomic.
     */
    @Override
    public boolean rename(Path source, Path target) throws IOException {
        java.nio.file.Path from = pathToFile(source).toPath();
        java.nio.file.Path to = pathToFile(target).toPath();
        try {
            try {
                Files.createLink(to, from);
            } catch (UnsupportedOperationException | FileSystemException noLink) {
                Files.move(from, to);
            }
        } catch (FileAlreadyExistsException e) {
            return false;
        }
        Files.deleteIfExists(from);
        return true;
    }
}
