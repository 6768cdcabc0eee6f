package org.episweep.jobs.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.files.Place;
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

    /** Reads the manifest's text. The result is empty if the file is empty or cut short. */
    private Optional<String> manifestText() throws IOException {
        try (InputStream in = fileSystem.open(manifestPath())) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            // A whole manifest ends in a line with a lone brace, and a store may pad a truncated file with zeros.
            String kept = text.replace("\0", "").strip();
            boolean cut = kept.isEmpty() || (kept.startsWith("{") && !kept.endsWith("\n}") && !isJson(kept));
            return cut ? Optional.empty() : Optional.of(text);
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
        Path written = writeTemporary(manifest);
        try {
            return moveIfAbsent(written, manifestPath());
        } finally {
            fileSystem.delete(written, false);
        }
    }

    /** Replaces the manifest atomically, so that a reader sees either the old one or the new. */
    public void replaceManifest(Manifest manifest) throws IOException {
        Path written = writeTemporary(manifest);
        try {
            if (fileSystem instanceof RawLocalFileSystem disk) {
                manifest.tables()
                        .forEach(table -> syncDirectory(
                                disk.pathToFile(table(table.name())).toPath()));
                Files.move(
                        disk.pathToFile(written).toPath(),
                        disk.pathToFile(manifestPath()).toPath(),
                        StandardCopyOption.ATOMIC_MOVE);
            } else if (Set.of("hdfs", "viewfs", "webhdfs", "swebhdfs")
                    .contains(root.toUri().getScheme())) {
                FileContext.getFileContext(root.toUri(), fileSystem.getConf())
                        .rename(written, manifestPath(), Options.Rename.OVERWRITE);
            } else {
                // An object store has no atomic rename, but it shows a new object only once that object is whole.
                write(manifest, manifestPath());
            }
        } finally {
            fileSystem.delete(written, false);
        }
    }

    /** Renames a finished file to the target, and returns false if another writer has already made the target. */
    boolean moveIfAbsent(Path source, Path target) throws IOException {
        fileSystem.mkdirs(target.getParent());
        try {
            if (fileSystem.rename(source, target)) {
                return true;
            }
        } catch (FileAlreadyExistsException e) {
            return false;
        }
        if (!fileSystem.exists(target)) {
            throw new IOException("could not rename " + source + " to " + target);
        }
        return false;
    }

    /** Deletes the parts of this manifest's tables, and those tables' folders if nothing else is in them. */
    public void deleteParts(Manifest manifest) throws IOException {
        Chunks chunks = Chunks.of(manifest);
        for (Table table : manifest.tables()) {
            for (FileStatus file : list(table(table.name()))) {
                if (file.isFile() && chunks.chunkOf(file.getPath().getName()) >= 0) {
                    fileSystem.delete(file.getPath(), false);
                }
            }
            deleteIfEmpty(table(table.name()));
        }
    }

    /** Deletes the unfinished parts that killed tasks left behind. */
    public void deleteTemporaryParts() throws IOException {
        for (FileStatus file : list(new Path(root, TEMPORARY))) {
            // A name that starts with _ is a temporary manifest, which another driver may be about to move into place.
            if (isTemporary(file) && !file.getPath().getName().startsWith("_")) {
                fileSystem.delete(file.getPath(), false);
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

    private void deleteIfEmpty(Path folder) throws IOException {
        if (list(folder).isEmpty()) {
            fileSystem.delete(folder, false);
        }
    }

    /** Writes a manifest to a new temporary file and returns its path. A failed write leaves no file. */
    private Path writeTemporary(Manifest manifest) throws IOException {
        Path path = newTemporaryPath("_sweep");
        boolean whole = false;
        try {
            write(manifest, path);
            whole = true;
            return path;
        } finally {
            if (!whole) {
                fileSystem.delete(path, false);
            }
        }
    }

    private void write(Manifest manifest, Path path) throws IOException {
        try (FSDataOutputStream out = fileSystem.create(path, true)) {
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
