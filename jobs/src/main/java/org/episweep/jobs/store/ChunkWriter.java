package org.episweep.jobs.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.fs.Path;
import org.episweep.jobs.sweep.design.StoredDetails;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.Tally;
import org.episweep.schemas.ValueType;

/**
 * Solves one chunk of points and writes one part file for each table. A part is written under a temporary name and then
 * renamed, the {@code points} part last. Several tasks may attempt a chunk at once: they write the same rows, and the
 * first to finish keeps its file.
 */
public final class ChunkWriter {
    /** How often to try to put a part in place while another run keeps putting its own there. */
    private static final int COMMIT_ATTEMPTS = 3;

    private final ResultsFolder folder;
    private final Sweep sweep;
    private final List<Table> tables;
    private final String fingerprint;
    private final Chunks chunks;
    private final int chunk;
    private final Scheduler scheduler;

    /**
     * Prepares to write one chunk.
     *
     * @param tables the tables in the folder's manifest, which lack any column that the solver has gained since the run
     *     began
     */
    public ChunkWriter(
            ResultsFolder folder,
            Sweep sweep,
            List<Table> tables,
            String fingerprint,
            Chunks chunks,
            int chunk,
            Scheduler scheduler) {
        this.scheduler = scheduler;
        this.folder = folder;
        this.sweep = sweep;
        this.fingerprint = fingerprint;
        this.chunks = chunks;
        this.chunk = chunk;
        this.tables = tables;
    }

    /**
     * Writes the chunk unless it is already committed, and returns its counts of rows.
     *
     * @param stopped whether the task has been killed
     */
    public Tally write(BooleanSupplier stopped) throws IOException {
        if (!folder.hasManifest()) {
            throw new IOException("a task cannot see " + folder.root()
                    + "; on a cluster, --out must be storage that every machine shares");
        }
        Optional<Tally> committed = committedTally();
        if (committed.isPresent()) {
            return committed.get();
        }
        try {
            return solveAndCommit(new ArrayList<>(), stopped);
        } catch (IOException e) {
            // Another run may have finished the folder and deleted this task's temporary files, which is no failure.
            return committedTally().orElseThrow(() -> e);
        }
    }

    /** Returns this chunk's counts of rows, if it has a whole part in every table. */
    private Optional<Tally> committedTally() throws IOException {
        return Inventory.readCommittedTally(folder, tables, fingerprint, chunks, chunk);
    }

    /**
     * Opens a writer for each table that has none in {@code parts}, then solves the chunk and commits its parts. The
     * recursion gives each writer a try-with-resources block, so that all are closed whatever happens.
     */
    private Tally solveAndCommit(List<PartWriter> parts, BooleanSupplier stopped) throws IOException {
        if (parts.size() < tables.size()) {
            Table table = tables.get(parts.size());
            try (PartWriter part = new PartWriter(folder, table, rarelyRepeatingColumns(table))) {
                parts.add(part);
                return solveAndCommit(parts, stopped);
            }
        }
        Tally tally = solve(parts, stopped);
        List<TemporaryFile> written = new ArrayList<>();
        for (PartWriter part : parts) {
            written.add(part.finish(new PartFooter(identity(part.table()), tally)));
        }
        // A run that has lost the folder must not add its parts to those of the run that has it now.
        folder.requireManifestOf(fingerprint, chunks);
        for (int table = parts.size() - 1; table >= 0; table--) {
            commit(written.get(table), tables.get(table));
        }
        return tally;
    }

    private Set<String> rarelyRepeatingColumns(Table table) {
        if (!table.name().equals(PointsTable.NAME)) {
            return sweep.scatteredColumns(table);
        }
        Set<String> names = new HashSet<>(sweep.scatteredColumns());
        names.add(PointsTable.POINT_ID.name());
        return names;
    }

    /** Solves each point that {@code where} keeps, writes its rows, and returns the counts of rows by status. */
    private Tally solve(List<PartWriter> parts, BooleanSupplier stopped) throws IOException {
        PointSolver points = new PointSolver(sweep, scheduler);
        List<Column> columns = tables.get(0).columns();
        int[] slots =
                columns.stream().mapToInt(column -> points.slot(column.name())).toArray();
        ValueType[] types = columns.stream().map(Column::type).toArray(ValueType[]::new);
        List<StoredDetails> details = tables.stream()
                .skip(1)
                .map(table -> new StoredDetails(sweep, table, points.details(table.name())))
                .toList();
        Tally tally = new Tally();
        for (long id = chunks.firstId(chunk), end = chunks.endId(chunk); id < end; id++) {
            if (stopped.getAsBoolean()) {
                throw new CancellationException("the task was stopped");
            }
            if (points.solve(id)) {
                tally.add(id, points.status(), points.message());
                writePoint(points, slots, types, parts.get(0));
                for (int table = 1; table < parts.size(); table++) {
                    writeDetails(id, details.get(table - 1), parts.get(table));
                }
            }
        }
        return tally;
    }

    /** Writes the current point's row of the {@code points} table. */
    private static void writePoint(PointSolver points, int[] slots, ValueType[] types, PartWriter part)
            throws IOException {
        for (int column = 0; column < slots.length; column++) {
            if (types[column].isNumeric()) {
                part.cell(column).writeNumber(points.number(slots[column]));
            } else {
                part.cell(column).writeObject(points.object(slots[column]));
            }
        }
        part.endRow();
    }

    /** Writes the current point's rows of a detail table. */
    private static void writeDetails(long id, StoredDetails details, PartWriter part) throws IOException {
        for (int row = 0, size = details.rows(); row < size; row++) {
            part.cell(0).writeNumber((double) id);
            for (int column = 0; column < details.columns(); column++) {
                if (details.isText(column)) {
                    part.cell(column + 1).writeObject(details.text(row, column));
                } else {
                    part.cell(column + 1).writeNumber(details.number(row, column));
                }
            }
            part.endRow();
        }
    }

    /**
     * Moves a finished temporary file into place. A whole part that is already there stays, and a damaged one is
     * replaced.
     */
    private void commit(TemporaryFile written, Table table) throws IOException {
        Path target = folder.part(table.name(), chunks, chunk);
        folder.deleteChecksumFile(target);
        for (int attempt = 0; attempt < COMMIT_ATTEMPTS; attempt++) {
            if (folder.fileSystem().exists(target)) {
                if (PartFooter.read(folder.fileSystem(), target)
                        .filter(footer -> footer.identity().equals(identity(table)))
                        .isPresent()) {
                    return;
                }
                // The part in the way is damaged or foreign, unless another run has just overwritten the folder.
                folder.requireManifestOf(fingerprint, chunks);
                folder.delete(target);
            }
            if (written.moveIfAbsent(target)) {
                return;
            }
        }
        throw new RefusedChangeException("replace", target);
    }

    private String identity(Table table) {
        return PartFooter.identity(fingerprint, table.name(), chunks, chunk);
    }
}
