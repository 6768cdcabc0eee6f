package org.episweep.jobs.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;

/**
 * The parts in a results folder that its manifest has no place for, as when two runs overwrite a folder at once.
 * Readers other than episweep would take them for rows. A file counts only if its footer shows that episweep wrote it
 * under that name in that table, so a user's own files and renamed copies of tables do not.
 */
public final class ForeignParts {
    private final ResultsFolder folder;
    private final Set<String> ownTables;
    private final List<Path> files = new ArrayList<>();

    /** Looks in every subfolder, since the other run may have had other tables. */
    public ForeignParts(ResultsFolder folder, Manifest manifest) throws IOException {
        this.folder = folder;
        ownTables = manifest.tables().stream().map(Table::name).collect(Collectors.toSet());
        Chunks chunks = Chunks.of(manifest);
        for (FileStatus entry : folder.list(folder.root())) {
            Path table = entry.getPath();
            if (ownTables.contains(table.getName())) {
                addPartsIn(table, name -> chunks.chunkOf(name) < 0);
            } else if (entry.isDirectory() && !isLink(table)) {
                try {
                    addPartsIn(table, name -> true);
                } catch (AccessDeniedException | AccessControlException notOurs) {
                    // A folder that this user may not read, such as lost+found, is not a table.
                }
            }
        }
    }

    private void addPartsIn(Path table, Predicate<String> hasNoPlace) throws IOException {
        for (FileStatus file : folder.list(table)) {
            String name = file.getPath().getName();
            if (file.isFile()
                    && hasNoPlace.test(name)
                    && Chunks.isPartName(name)
                    && PartFooter.read(folder.fileSystem(), file.getPath())
                            .filter(footer -> footer.belongsAt(table.getName(), name))
                            .isPresent()) {
                files.add(file.getPath());
            }
        }
    }

    /** Whether this is a symbolic link, which may lead to a table of some other results. */
    private boolean isLink(Path path) {
        return folder.fileSystem() instanceof RawLocalFileSystem disk
                && Files.isSymbolicLink(disk.pathToFile(path).toPath());
    }

    public List<Path> files() {
        return Collections.unmodifiableList(files);
    }

    /** Counts the parts and names one, as in "3 parts of another run, such as points/part-7.parquet". There must be some. */
    public String describe() {
        Path first = Collections.min(files);
        return Words.count(files.size(), "part") + " of another run, such as "
                + Words.oneLine(first.getParent().getName()) + "/" + first.getName();
    }

    /** Deletes the parts, and the folders of the other run's tables if nothing else is in them. */
    public void delete() throws IOException {
        for (Path file : files) {
            folder.deleteWithChecksumFile(file);
        }
        for (Path table : files.stream().map(Path::getParent).distinct().toList()) {
            if (!ownTables.contains(table.getName())) {
                folder.deleteIfEmpty(table);
            }
        }
    }
}
