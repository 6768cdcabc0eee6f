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

/** A results folder's layout and its manifest. It deletes only files with the names that it gives. */
public final class ResultsFolder {
    private static final String TEMPORARY = "_tmp";
    private static final String TEMPORARY_ENDING = ".episweep-tmp";

    /** What desktops leave in any folder that is opened. */
    private static final Set<String> LITTER = Set.of(".DS_Store", "Thumbs.db", "desktop.ini");

    private final String name;
    private final Path root;
    private final FileSystem fileSystem;

    public ResultsFolder(String name, Path root, Configuration configuration) throws IOException {
        this.name = name;
        this.root = root;
        fileSystem = Hadoop.fileSystem(root, configuration);
    }

    /** The folder at a path or URI that a user gave. */
    public static ResultsFolder at(String path) throws IOException {
        Place place = Place.ofResults(path);
        return new ResultsFolder(place.name(), place.hadoopPath(), Hadoop.configuration());
    }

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

    /** A fresh name for a file that is being written. */
    Path temporary(String purpose) {
        return new Path(new Path(root, TEMPORARY), purpose + "-" + UUID.randomUUID() + TEMPORARY_ENDING);
    }

    boolean hasManifest() throws IOException {
        return fileSystem.exists(manifestPath());
    }

    public Optional<Manifest> findManifest() throws IOException {
        if (!hasManifest()) {
            return Optional.empty();
        }
        Manifest manifest = Manifest.parse(
                manifestText()
                        .orElseThrow(
                                () -> Location.of(name + "/" + Manifest.FILE_NAME)
                                        .error(
                                                "this file is empty or cut short; run the sweep again, which restores it and keeps the finished parts")),
                name + "/" + Manifest.FILE_NAME);
        if (manifest.chunkSize() < Chunks.smallestSize(manifest.layout().points())) {
            throw Location.of(name).error("the manifest's chunk_size is not one that episweep writes");
        }
        return Optional.of(manifest);
    }

    /** Whether the manifest was left half written, as it can be on a store that overwrites in place. */
    public boolean hasCutManifest() throws IOException {
        return hasManifest() && manifestText().isEmpty();
    }

    private Optional<String> manifestText() throws IOException {
        try (InputStream in = fileSystem.open(manifestPath())) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            // Only the last line of a whole manifest is a bare brace, and a store may pad a cut one with zeros.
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

    public Manifest manifest() throws IOException {
        Optional<Manifest> manifest = findManifest();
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

    /** Refuses a place without a manifest that holds anything but what a run leaves before it writes one. */
    public void requireEmpty() throws IOException {
        if (fileSystem.exists(root) && !fileSystem.getFileStatus(root).isDirectory()) {
            throw Location.of(name).error("this is a file; --out needs a folder");
        }
        for (FileStatus entry : list(root)) {
            String entryName = entry.getPath().getName();
            boolean ours = entryName.equals(TEMPORARY)
                    && entry.isDirectory()
                    && list(entry.getPath()).stream().allMatch(ResultsFolder::isTemporary);
            if (!ours && !LITTER.contains(entryName)) {
                throw Location.of(name)
                        .error("the folder is not empty (it has " + Words.quote(entryName)
                                + ") and is not episweep's; choose a new or empty folder");
            }
        }
    }

    /** Writes the manifest unless there is one, and returns whether it did. A reader never sees half of it. */
    public boolean createManifest(Manifest manifest) throws IOException {
        Path written = writeTemporary(manifest);
        try {
            return moveIfAbsent(written, manifestPath());
        } finally {
            fileSystem.delete(written, false);
        }
    }

    /** Replaces the manifest in one step. */
    public void replaceManifest(Manifest manifest) throws IOException {
        Path written = writeTemporary(manifest);
        try {
            if (fileSystem instanceof RawLocalFileSystem disk) {
                manifest.tables()
                        .forEach(table ->
                                syncNames(disk.pathToFile(table(table.name())).toPath()));
                Files.move(
                        disk.pathToFile(written).toPath(),
                        disk.pathToFile(manifestPath()).toPath(),
                        StandardCopyOption.ATOMIC_MOVE);
            } else if (Set.of("hdfs", "viewfs", "webhdfs", "swebhdfs")
                    .contains(root.toUri().getScheme())) {
                FileContext.getFileContext(root.toUri(), fileSystem.getConf())
                        .rename(written, manifestPath(), Options.Rename.OVERWRITE);
            } else {
                // An object store has no such rename, but shows a new object only once it is whole.
                write(manifest, manifestPath());
            }
        } finally {
            fileSystem.delete(written, false);
        }
    }

    /** Moves a finished file into place, and returns false if another got there first. */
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
            // A manifest there may be another driver's, and about to be moved.
            if (isTemporary(file) && !file.getPath().getName().startsWith("_")) {
                fileSystem.delete(file.getPath(), false);
            }
        }
    }

    public List<FileStatus> list(Path folder) throws IOException {
        try {
            return List.of(fileSystem.listStatus(folder));
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }

    /** A file's name is on the disk only once its folder is. */
    private static void syncNames(java.nio.file.Path folder) {
        try (java.nio.channels.FileChannel names = java.nio.channels.FileChannel.open(folder)) {
            names.force(true);
        } catch (IOException unsupported) {
            // Some file systems cannot, and a part that has lost its name is noticed and redone.
        }
    }

    private void deleteIfEmpty(Path folder) throws IOException {
        if (list(folder).isEmpty()) {
            fileSystem.delete(folder, false);
        }
    }

    private Path writeTemporary(Manifest manifest) throws IOException {
        Path path = temporary("_sweep");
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
