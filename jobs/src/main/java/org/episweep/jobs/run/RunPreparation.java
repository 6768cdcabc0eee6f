package org.episweep.jobs.run;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.episweep.jobs.store.ForeignParts;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.OrphanedParts;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepDifferences;
import org.episweep.jobs.sweep.point.SweepChecks;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Compares a sweep with what its results folder already holds, and decides whether the run resumes, starts afresh or is
 * refused. This class writes and deletes nothing, and needs no Spark.
 */
final class RunPreparation {
    private final Sweep sweep;
    private final ResultsFolder folder;
    private final RunOptions options;
    private final @Nullable OrphanedParts orphanedParts;
    private final Optional<Manifest> existingManifest;
    private final @Nullable Inventory resumable;
    private @Nullable String codeDigest;

    /** Reads the folder, and refuses results of another sweep unless they are to be overwritten. */
    RunPreparation(Sweep sweep, ResultsFolder folder, RunOptions options) throws IOException {
        this.sweep = sweep;
        this.folder = folder;
        this.options = options;
        ResultsFolder.ManifestFile file = folder.readManifestFile();
        orphanedParts = file.truncated() ? new OrphanedParts(folder) : null;
        existingManifest = orphanedParts == null ? file.manifest() : recoverManifest(orphanedParts);
        boolean startsAfresh =
                existingManifest.isEmpty() || (options.overwrite() && !isEarlierAttempt(existingManifest.get()));
        resumable = startsAfresh ? null : Inventory.of(folder, requireSameSweep(existingManifest.get()));
    }

    /** Returns the parts of a folder whose manifest is empty or cut short, and null for any other folder. */
    @Nullable
    OrphanedParts orphanedParts() {
        return orphanedParts;
    }

    /** Returns the folder's manifest, as it was read or as it was recovered from the parts. */
    Optional<Manifest> existingManifest() {
        return existingManifest;
    }

    /** Returns the results that the run builds on, or null if it starts afresh. */
    @Nullable
    Inventory resumable() {
        return resumable;
    }

    /**
     * Refuses a run that cannot go ahead in this folder. If the folder is already complete, a mistake in the sweep is
     * only a warning, so that a check added by a later release does not break a script that reruns the sweep.
     */
    void check(Consumer<String> warnings) throws IOException {
        requireAllowedChunkSize();
        if (resumable != null && resumable.isComplete()) {
            try {
                SweepChecks.check(sweep, warnings);
            } catch (InputException mistake) {
                warnings.accept("this release of episweep would refuse the sweep, so its stored results are in doubt: "
                        + mistake.getMessage());
            }
            return;
        }
        SweepChecks.check(sweep, warnings);
        if (existingManifest.isEmpty()) {
            if (orphanedParts == null) {
                folder.requireEmpty();
            }
        } else if (resumable == null) {
            requireRoomForNewTables(existingManifest.get());
        } else {
            requireSameRows(existingManifest.get());
        }
    }

    /** Returns the manifest if it is of this sweep, and otherwise refuses with the names of what has changed. */
    Manifest requireSameSweep(Manifest manifest) {
        List<String> changes = SweepDifferences.since(manifest, sweep).inSweep();
        if (!changes.isEmpty()) {
            throw Location.of(folder.name())
                    .error("these results are of a different sweep (changed: " + Words.list(changes)
                            + "); choose another --out, or add --overwrite to replace them");
        }
        return manifest;
    }

    /** Returns the manifest if this solver gives the same rows as the one that began the folder, or else refuses. */
    Manifest requireSameRows(Manifest manifest) {
        if (!SweepDifferences.since(manifest, sweep).sameRows()) {
            throw Location.of(folder.name())
                    .error("this run is unfinished or damaged, and its solver now gives other rows: "
                            + describeVersions(manifest)
                            + "; finish it with the episweep that began it, or add --overwrite to start again");
        }
        return manifest;
    }

    /** Names the versions of the solver and of episweep, both in the manifest and in this program. */
    String describeVersions(Manifest manifest) {
        return "the results are from " + manifest.solver() + " version " + manifest.solverVersion() + " in episweep "
                + manifest.programVersion() + ", and this is version "
                + sweep.descriptor().version() + " in episweep " + options.programVersion();
    }

    /** Returns the hash of the running code. It is computed on first use, since a finished folder does not need it. */
    String codeDigest() throws IOException {
        if (codeDigest == null) {
            codeDigest = CodeDigest.current();
        }
        return codeDigest;
    }

    /** Returns the manifest of an unfinished run of this sweep by this code. */
    Manifest newManifest(long chunkSize) throws IOException {
        SolverDescriptor solver = sweep.descriptor();
        return new Manifest(
                options.programVersion(),
                solver.name(),
                solver.version(),
                sweep.document(),
                sweep.files(),
                sweep.fingerprint(),
                sweep.layout(),
                chunkSize,
                sweep.tables(),
                codeDigest(),
                null);
    }

    /**
     * Returns whether the same sweep and code began this folder and did not finish. {@code --overwrite} keeps such
     * progress, since YARN repeats the whole command when it restarts a driver.
     */
    private boolean isEarlierAttempt(Manifest manifest) throws IOException {
        return manifest.completion() == null
                && codeDigest().equals(manifest.code())
                && manifest.fingerprint().equals(sweep.fingerprint())
                && (options.chunkSize() == null
                        || Math.min(options.chunkSize(), sweep.points()) == manifest.chunkSize());
    }

    /**
     * Rebuilds a truncated manifest from this sweep and the parts' footers, and refuses parts of another sweep. The
     * result is empty if there are no parts, or if they are to be overwritten.
     */
    private Optional<Manifest> recoverManifest(OrphanedParts parts) throws IOException {
        if (parts.isEmpty() || options.overwrite()) {
            return Optional.empty();
        }
        long size = parts.chunkSize(sweep.fingerprint().value(), sweep.points())
                .orElseThrow(
                        () -> Location.of(folder.name())
                                .error(
                                        Manifest.FILE_NAME
                                                + " is empty or cut short, and the parts are of another sweep or another version of its solver; restore it by running the sweep that made them, or add --overwrite to replace them"));
        return Optional.of(newManifest(size).ofMixedCode());
    }

    private void requireAllowedChunkSize() {
        Long size = options.chunkSize();
        long smallest = Chunks.smallestSize(sweep.points());
        if (size != null && size < smallest) {
            throw Location.of("--chunk-size")
                    .error("it is " + size + "; it must be at least " + Words.count(smallest)
                            + ", which keeps this sweep within " + Words.count(Limits.CHUNKS) + " chunks");
        }
    }

    /**
     * Refuses to overwrite results if a new table has the name of a folder of the user's. The run would write into that
     * folder, and the user's files could be read as rows.
     */
    private void requireRoomForNewTables(Manifest old) throws IOException {
        Set<Path> foreign = Set.copyOf(new ForeignParts(folder, old).files());
        for (Table table : sweep.tables()) {
            boolean ours = old.tables().stream().anyMatch(each -> each.name().equals(table.name()));
            if (!ours
                    && !folder.list(folder.table(table.name())).stream()
                            .allMatch(file -> foreign.contains(file.getPath()))) {
                throw Location.of(folder.name())
                        .error(Words.quote(table.name()) + " is in the way of the table of that name; move it");
            }
        }
    }
}
