package org.episweep.jobs.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Json;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;

/**
 * The paths in a results folder, and the reading and writing of its manifest. A user may keep other files in the
 * folder, so this class deletes only files with the names that episweep gives.
 */
public final class ResultsFolder {
    private static final String TEMPORARY = "_tmp";
    private static final String TEMPORARY_ENDING = ".episweep-tmp";

    /** The name with which a temporary manifest begins. */
    private static final String TEMPORARY_MANIFEST = "_sweep";

    /** A temporary manifest lasts for moments, so one of this age was left by a run that was killed. */
    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

    /** Files that desktop systems leave in any folder that is opened, and that do not make it count as occupied. */
    private static final Set<String> DESKTOP_FILES = Set.of(".DS_Store", "Thumbs.db", "desktop.ini");

    private final String name;
    private final Path root;
    private final FileSystem fileSystem;

    public ResultsFolder(String name, Path root, Configuration configuration) throws IOException {
        this.name = name;
        this.root = root;
        fileSystem = Hadoop.fileSystem(root, configuration);
    }

    /** Returns the results folder at a path or URI that a user gave. The folder need not exist. */
    public static ResultsFolder at(String path) throws IOException {
        Place place = Place.ofResults(path);
        return new ResultsFolder(place.name(), place.hadoopPath(), Hadoop.configuration());
    }

    /** Returns the name by which messages call the folder. */
    public String name() {
        return name;
    }

    public Path root() {
        return root;
    }

    public FileSystem fileSystem() {
        return fileSystem;
    }

    public Path table(String table) {
        return new Path(root, table);
    }

    public Path part(String table, Chunks chunks, int chunk) {
        return new Path(table(table), chunks.fileName(chunk));
    }

    /** Returns a unique path in {@code _tmp} for a file that is about to be written. */
    Path newTemporaryPath(String purpose) {
        return new Path(new Path(root, TEMPORARY), purpose + "-" + UUID.randomUUID() + TEMPORARY_ENDING);
    }

    boolean hasManifest() throws IOException {
        return fileSystem.exists(manifestPath());
    }

    /**
     * What a folder's manifest file was found to hold.
     *
     * @param manifest empty if the file is missing or truncated
     * @param truncated whether the file was left half written, as it can be on a store that overwrites in place
     */
    public record ManifestFile(Optional<Manifest> manifest, boolean truncated) {}

    /** Reads the manifest file, which may be missing or truncated. A manifest that is damaged otherwise is refused. */
    public ManifestFile readManifestFile() throws IOException {
        if (!hasManifest()) {
            return new ManifestFile(Optional.empty(), false);
        }
        Optional<String> text = manifestText();
        if (text.isEmpty()) {
            return new ManifestFile(Optional.empty(), true);
        }
        Manifest manifest = Manifest.parse(text.get(), name + "/" + Manifest.FILE_NAME);
        if (manifest.chunkSize() < Chunks.smallestSize(manifest.layout().points())) {
            throw Location.of(name).error("the manifest's chunk_size is not one that episweep writes");
        }
        return new ManifestFile(Optional.of(manifest), false);
    }

    /** Reads the manifest's text. The result is empty if the file is empty, cut short or in a damaged block. */
    private Optional<String> manifestText() throws IOException {
        try (InputStream in = fileSystem.open(manifestPath())) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            // A whole manifest ends in a line with a lone brace, and a store may pad a truncated file with zeros.
            String kept = text.replace("\0", "").strip();
            boolean cut = kept.isEmpty() || (kept.startsWith("{") && !kept.endsWith("\n}") && !isJson(kept));
            return cut ? Optional.empty() : Optional.of(text);
        } catch (ChecksumException damagedBlock) {
            return Optional.empty();
        }
    }

    private static boolean isJson(String text) {
        try {
            Json.parse(text, Manifest.FILE_NAME);
            return true;
        } catch (InputException cut) {
            return false;
        }
    }

    /** Reads the manifest, and refuses a folder that has none or whose manifest is truncated. */
    public Manifest manifest() throws IOException {
        ManifestFile file = readManifestFile();
        if (file.truncated()) {
            throw Location.of(name + "/" + Manifest.FILE_NAME)
                    .error(
                            "this file is empty or cut short; run the sweep again, which restores it and keeps the finished parts");
        }
        Optional<Manifest> manifest = file.manifest();
        if (manifest.isEmpty()) {
            throw Location.of(name)
                    .error(
                            fileSystem.exists(root)
                                    ? "this is not a results folder, as it has no " + Manifest.FILE_NAME
                                            + "; name the folder that was given to --out"
                                    : "no such folder");
        }
        return manifest.get();
    }

    /** Throws {@link OverwrittenException} unless the folder's manifest is still of this sweep in these chunks. */
    public void requireManifestOf(String fingerprint, Chunks chunks) throws IOException {
        Manifest current = readManifestFile()
                .manifest()
                .orElseThrow(() -> new IOException(
                        name + "/" + Manifest.FILE_NAME + " has been deleted or cut short during the run"));
        if (!current.fingerprint().value().equals(fingerprint) || current.chunkSize() != chunks.size()) {
            throw new OverwrittenException(this);
        }
    }

    /**
     * Refuses a folder that has no manifest but holds someone else's files. Temporary files that a run left before it
     * wrote its manifest are allowed.
     */
    public void requireEmpty() throws IOException {
        if (fileSystem.exists(root) && !fileSystem.getFileStatus(root).isDirectory()) {
            throw Location.of(name).error("this is a file; --out needs a folder");
        }
        for (FileStatus entry : list(root)) {
            String entryName = entry.getPath().getName();
            boolean ours = entryName.equals(TEMPORARY)
                    && entry.isDirectory()
                    && list(entry.getPath()).stream().allMatch(ResultsFolder::isTemporary);
            if (!ours && !DESKTOP_FILES.contains(entryName)) {
                throw Location.of(name)
                        .error("the folder is not empty (it has " + Words.quote(entryName)
                                + ") and is not episweep's; choose a new or empty folder");
            }
        }
    }

    /** Writes the manifest unless there is one already, and returns whether it did. No reader sees it half written. */
    public boolean createManifest(Manifest manifest) throws IOException {
        try (TemporaryFile written = new TemporaryFile(this, TEMPORARY_MANIFEST)) {
            write(manifest, written.create());
            return written.moveIfAbsent(manifestPath());
        }
    }

    /** Replaces the manifest atomically, so that a reader sees either the old one or the new. */
    public void replaceManifest(Manifest manifest) throws IOException {
        deleteChecksumFile(manifestPath());
        if (!(fileSystem instanceof RawLocalFileSystem)
                && !Set.of("hdfs", "viewfs", "webhdfs", "swebhdfs")
                        .contains(root.toUri().getScheme())) {
            // An object store has no atomic rename, but it shows a new object only once that object is whole.
            write(manifest, fileSystem.create(manifestPath(), true));
            return;
        }
        try (TemporaryFile written = new TemporaryFile(this, TEMPORARY_MANIFEST)) {
            write(manifest, written.create());
            if (fileSystem instanceof RawLocalFileSystem disk) {
                manifest.tables()
                        .forEach(table -> syncDirectory(
                                disk.pathToFile(table(table.name())).toPath()));
                Files.move(
                        disk.pathToFile(written.path()).toPath(),
                        disk.pathToFile(manifestPath()).toPath(),
                        StandardCopyOption.ATOMIC_MOVE);
            } else {
                FileContext.getFileContext(root.toUri(), fileSystem.getConf())
                        .rename(written.path(), manifestPath(), Options.Rename.OVERWRITE);
            }
        }
    }

    /** Makes a folder and its parents, or throws. */
    void makeFolder(Path folder) throws IOException {
        if (!fileSystem.mkdirs(folder)) {
            throw new RefusedChangeException("make the folder", folder);
        }
    }

    /** Deletes a file or an empty folder if it is there, and throws if it stays. */
    void delete(Path path) throws IOException {
        // Hadoop answers false both when there was nothing to delete and when deleting failed.
        if (!fileSystem.delete(path, false) && fileSystem.exists(path)) {
            throw new RefusedChangeException("delete", path);
        }
    }

    /** Deletes a part, and the checksum file that Hadoop may have put beside it. */
    public void deleteWithChecksumFile(Path part) throws IOException {
        deleteChecksumFile(part);
        delete(part);
    }

    /**
     * Deletes the hidden {@code .crc} file that Hadoop writes beside a file that it copies to a local disk. If that
     * outlived the file, Spark would refuse to read the next file of the same name.
     */
    void deleteChecksumFile(Path file) throws IOException {
        if (fileSystem instanceof RawLocalFileSystem) {
            delete(new Path(file.getParent(), "." + file.getName() + ".crc"));
        }
    }

    /** Deletes Hadoop's checksum files for the manifest and for these parts, which have checksums of their own. */
    public void deleteChecksumFiles(List<Part> parts, Chunks chunks) throws IOException {
        deleteChecksumFile(manifestPath());
        for (Part part : parts) {
            deleteChecksumFile(part(part.table(), chunks, part.chunk()));
        }
    }

    /** Deletes the parts of this manifest's tables, and those tables' folders if nothing else is in them. */
    public void deleteParts(Manifest manifest) throws IOException {
        Chunks chunks = Chunks.of(manifest);
        for (Table table : manifest.tables()) {
            for (FileStatus file : list(table(table.name()))) {
                if (file.isFile() && chunks.chunkOf(file.getPath().getName()) >= 0) {
                    deleteWithChecksumFile(file.getPath());
                }
            }
            deleteIfEmpty(table(table.name()));
        }
    }

    /** The files in {@code _tmp} that have the names that episweep gives. */
    List<FileStatus> temporaryFiles() throws IOException {
        return list(new Path(root, TEMPORARY)).stream()
                .filter(ResultsFolder::isTemporary)
                .toList();
    }

    /** Deletes the checkpoints, and the unfinished files that killed tasks and drivers left behind. */
    public void deleteTemporaryParts() throws IOException {
        for (FileStatus file : temporaryFiles()) {
            // Another driver may be about to move a new temporary manifest into place.
            boolean inUse = file.getPath().getName().startsWith(TEMPORARY_MANIFEST)
                    && System.currentTimeMillis() - file.getModificationTime() < ABANDONED_AFTER.toMillis();
            if (!inUse) {
                delete(file.getPath());
            }
        }
    }

    /** Lists a folder's entries, of which a missing folder has none. */
    public List<FileStatus> list(Path folder) throws IOException {
        try {
            return List.of(fileSystem.listStatus(folder));
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }

    /** Flushes a local folder's entries to the disk, so that the names of its files survive a power cut. */
    private static void syncDirectory(java.nio.file.Path folder) {
        try (java.nio.channels.FileChannel names = java.nio.channels.FileChannel.open(folder)) {
            names.force(true);
        } catch (IOException unsupported) {
            // Some file systems cannot sync a folder. A part that then loses its name is found missing and redone.
        }
    }

    void deleteIfEmpty(Path folder) throws IOException {
        if (list(folder).isEmpty()) {
            delete(folder);
        }
    }

    private static void write(Manifest manifest, FSDataOutputStream out) throws IOException {
        try (out) {
            out.write(manifest.toJson().getBytes(StandardCharsets.UTF_8));
            Hadoop.sync(out);
        }
    }

    private static boolean isTemporary(FileStatus file) {
        return file.isFile() && file.getPath().getName().endsWith(TEMPORARY_ENDING);
    }

    private Path manifestPath() {
        return new Path(root, Manifest.FILE_NAME);
    }
}
