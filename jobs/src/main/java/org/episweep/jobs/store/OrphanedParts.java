package org.episweep.jobs.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.episweep.schemas.Chunks;

/**
 * The parts in a folder whose manifest is empty or cut short. Their footers tell which sweep they belong to and its
 * chunk size, from which the manifest can be written again.
 */
public final class OrphanedParts {
    /** The number of footers to read in each table, which is enough to meet a full chunk. Resuming checks the rest. */
    private static final int FOOTERS_READ_PER_TABLE = 20;

    private final ResultsFolder folder;
    private final List<Path> files = new ArrayList<>();
    private final List<PartFooter> footers = new ArrayList<>();

    /** Looks for parts in each subfolder, and reads a sample of their footers. */
    public OrphanedParts(ResultsFolder folder) throws IOException {
        this.folder = folder;
        for (FileStatus table : folder.list(folder.root())) {
            List<Path> parts = !table.isDirectory()
                    ? List.of()
                    : folder.list(table.getPath()).stream()
                            .map(FileStatus::getPath)
                            .filter(path -> path.getName().matches("part-[0-9]+\\.parquet"))
                            .toList();
            int before = footers.size();
            for (int i = 0; i < parts.size() && footers.size() - before < FOOTERS_READ_PER_TABLE; i++) {
                PartFooter.read(folder.fileSystem(), parts.get(i)).ifPresent(footers::add);
            }
            if (footers.size() > before) {
                files.addAll(parts);
            }
        }
    }

    public boolean isEmpty() {
        return footers.isEmpty();
    }

    /**
     * Works out the chunk size from the ranges of ids in the footers. The result is empty if any footer is from a sweep
     * with another fingerprint, or if the size is too small for this many points.
     */
    public OptionalLong chunkSize(String fingerprint, long points) {
        long size = 0;
        long lastChunkStart = 0;
        for (PartFooter footer : footers) {
            Matcher identity = Pattern.compile(Pattern.quote(fingerprint) + " .* ([0-9]{1,18}) ([0-9]{1,18})")
                    .matcher(footer.identity());
            if (!identity.matches()) {
                return OptionalLong.empty();
            }
            long first = Long.parseLong(identity.group(1));
            long end = Long.parseLong(identity.group(2));
            if (end < points || first == 0) {
                size = Math.max(size, end - first);
            } else {
                lastChunkStart = first;
            }
        }
        // The last chunk may be short. If only that chunk was found, its first id serves as the size.
        size = size > 0 ? size : lastChunkStart;
        return size >= Chunks.smallestSize(points) ? OptionalLong.of(size) : OptionalLong.empty();
    }

    /** Deletes the part files of each subfolder in which a footer of episweep's was found. */
    public void delete() throws IOException {
        for (Path file : files) {
            folder.deleteWithChecksumFile(file);
        }
    }
}
