package org.episweep.jobs.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local file system, without checksum files, and with a rename that behaves as it does on HDFS. Where Hadoop's own
 * would only answer false, or take a forbidden file for a missing one, this throws an exception that gives the reason.
 */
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

    @Override
    public boolean mkdirs(Path folder) throws IOException {
        java.nio.file.Path local = pathToFile(folder).toPath();
        // Java 17 refuses to create a folder where there is a symbolic link to one.
        if (!Files.isDirectory(local)) {
            Files.createDirectories(local);
        }
        return true;
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        java.nio.file.Path local = pathToFile(path).toPath();
        // A read-only disk refuses even to delete a file that it does not have.
        return recursive ? super.delete(path, true) : exists(path) && Files.deleteIfExists(local);
    }

    @Override
    public boolean exists(Path path) throws IOException {
        try {
            Files.readAttributes(pathToFile(path).toPath(), BasicFileAttributes.class);
            return true;
        } catch (NoSuchFileException missing) {
            return false;
        } catch (FileSystemException e) {
            // Java has no exception of its own for a path that leads through a file, where nothing can exist.
            if (e instanceof AccessDeniedException
                    || pathToFile(path.getParent()).isDirectory()) {
                throw e;
            }
            return false;
        }
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        try {
            return super.getFileStatus(path);
        } catch (FileNotFoundException unseen) {
            if (exists(path)) {
                return super.getFileStatus(path);
            }
            throw unseen;
        }
    }
}
