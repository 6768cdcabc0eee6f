package org.episweep.jobs.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.episweep.jobs.run.progress.Progress;
import org.episweep.jobs.store.Checkpoints;
import org.episweep.jobs.store.ForeignParts;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.OrphanedParts;
import org.episweep.jobs.store.OverwrittenException;
import org.episweep.jobs.store.Part;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.design.Permutation;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepDifferences;
import org.episweep.jobs.sweep.point.CostTrial;
import org.episweep.jobs.sweep.point.PosteriorCost;
import org.episweep.jobs.sweep.point.SweepChecks;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Tally;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Runs a sweep into a results folder, solving only the chunks that the folder lacks. */
public final class SweepRun {
    /** The driver keeps a record of every task, so with more chunks than this, each task takes several. */
    private static final int MAX_TASKS = 100_000;

    private static final Duration POSTERIOR_TRIAL = Duration.ofMillis(500);

    private final Sweep sweep;
    private final ResultsFolder folder;
    private final RunOptions options;
    private final RunPreparation preparation;

    /** The number of cores, once it has been counted. */
    private int countedCores;

    private SweepRun(Sweep sweep, ResultsFolder folder, RunOptions options, RunPreparation preparation) {
        this.sweep = sweep;
        this.folder = folder;
        this.options = options;
        this.preparation = preparation;
    }

    /** Checks the sweep against the folder, so that a refusal comes before Spark starts and before any file changes. */
    public static SweepRun prepare(Sweep sweep, ResultsFolder folder, RunOptions options, Consumer<String> warnings) {
        try {
            RunPreparation preparation = new RunPreparation(sweep, folder, options);
            preparation.check(warnings);
            return new SweepRun(sweep, folder, options, preparation);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Sweep sweep() {
        return sweep;
    }

    /** Solves whatever is missing, and returns the finished results. Spark starts only if there is work for it. */
    public Inventory complete(Engine engine, Progress progress) throws IOException {
        Inventory resumable = preparation.resumable();
        return resumable == null ? startAfresh(engine, progress) : resume(resumable, engine, progress);
    }

    /** Chooses a chunk size, takes over the folder and solves every chunk. The cost trial runs while Spark starts. */
    private Inventory startAfresh(Engine engine, Progress progress) throws IOException {
        Long size = options.chunkSize();
        CostTrial trial = size == null && sweep.options().posterior() == null
                ? CostTrial.start(sweep, CostTrial.Purpose.CHUNK_SIZE)
                : null;
        try (JavaSparkContext spark = engine.context(sweep.descriptor().name())) {
            long chunkSize =
                    size != null ? Math.min(size, sweep.points()) : chooseChunkSize(trial, cores(spark, progress));
            Manifest manifest = claimFolder(preparation.newManifest(chunkSize));
            return finish(spark, Inventory.of(folder, manifest), manifest, progress);
        }
    }

    /** Chooses the size of a chunk from a trial that has been started, or from a quicker one for posteriors if none has. */
    private long chooseChunkSize(@Nullable CostTrial trial, int cores) {
        if (trial == null) {
            return ChunkSizes.chooseForPosteriors(
                    sweep.points(), cores, () -> PosteriorCost.measure(sweep, POSTERIOR_TRIAL, POSTERIOR_TRIAL));
        }
        return ChunkSizes.choose(sweep.points(), cores, trial.finish());
    }

    private int cores(JavaSparkContext spark, Progress progress) {
        countedCores = countedCores > 0 ? countedCores : ClusterCores.count(spark, progress);
        return countedCores;
    }

    /**
     * Deletes any results that are being overwritten, and writes the new manifest. If another run of the same sweep has
     * just begun the folder, its manifest and chunk size stay.
     *
     * @return the manifest that the folder has afterwards
     */
    private Manifest claimFolder(Manifest manifest) throws IOException {
        Optional<Manifest> overwritten = preparation.existingManifest();
        OrphanedParts orphaned = preparation.orphanedParts();
        if (overwritten.isPresent()) {
            folder.deleteParts(overwritten.get());
            folder.deleteTemporaryParts();
            folder.replaceManifest(manifest);
        } else if (orphaned != null) {
            orphaned.delete();
            folder.replaceManifest(manifest);
        } else if (!folder.createManifest(manifest)) {
            return preparation.requireSameRows(preparation.requireSameSweep(folder.manifest()));
        }
        return manifest;
    }

    /** Builds on the results in the folder: verifies them if asked, and solves the chunks that are missing. */
    private Inventory resume(Inventory found, Engine engine, Progress progress) throws IOException {
        if (preparation.orphanedParts() != null) {
            folder.replaceManifest(found.manifest());
            progress.printMessage(
                    Manifest.FILE_NAME + " was empty or cut short, and has been restored from the parts.");
        }
        if (found.isComplete() && !options.verify()) {
            return reportNothingToDo(found, progress);
        }
        if (options.overwrite()) {
            progress.printMessage(
                    "This unfinished run is of the same sweep and code, so --overwrite keeps its progress.");
        }
        try (JavaSparkContext spark = engine.context(sweep.descriptor().name())) {
            Inventory before = options.verify() ? deleteDamagedParts(spark, found, progress) : found;
            if (before.isComplete()) {
                return reportNothingToDo(before, progress);
            }
            Manifest manifest = before.manifest();
            progress.printMessage("Resuming: " + Words.count(before.idsDone()) + " of "
                    + Words.count(sweep.points(), "point") + " are done.");
            if (options.chunkSize() != null && options.chunkSize() != manifest.chunkSize()) {
                progress.printMessage("The folder keeps its chunk size of " + Words.count(manifest.chunkSize())
                        + ", and --chunk-size is ignored.");
            }
            Manifest unfinished =
                    (preparation.codeDigest().equals(manifest.code()) ? manifest : manifest.ofMixedCode()).reopened();
            if (!unfinished.equals(manifest)) {
                folder.replaceManifest(unfinished);
            }
            return finish(spark, before, unfinished, progress);
        }
    }

    /** Solves the missing chunks and marks the folder as complete. */
    private Inventory finish(JavaSparkContext spark, Inventory before, Manifest manifest, Progress progress)
            throws IOException {
        try {
            return recordCompletion(solveMissing(spark, before, manifest, progress), progress);
        } catch (Exception failure) {
            leaveIfOverwritten(manifest, failure);
            throw failure;
        }
    }

    /**
     * After a failure, checks whether another run has taken the folder, which can break a task in many ways. If so, this
     * deletes the parts that this run has left there, and throws {@link OverwrittenException} as the true cause.
     */
    private void leaveIfOverwritten(Manifest manifest, Exception failure) throws IOException {
        try {
            folder.requireManifestOf(manifest.fingerprint().value(), Chunks.of(manifest));
        } catch (OverwrittenException overwritten) {
            new ForeignParts(folder, folder.manifest()).delete();
            throw overwritten;
        } catch (IOException | InputException unreadable) {
            failure.addSuppressed(unreadable);
        }
    }

    /** Deletes the parts that the manifest has no place for, and says so if there are any. */
    private void deleteForeignParts(Manifest manifest, Progress progress) throws IOException {
        ForeignParts foreign = new ForeignParts(folder, manifest);
        if (!foreign.files().isEmpty()) {
            // If another run has taken the folder meanwhile, these parts are its results.
            folder.requireManifestOf(manifest.fingerprint().value(), Chunks.of(manifest));
            foreign.delete();
            progress.printMessage("Removed " + foreign.describe() + ".");
        }
    }

    /**
     * Says that the folder is complete, and records that in the manifest if an earlier run stopped just short of doing
     * so.
     */
    private Inventory reportNothingToDo(Inventory results, Progress progress) throws IOException {
        progress.printMessage("Nothing to do: the run is complete.");
        if (SweepDifferences.since(results.manifest(), sweep).inSolver()) {
            progress.printMessage("The solver has changed since: " + preparation.describeVersions(results.manifest())
                    + ". Add --overwrite to solve the sweep again.");
        }
        if (!results.matchesManifest()) {
            return recordCompletion(results, progress);
        }
        deleteForeignParts(results.manifest(), progress);
        return results;
    }

    /** Reads every part, deletes the damaged ones so that their chunks are redone, and returns what is left. */
    private Inventory deleteDamagedParts(JavaSparkContext spark, Inventory results, Progress progress)
            throws IOException {
        List<Part> damaged = Verification.findDamagedParts(spark, results, progress);
        progress.printMessage("Verified: " + Verification.describe(damaged, results) + ".");
        folder.deleteChecksumFiles(results.parts(), Chunks.of(results.manifest()));
        if (damaged.isEmpty()) {
            return results;
        }
        Manifest manifest = preparation.requireSameRows(results.manifest()).reopened();
        SweepChecks.check(sweep, warning -> {});
        folder.replaceManifest(manifest);
        for (Part part : damaged) {
            folder.deleteWithChecksumFile(folder.part(part.table(), Chunks.of(manifest), part.chunk()));
        }
        return Inventory.of(folder, manifest);
    }

    /** Runs the Spark job that solves and writes the missing chunks, and returns the inventory afterwards. */
    private Inventory solveMissing(JavaSparkContext spark, Inventory before, Manifest manifest, Progress progress)
            throws IOException {
        List<Integer> missing = before.missingChunks();
        if (missing.isEmpty()) {
            return before;
        }
        Broadcast<ChunkTask.Job> job = spark.broadcast(new ChunkTask.Job(
                sweep,
                manifest.tables(),
                manifest.fingerprint().value(),
                preparation.codeDigest(),
                Chunks.of(manifest),
                folder.root().toUri(),
                new SerializableConfiguration(spark.hadoopConfiguration())));
        if (sweep.hasLongPoints()) {
            reportCheckpoints(job.value(), Set.copyOf(missing), progress);
        }
        spark.setJobGroup("episweep", "Solving " + Words.count(missing.size(), "chunk"), true);
        Progress.Work work = new Progress.Work("point", sweep.points(), before.idsDone());
        Tally solved;
        if (sweep.hasLongPoints()
                && SharedPoints.suits(sweep, sweep.points() - before.idsDone(), cores(spark, progress))) {
            SharedPoints shared = new SharedPoints(spark, job, folder, cores(spark, progress));
            solved = progress.showDuring(() -> shared.solve(missing), work, shared::idsDone, shared::describeStage);
        } else {
            solved = solveOnExecutors(spark, job, missing, work, progress);
        }
        return Inventory.afterRun(folder, manifest, solved.addAll(before.tally()));
    }

    /** Runs one Spark job, in which each chunk stays on one core. */
    private static Tally solveOnExecutors(
            JavaSparkContext spark,
            Broadcast<ChunkTask.Job> job,
            List<Integer> missing,
            Progress.Work work,
            Progress progress) {
        // Shuffling the chunks makes the time left a fair estimate, and keeps the slow end of an axis from coming last.
        Permutation order = new Permutation(missing.size(), 0);
        List<Integer> shuffled = IntStream.range(0, missing.size())
                .mapToObj(i -> missing.get((int) order.at(i)))
                .toList();
        LongAccumulator idsDone = spark.sc().longAccumulator();
        return progress.showDuring(
                () -> spark.parallelize(shuffled, Math.min(missing.size(), MAX_TASKS))
                        .mapPartitions(new ChunkTask(job, idsDone))
                        .reduce(Tally::addAll),
                work,
                idsDone::sum);
    }

    /** Says which points of the missing chunks will resume from a checkpoint, and which must start again. */
    private void reportCheckpoints(ChunkTask.Job job, Set<Integer> missing, Progress progress) throws IOException {
        Checkpoints checkpoints = job.checkpoints(folder);
        List<String> usable = new ArrayList<>();
        List<String> unusable = new ArrayList<>();
        for (long id : checkpoints.points()) {
            if (missing.contains((int) (id / job.chunks().size()))) {
                (checkpoints.read(id).isPresent() ? usable : unusable).add(String.valueOf(id));
            }
        }
        if (!usable.isEmpty()) {
            progress.printMessage(
                    (usable.size() == 1 ? "Point " + usable.get(0) + " is" : "Points " + Words.list(usable) + " are")
                            + " resuming from a checkpoint.");
        }
        if (!unusable.isEmpty()) {
            progress.printMessage("Starting again, because the checkpoint is damaged or is from other code: point "
                    + Words.list(unusable) + ".");
        }
    }

    /** Marks the manifest as finished, after checking that the folder still belongs to this run, and has all its parts and no others. */
    private Inventory recordCompletion(Inventory after, Progress progress) throws IOException {
        deleteForeignParts(after.manifest(), progress);
        folder.requireManifestOf(after.manifest().fingerprint().value(), Chunks.of(after.manifest()));
        if (!after.isComplete()) {
            throw new IOException("parts that the tasks wrote are missing from " + folder.name()
                    + "; every machine must share that storage");
        }
        folder.deleteTemporaryParts();
        folder.replaceManifest(after.completedManifest());
        return after;
    }
}
