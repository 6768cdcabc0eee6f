package org.episweep.jobs.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.ParquetRuntimeException;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.Tally;
import org.jspecify.annotations.Nullable;

/** Which of a folder's chunks are committed, which means that they have a whole part in every table. */
public final class Inventory {
    /** Reading a footer is mostly waiting, on a remote store above all. */
    private static final int READERS = 64;

    private final ResultsFolder folder;
    private final Manifest manifest;
    private final Chunks chunks;
    private final BitSet committed = new BitSet();
    private final Tally tally = new Tally();
    private final String digest;
    private boolean hasOtherFiles;

    /** Lists the tables, and takes every part that is there to be whole. */
    private Inventory(ResultsFolder folder, Manifest manifest) throws IOException {
        this.folder = folder;
        this.manifest = manifest;
        chunks = Chunks.of(manifest);
        committed.set(0, chunks.count());
        MessageDigest lengthsDigest = Fingerprint.newDigest();
        for (Table table : manifest.tables()) {
            BitSet present = new BitSet();
            ByteBuffer lengths = ByteBuffer.allocate(Long.BYTES * chunks.count());
            for (FileStatus file : folder.list(folder.table(table.name()))) {
                int chunk = file.isFile() ? chunks.chunkOf(file.getPath().getName()) : -1;
                hasOtherFiles |= chunk < 0;
                if (chunk >= 0) {
                    present.set(chunk);
                    lengths.putLong(Long.BYTES * chunk, file.getLen());
                }
            }
            committed.and(present);
            lengthsDigest.update(lengths.array());
        }
        digest = Fingerprint.finish(lengthsDigest);
    }

    /** Checks the parts' footers, unless the manifest says that the run is complete with just these files. */
    public static Inventory of(ResultsFolder folder, Manifest manifest) throws IOException {
        Inventory inventory = new Inventory(folder, manifest);
        if (inventory.matchesManifest()) {
            inventory.tally.addAll(Objects.requireNonNull(manifest.completion()).tally());
        } else {
            inventory.readFooters();
        }
        return inventory;
    }

    /** The folder once every task has reported its chunk whole, with these counts. */
    public static Inventory afterRun(ResultsFolder folder, Manifest manifest, Tally counts) throws IOException {
        Inventory inventory = new Inventory(folder, manifest);
        inventory.tally.addAll(counts);
        return inventory;
    }

    /** One chunk's counts, if it is committed. */
    static Optional<Tally> committed(
            ResultsFolder folder, List<Table> tables, String fingerprint, Chunks chunks, int chunk) throws IOException {
        Optional<PartFooter> footer = Optional.empty();
        for (Table table : tables) {
            String identity = PartFooter.identity(fingerprint, table.name(), chunks, chunk);
            footer = PartFooter.read(folder.fileSystem(), folder.part(table.name(), chunks, chunk))
                    .filter(found -> found.identity().equals(identity));
            if (footer.isEmpty()) {
                break;
            }
        }
        return footer.map(PartFooter::tally);
    }

    public ResultsFolder folder() {
        return folder;
    }

    public Manifest manifest() {
        return manifest;
    }

    /** The counts of the committed chunks' rows. */
    public Tally tally() {
        return tally;
    }

    public boolean isComplete() {
        return committed.cardinality() == chunks.count();
    }

    /** Whether the manifest already records the completion that these files amount to. */
    public boolean matchesManifest() {
        return manifest.completion() != null
                && manifest.completion().partsDigest().equals(digest);
    }

    public long partCount() {
        return (long) committed.cardinality() * manifest.tables().size();
    }

    /** The parts of the committed chunks. */
    public List<Part> parts() {
        return committed.stream()
                .boxed()
                .flatMap(chunk -> manifest.tables().stream().map(table -> new Part(table.name(), chunk)))
                .toList();
    }

    public Manifest completedManifest() {
        return manifest.completed(new Manifest.Completion(tally, digest));
    }

    public long idsDone() {
        return committed.stream().mapToLong(chunks::length).sum();
    }

    public List<Integer> missing() {
        return IntStream.range(0, chunks.count())
                .filter(chunk -> !committed.get(chunk))
                .boxed()
                .toList();
    }

    /** What to read for a table: its folder if that holds nothing else, and otherwise each committed part. */
    public List<Path> paths(Table table) {
        return isComplete() && !hasOtherFiles
                ? List.of(folder.table(table.name()))
                : committed.stream()
                        .mapToObj(chunk -> folder.part(table.name(), chunks, chunk))
                        .toList();
    }

    /** The first few rows of {@code points}, from the first part that has any. */
    public List<List<@Nullable Object>> firstRows(int most) throws IOException {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        int first = (int) (tally.firstId().orElse(0) / chunks.size());
        for (int chunk :
                committed.stream().filter(each -> each >= first).limit(most).toArray()) {
            FileStatus part = folder.fileSystem().getFileStatus(folder.part(PointsTable.NAME, chunks, chunk));
            try (ParquetRecords records = new ParquetRecords(folder.fileSystem(), part)) {
                for (List<@Nullable Object> row = records.next(); row != null; row = records.next()) {
                    rows.add(row);
                    if (rows.size() == most) {
                        return rows;
                    }
                }
            } catch (ParquetRuntimeException damaged) {
                throw new UnreadablePartException(part.getPath(), damaged);
            }
        }
        return rows;
    }

    private void readFooters() throws IOException {
        String fingerprint = manifest.fingerprint().value();
        Iterator<Integer> candidates = committed.stream().boxed().toList().iterator();
        int readerCount = Math.min(READERS, committed.cardinality());
        committed.clear();
        Callable<Void> reader = () -> {
            for (int chunk = next(candidates); chunk >= 0; chunk = next(candidates)) {
                Optional<Tally> counts = committed(folder, manifest.tables(), fingerprint, chunks, chunk);
                if (counts.isPresent()) {
                    add(chunk, counts.get());
                }
            }
            return null;
        };
        ExecutorService readers = Executors.newFixedThreadPool(READERS);
        try {
            for (Future<Void> done : readers.invokeAll(Collections.nCopies(readerCount, reader))) {
                done.get();
            }
        } catch (ExecutionException | InterruptedException e) {
            throw new IOException("could not check the parts in " + folder.name(), e);
        } finally {
            readers.shutdownNow();
        }
    }

    private synchronized int next(Iterator<Integer> candidates) {
        return candidates.hasNext() ? candidates.next() : -1;
    }

    private synchronized void add(int chunk, Tally counts) {
        committed.set(chunk);
        tally.addAll(counts);
    }
}
