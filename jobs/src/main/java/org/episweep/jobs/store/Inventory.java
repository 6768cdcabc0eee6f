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
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.parquet.ParquetRuntimeException;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.Tally;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of which chunks of a results folder are committed. A chunk is committed when it has a whole part file in
 * every table.
 */
public final class Inventory {
    /** The number of threads that read footers. They mostly wait, above all on a remote store, so there are many. */
    private static final int FOOTER_READERS = 64;

    private final ResultsFolder folder;
    private final Manifest manifest;
    private final Chunks chunks;
    private final BitSet committed = new BitSet();
    private final Tally tally = new Tally();
    /** A hash of the lengths of all parts. The manifest of a finished run records it. */
    private final String partsDigest;

    /** Lists the tables' folders, and provisionally counts each chunk that has a file in every table as committed. */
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

                if (chunk >= 0) {
                    present.set(chunk);
                    lengths.putLong(Long.BYTES * chunk, file.getLen());
                }
            }
            committed.and(present);
            lengthsDigest.update(lengths.array());
        }
        partsDigest = Fingerprint.finish(lengthsDigest);
    }

    /**
     * Takes the inventory of a folder. The parts' footers are read, unless the manifest records a finished run with
     * exactly these files and lengths.
     */
    public static Inventory of(ResultsFolder folder, Manifest manifest) throws IOException {
        Inventory inventory = new Inventory(folder, manifest);
        if (inventory.matchesManifest()) {
            inventory.tally.addAll(Objects.requireNonNull(manifest.completion()).tally());
        } else {
            inventory.readFooters();
        }
        return inventory;
    }

    /** Takes the inventory once every task has reported its chunks whole, with these counts. No footer is read. */
    public static Inventory afterRun(ResultsFolder folder, Manifest manifest, Tally counts) throws IOException {
        Inventory inventory = new Inventory(folder, manifest);
        inventory.tally.addAll(counts);
        return inventory;
    }

    /** Reads a chunk's footers, and returns its counts of rows if every table has a whole part of this sweep for it. */
    static Optional<Tally> readCommittedTally(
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

    /** Returns the counts of rows in the committed chunks. */
    public Tally tally() {
        return tally;
    }

    public boolean isComplete() {
        return committed.cardinality() == chunks.count();
    }

    /** Returns whether the manifest records a finished run whose parts have the lengths that were found. */
    public boolean matchesManifest() {
        return manifest.completion() != null
                && manifest.completion().partsDigest().equals(partsDigest);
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

    /** Returns the manifest, marked as finished with these counts and parts. */
    public Manifest completedManifest() {
        return manifest.completed(new Manifest.Completion(tally, partsDigest));
    }

    /** Returns the number of ids in the committed chunks, including those that {@code where} left out. */
    public long idsDone() {
        return committed.stream().mapToLong(chunks::length).sum();
    }

    public List<Integer> missingChunks() {
        return IntStream.range(0, chunks.count())
                .filter(chunk -> !committed.get(chunk))
                .boxed()
                .toList();
    }

    /** Returns the numbers of the committed chunks. */
    public BitSet committedChunks() {
        return (BitSet) committed.clone();
    }

    /** Returns up to {@code most} rows from the start of {@code points}, without Spark. */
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
            } catch (ParquetRuntimeException | ChecksumException | BlockMissingException damaged) {
                throw new UnreadablePartException(part.getPath(), damaged);
            }
        }
        return rows;
    }

    /** Reads the footers of the listed chunks in parallel, and keeps as committed only those whose parts are whole. */
    private void readFooters() throws IOException {
        String fingerprint = manifest.fingerprint().value();
        Iterator<Integer> candidates = committed.stream().boxed().toList().iterator();
        int readerCount = Math.min(FOOTER_READERS, committed.cardinality());
        committed.clear();
        Callable<Void> reader = () -> {
            for (int chunk = nextCandidate(candidates); chunk >= 0; chunk = nextCandidate(candidates)) {
                Optional<Tally> counts = readCommittedTally(folder, manifest.tables(), fingerprint, chunks, chunk);
                if (counts.isPresent()) {
                    markCommitted(chunk, counts.get());
                }
            }
            return null;
        };
        ExecutorService readers = Executors.newFixedThreadPool(FOOTER_READERS);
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

    /** Hands the next chunk to a reader thread, or -1 if none is left. */
    private synchronized int nextCandidate(Iterator<Integer> candidates) {
        return candidates.hasNext() ? candidates.next() : -1;
    }

    private synchronized void markCommitted(int chunk, Tally counts) {
        committed.set(chunk);
        tally.addAll(counts);
    }
}
