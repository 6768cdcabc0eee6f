package org.episweep.jobs.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;

/** A file or folder that a user named. Local files are read without Hadoop, which takes a while to start. */
public sealed interface Place permits Place.Local, HadoopPlace, Pipe {

    /** The path that stands for standard input. */
    String STANDARD_INPUT = "-";

    /**
     * The input at this path or URI. Under spark-submit, a path that is not on this machine is looked for among the
     * files of {@code --files}, and then on the default file system.
     */
    static Place ofInput(String path, Consumer<String> warnings) {
        if (isUri(path)) {
            return HadoopPlace.of(path);
        }
        Local local = Local.of(path);
        if (path.equals(STANDARD_INPUT) && !local.exists()) {
            return Pipe.standardInput();
        }
        return local.exists() || !Hadoop.underSparkSubmit()
                ? Pipe.readIfPipe(local)
                : ShippedFiles.find(path, warnings).orElseGet(() -> HadoopPlace.of(path));
    }

    /** The input at this path or URI, with any warning about it on standard error. */
    static Place ofInput(String path) {
        return ofInput(path, warning -> System.err.println("warning: " + warning));
    }

    /** The results folder at this path or URI. Under spark-submit, a bare path is on the default file system. */
    static Place ofResults(String path) {
        return isUri(path) || Hadoop.underSparkSubmit() ? HadoopPlace.of(path) : Local.of(path);
    }

    private static boolean isUri(String path) {
        return path.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+:/.*");
    }

    /** The place as the user wrote it, for messages. */
    String name();

    boolean exists();

    /** Whether this is a folder that has an entry of this name. */
    default boolean isFolderWith(String entry) {
        try {
            FileSystem fileSystem =
                    this instanceof HadoopPlace ? Hadoop.fileSystem(hadoopPath(), Hadoop.configuration()) : null;
            return fileSystem != null
                    && fileSystem.getFileStatus(hadoopPath()).isDirectory()
                    && fileSystem.exists(new org.apache.hadoop.fs.Path(hadoopPath(), entry));
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    InputStream open() throws IOException;

    org.apache.hadoop.fs.Path hadoopPath();

    /** The place at a path that is relative to this file's folder. */
    Place sibling(String path);

    /**
     * The file that this file names by a URI or a relative path, which may have Windows's backslashes. If there is
     * none, a file of that name from spark-submit's {@code --files} is taken.
     */
    default Place resolve(String path, Consumer<String> warnings) {
        if (isUri(path)) {
            return HadoopPlace.of(path);
        }
        Place beside = sibling(path.replace('\\', '/'));
        return beside.exists()
                ? Pipe.readIfPipe(beside)
                : ShippedFiles.find(path, warnings).orElse(beside);
    }

    /** An input error for a failure to read this file. */
    default InputException unreadable(Exception cause) {
        String reason = !exists()
                ? "no such file"
                : cause instanceof java.nio.file.AccessDeniedException
                        ? "permission to read it is denied"
                        : "the file cannot be read: " + Words.cut(String.valueOf(cause.getMessage()));
        return Location.of(name()).error(reason);
    }

    /** A path on this machine. */
    record Local(Path path) implements Place {
        static Local of(String path) {
            try {
                return new Local(Path.of(path));
            } catch (InvalidPathException e) {
                throw new InputException(Words.quote(path) + " is not a path that this system can open");
            }
        }

        @Override
        public String name() {
            return Words.oneLine(path.toString());
        }

        @Override
        public boolean exists() {
            return Files.exists(path);
        }

        @Override
        public boolean isFolderWith(String entry) {
            return Files.exists(path.resolve(entry));
        }

        @Override
        public InputStream open() throws IOException {
            return Files.newInputStream(path);
        }

        @Override
        public org.apache.hadoop.fs.Path hadoopPath() {
            return new org.apache.hadoop.fs.Path(
                    "file", null, path.toAbsolutePath().toString());
        }

        @Override
        public Place sibling(String other) {
            return new Local(path.resolveSibling(of(other).path));
        }
    }
}
