package org.episweep.jobs.run;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * A private folder in Java's temporary folder, for all that this process and its Spark write there: native libraries,
 * spilled rows and the tables of {@code CREATE TABLE}.
 *
 * <p>The process holds a lock on a file in the folder, and deletes the folder when it exits. If the process is killed,
 * the system frees the lock, by which a later process knows that it may delete the folder.
 */
public final class TemporaryFolder {
    private static final String PROPERTY = "java.io.tmpdir";
    private static final String PREFIX = "episweep-process-";
    private static final String LOCK = "lock";

    /** Where Snappy unpacks its native library, if not in Java's temporary folder. */
    private static final String SNAPPY_FOLDER = "org.xerial.snappy.tempdir";

    /** The room that the native libraries need. */
    private static final int BYTES_NEEDED = 1 << 20;

    /** A folder gets its lock file within moments, so one that has none at this age is abandoned. */
    private static final Duration LONGEST_WITHOUT_LOCK = Duration.ofHours(1);

    /** The temporary folder that the user gave to Java. */
    private static final String PARENT = System.getProperty(PROPERTY);

    private static @Nullable TemporaryFolder current;

    private final Path path;

    /** The open lock file. The lock lasts until the channel is closed or collected, so the channel is kept here. */
    private final FileChannel lock;

    /** Says that the temporary folder cannot be used, why, and how to choose another. */
    public static final class UnusableException extends RuntimeException {
        private static final long serialVersionUID = 1;

        private UnusableException(String problem, @Nullable Throwable cause) {
            super(describe(problem), cause);
        }
    }

    /** Makes a folder in the parent, and deletes those that this user's dead processes have left there. */
    TemporaryFolder(Path parent) throws IOException {
        // Files.createTempDirectory would start a secure random generator, which delays even the quickest commands.
        path = parent.toAbsolutePath()
                .resolve(PREFIX + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectory(
                    path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectory(path);
        }
        deleteAbandonedFolders();
        // The file is locked before it gets its name, so that no other process finds it free.
        Path unnamed = path.resolve(LOCK + ".new");
        lock = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            lock.lock();
        } catch (IOException unsupported) {
            // On a file system without locks, other processes cannot take the lock either, and so leave the folder
            // alone.
        }
        Files.move(unnamed, path.resolve(LOCK));
    }

    /** Sends this JVM's temporary files to its private folder, if one can be made. Only a main method may call this. */
    public static void redirect() {
        try {
            System.setProperty(PROPERTY, current().path.toString());
        } catch (IOException unusable) {
            // Many commands write no temporary file. Those that do call require(), which reports the reason.
        }
    }

    /** Returns this process's folder, after checking that it has room and that native libraries can be run from it. */
    static Path require() {
        try {
            Path folder = current().path;
            Path probe = Files.createTempFile(folder, "probe", "");
            try {
                Files.write(probe, new byte[BYTES_NEEDED]);
                if (System.getProperty(SNAPPY_FOLDER) == null
                        && probe.toFile().setExecutable(true)
                        && !Files.isExecutable(probe)) {
                    throw new UnusableException(
                            "is mounted noexec, so Spark cannot load its native libraries from it", null);
                }
            } finally {
                Files.delete(probe);
            }
            return folder;
        } catch (AccessDeniedException e) {
            throw new UnusableException("is read-only for this user", e);
        } catch (IOException e) {
            throw new UnusableException(
                    "is full or cannot be written ("
                            + (e instanceof FileSystemException named ? named.getReason() : e.getMessage()) + ")",
                    e);
        }
    }

    /** Returns a message with the remedy for a problem of the temporary folder, such as "is full". */
    public static String describe(String problem) {
        return "the temporary folder " + Words.oneLine(PARENT) + " " + problem
                + ". Choose another with EPISWEEP_JAVA_OPTIONS=-D" + PROPERTY + "=FOLDER.";
    }

    private static synchronized TemporaryFolder current() throws IOException {
        if (current == null) {
            TemporaryFolder folder = new TemporaryFolder(
                    Files.isDirectory(Path.of(PARENT)) ? Path.of(PARENT) : Files.createDirectories(Path.of(PARENT)));
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() -> deleteWhatIsPossible(folder.path), "episweep-clean-up"));
            current = folder;
        }
        return current;
    }

    Path path() {
        return path;
    }

    /** Frees the lock and leaves the files, as the death of the process would. */
    void abandon() throws IOException {
        lock.close();
    }

    private void deleteAbandonedFolders() {
        try (DirectoryStream<Path> folders =
                Files.newDirectoryStream(Objects.requireNonNull(path.getParent()), PREFIX + "*")) {
            for (Path other : folders) {
                if (!other.equals(path) && isAbandoned(other)) {
                    deleteWhatIsPossible(other);
                }
            }
        } catch (IOException | DirectoryIteratorException unlisted) {
            // Some systems let users write in the temporary folder, but not list it.
        }
    }

    /** Whether this is a real folder of this user's whose process has ended. In any doubt, the answer is no. */
    private boolean isAbandoned(Path other) {
        try {
            if (!Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                    || !Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(path))) {
                return false;
            }
            if (!Files.exists(other.resolve(LOCK))) {
                return Files.getLastModifiedTime(other)
                        .toInstant()
                        .isBefore(Instant.now().minus(LONGEST_WITHOUT_LOCK));
            }
            try (FileChannel file = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
                return file.tryLock() != null;
            }
        } catch (IOException | OverlappingFileLockException inDoubt) {
            return false;
        }
    }

    /** Deletes a folder and all in it, without following links. Spark or another process may be deleting it too. */
    private static void deleteWhatIsPossible(Path folder) {
        try {
            Files.walkFileTree(folder, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                    Files.deleteIfExists(file);
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path file, IOException gone) {
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult postVisitDirectory(Path emptied, @Nullable IOException gone) throws IOException {
                    Files.deleteIfExists(emptied);
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException left) {
            // A later process deletes what is left.
        }
    }
}
