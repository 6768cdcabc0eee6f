package org.episweep.jobs.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** The parts in a folder whose manifest is empty or cut short, known only by their footers. */
public final class StrandedParts {
    /** Enough to meet a chunk of full length. Resuming checks all the others. */
    private static final int READ_IN_EACH_TABLE = 20;

    private final ResultsFolder folder;
    private final List<Path> files = new ArrayList<>();
    private final List<PartFooter> footers = new ArrayList<>();

    public StrandedParts(ResultsFolder folder) throws IOException {
        this.folder = folder;
        for (FileStatus table : folder.list(folder.root())) {
            List<Path> parts = !table.isDirectory()
                    ? List.of()
                    : folder.list(table.getPath()).stream()
                            .map(FileStatus::getPath)
                            .filter(path -> path.getName().matches("part-[0-9]+\\.parquet"))
                            .toList();
            int before = footers.size();
            for (int i = 0; i < parts.size() && footers.size() - before < READ_IN_EACH_TABLE; i++) {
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

    /** The size of their chunks, if all are of the sweep with this fingerprint and so many points. */
    public OptionalLong chunkSize(String fingerprint, long points) {
        long size = 0;
        long last = 0;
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
                last = first;
            }
        }
        // The last chunk may be short, so alone it says only where a chunk begins.
        size = size > 0 ? size : last;
        return size >= Chunks.smallestSize(points) ? OptionalLong.of(size) : OptionalLong.empty();
    }

    public void delete() throws IOException {
        for (Path file : files) {
            folder.fileSystem().delete(file, false);
        }
    }
}
