package org.episweep.jobs.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.episweep.jobs.store.Chunks;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.Part;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.store.StrandedParts;
import org.episweep.jobs.sweep.CostTrial;
import org.episweep.jobs.sweep.Permutation;
import org.episweep.jobs.sweep.Sweep;
import org.episweep.jobs.sweep.SweepDifferences;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Tally;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Brings a results folder to completion for a sweep, doing only what is missing. */
public final class SweepRun {
    /** The driver keeps a record of every task, so past this many a task takes several chunks. */
    private static final int MAX_TASKS = 100_000;

    /** The command's options. Without a chunk size, a trial chooses one. */
    public record Options(
            boolean overwrite, boolean verify, @Nullable Long chunkSize, String programVersion) {}

    private final Sweep sweep;

    private final ResultsFolder folder;
    private final Options options;

    private final Optional<Manifest> found;

    /** Null unless the manifest is empty or cut short. */
    private final @Nullable StrandedParts stranded;

    private @Nullable String code;

    /** What there is to build on, unless the run starts afresh. */
    private final @Nullable Inventory before;

    private SweepRun(Sweep sweep, ResultsFolder folder, Options options) throws IOException {
        this.sweep = sweep;
        this.folder = folder;
        this.options = options;

        stranded = folder.hasCutManifest() ? new StrandedParts(folder) : null;
        found = stranded == null ? folder.findManifest() : recovered(stranded);
        before = found.isEmpty() || (options.overwrite() && !isOwnAttempt(found.get()))
                ? null
                : Inventory.of(folder, requireSameSweep(found.get()));
    }

    /** Whether this very command began the folder and did not finish, as when YARN starts a driver again. */
    private boolean isOwnAttempt(Manifest manifest) throws IOException {
        return manifest.completion() == null
                && code().equals(manifest.code())
                && manifest.fingerprint().equals(sweep.fingerprint())
                && (options.chunkSize() == null
                        || Math.min(options.chunkSize(), sweep.points()) == manifest.chunkSize());
    }

    private Optional<Manifest> recovered(StrandedParts parts) throws IOException {
        if (parts.isEmpty() || options.overwrite()) {
            return Optional.empty();
        }
        long size = parts.chunkSize(sweep.fingerprint().value(), sweep.points())
                .orElseThrow(
                        () -> Location.of(folder.name())
                                .error(
                                        Manifest.FILE_NAME
                                                + " is empty or cut short, and the parts are of another sweep or another version of its solver; restore it by running the sweep that made them, or add --overwrite to replace them"));
        return Optional.of(manifest(size).ofMixedCode());
    }

    /** Looks at the folder and makes every refusal, before Spark starts. It writes and deletes nothing. */
    public static SweepRun prepare(Sweep sweep, ResultsFolder folder, Options options, Consumer<String> warnings) {
        try {
            SweepRun run = new SweepRun(sweep, folder, options);
            run.check(warnings);
            return run;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Sweep sweep() {
        return sweep;
    }

    private void check(Consumer<String> warnings) throws IOException {
        Long size = options.chunkSize();
        long smallest = Chunks.smallestSize(sweep.points());
        if (size != null && size < smallest) {
            throw Location.of("--chunk-size")
                    .error("it is " + size + "; it must be at least " + Words.count(smallest)
                            + ", which keeps this sweep within " + Words.count(Limits.CHUNKS) + " chunks");
        }
        if (before != null && before.isComplete()) {
            try {
                sweep.vetted(warnings);
            } catch (InputException mistake) {
                warnings.accept(
                        "this sweep would no longer be run, so its results are in doubt: " + mistake.getMessage());
            }
            return;
        }
        sweep.vetted(warnings);
        if (found.isEmpty()) {
            if (stranded == null) {
                folder.requireEmpty();
            }
        } else if (before == null) {
            requireRoomBeside(found.get());
        } else {
            requireSameRows(found.get());
        }
    }

    public Inventory complete(Engine engine, Progress progress) throws IOException {
        if (before != null) {
            return resume(before, engine, progress);
        }
        Long size = options.chunkSize();
        CostTrial trial = size == null ? CostTrial.start(sweep, CostTrial.Purpose.CHUNK_SIZE) : null;
        try (JavaSparkContext spark = engine.context(sweep.descriptor().name())) {
            Manifest manifest = manifest(
                    trial == null
                            ? Math.min(Objects.requireNonNull(size), sweep.points())
                            : ChunkSizes.choose(sweep.points(), ClusterCores.count(spark, progress), trial.finish()));
            if (found.isPresent()) {
                folder.deleteParts(found.get());
                folder.deleteTemporaryParts();
                folder.replaceManifest(manifest);
            } else if (stranded != null) {
                stranded.delete();
                folder.replaceManifest(manifest);
            } else if (!folder.createManifest(manifest)) {
                // Another run got there first, and its chunk size holds.
                manifest = requireSameRows(requireSameSweep(folder.manifest()));
            }
            return record(solveMissing(spark, Inventory.of(folder, manifest), manifest, progress));
        }
    }

    private Inventory resume(Inventory found, Engine engine, Progress progress) throws IOException {
        if (stranded != null) {
            folder.replaceManifest(found.manifest());
            progress.say(Manifest.FILE_NAME + " was empty or cut short, and has been restored from the parts.");
        }
        if (found.isComplete() && !options.verify()) {
            return finished(found, progress);
        }
        if (options.overwrite()) {
            progress.say("This unfinished run is of the same sweep and code, so --overwrite keeps its progress.");
        }
        try (JavaSparkContext spark = engine.context(sweep.descriptor().name())) {
            Inventory before = options.verify() ? withoutDamage(spark, found, progress) : found;
            if (before.isComplete()) {
                return finished(before, progress);
            }
            Manifest manifest = before.manifest();
            progress.say("Resuming: " + Words.count(before.idsDone()) + " of " + Words.count(sweep.points(), "point")
                    + " are done.");
            if (options.chunkSize() != null && options.chunkSize() != manifest.chunkSize()) {
                progress.say("The folder's chunk size of " + Words.count(manifest.chunkSize())
                        + " holds, whatever --chunk-size says.");
            }
            Manifest open = (code().equals(manifest.code()) ? manifest : manifest.ofMixedCode()).reopened();
            if (!open.equals(manifest)) {
                folder.replaceManifest(open);
            }
            return record(solveMissing(spark, before, open, progress));
        }
    }

    private Inventory finished(Inventory results, Progress progress) throws IOException {
        progress.say("Nothing to do: the run is complete.");
        if (SweepDifferences.since(results.manifest(), sweep).inSolver()) {
            progress.say("The solver has changed since: " + versions(results.manifest())
                    + ". Add --overwrite to solve the sweep again.");
        }
        return results.matchesManifest() ? results : record(results);
    }

    private Inventory withoutDamage(JavaSparkContext spark, Inventory results, Progress progress) throws IOException {
        List<Part> damaged = Verification.damaged(spark, results, progress);
        progress.say("Verified: " + Verification.describe(damaged, results) + ".");
        if (damaged.isEmpty()) {
            return results;
        }
        Manifest manifest = requireSameRows(results.manifest()).reopened();
        sweep.vetted(warning -> {});
        folder.replaceManifest(manifest);
        for (Part part : damaged) {
            folder.fileSystem().delete(folder.part(part.table(), Chunks.of(manifest), part.chunk()), false);
        }
        return Inventory.of(folder, manifest);
    }

    private Inventory solveMissing(JavaSparkContext spark, Inventory before, Manifest manifest, Progress progress)
            throws IOException {
        List<Integer> missing = before.missing();
        if (missing.isEmpty()) {
            return before;
        }
        // In scattered order, the time left is a fair estimate and a slow end of an axis does not come last.
        Permutation order = new Permutation(missing.size(), 0);
        List<Integer> scattered = IntStream.range(0, missing.size())
                .mapToObj(i -> missing.get((int) order.at(i)))
                .toList();
        LongAccumulator idsDone = spark.sc().longAccumulator();
        ChunkTask task = new ChunkTask(
                spark.broadcast(new ChunkTask.Shared(
                        sweep,
                        manifest.tables(),
                        manifest.fingerprint().value(),
                        Chunks.of(manifest),
                        folder.root().toUri(),
                        new SerializableConfiguration(spark.hadoopConfiguration()))),
                idsDone);
        spark.setJobGroup("episweep", "Solving " + Words.count(missing.size(), "chunk"), true);
        Tally solved = progress.during(
                () -> spark.parallelize(scattered, Math.min(missing.size(), MAX_TASKS))
                        .mapPartitions(task)
                        .reduce(Tally::addAll),
                new Progress.Work("point", sweep.points(), before.idsDone()),
                idsDone::sum);
        return Inventory.afterRun(folder, manifest, solved.addAll(before.tally()));
    }

    private Inventory record(Inventory after) throws IOException {
        Manifest current = folder.manifest();
        if (!current.fingerprint().equals(after.manifest().fingerprint())
                || current.chunkSize() != after.manifest().chunkSize()) {
            throw new IOException("another run has overwritten " + folder.name());
        }
        if (!after.isComplete()) {
            throw new IOException("parts that the tasks wrote are missing from " + folder.name()
                    + "; every machine must share that storage");
        }
        folder.deleteTemporaryParts();
        folder.replaceManifest(after.completedManifest());
        return after;
    }

    private Manifest requireSameSweep(Manifest manifest) {
        List<String> changes = SweepDifferences.since(manifest, sweep).inSweep();
        if (!changes.isEmpty()) {
            throw Location.of(folder.name())
                    .error("these results are of a different sweep (changed: " + Words.list(changes)
                            + "); choose another --out, or add --overwrite to replace them");
        }
        return manifest;
    }

    private Manifest requireSameRows(Manifest manifest) {
        if (!SweepDifferences.since(manifest, sweep).sameRows()) {
            throw Location.of(folder.name())
                    .error("this run is unfinished or damaged, and its solver now gives other rows: "
                            + versions(manifest)
                            + "; finish it with the episweep that began it, or add --overwrite to start again");
        }
        return manifest;
    }

    private String versions(Manifest manifest) {
        return "the results are from " + manifest.solver() + " version " + manifest.solverVersion() + " in episweep "
                + manifest.programVersion() + ", and this is version "
                + sweep.descriptor().version() + " in episweep " + options.programVersion();
    }

    /** A folder of the user's that has the name of a new table would be written into, and its files read as rows. */
    private void requireRoomBeside(Manifest old) throws IOException {
        for (Table table : sweep.tables()) {
            boolean ours = old.tables().stream().anyMatch(each -> each.name().equals(table.name()));
            if (!ours && !folder.list(folder.table(table.name())).isEmpty()) {
                throw Location.of(folder.name())
                        .error(Words.quote(table.name()) + " is in the way of the table of that name; move it");
            }
        }
    }

    /** A finished folder does not need it. */
    private String code() throws IOException {
        if (code == null) {
            code = CodeDigest.current();
        }
        return code;
    }

    private Manifest manifest(long chunkSize) throws IOException {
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
                code(),
                null);
    }
}
