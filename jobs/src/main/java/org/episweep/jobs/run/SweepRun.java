package org.episweep.jobs.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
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
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.Changes;
import org.episweep.jobs.sweep.CostTrial;
import org.episweep.jobs.sweep.Permutation;
import org.episweep.jobs.sweep.Sweep;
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

    /** It runs while Spark starts, and so costs no time. */
    private static final Duration TRIAL = Duration.ofMillis(700);

    /** The command's options. Without a chunk size, a trial chooses one. */
    public record Options(boolean overwrite, @Nullable Long chunkSize, String programVersion) {}

    private final Sweep sweep;

    private final ResultsFolder folder;
    private final Options options;
    private final Optional<Manifest> found;

    /** What there is to build on, unless the run starts afresh. */
    private final @Nullable Inventory before;

    private SweepRun(Sweep sweep, ResultsFolder folder, Options options) throws IOException {
        this.sweep = sweep;
        this.folder = folder;
        this.options = options;
        found = folder.findManifest();
        before = found.isEmpty() || options.overwrite() ? null : Inventory.of(folder, requireSameSweep(found.get()));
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
            folder.requireEmpty();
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
        CostTrial trial = size == null ? CostTrial.start(sweep, TRIAL) : null;
        try (JavaSparkContext spark = engine.context(sweep.descriptor().name())) {
            Manifest manifest = manifest(
                    trial == null
                            ? Math.min(Objects.requireNonNull(size), sweep.points())
                            : ChunkSizes.choose(sweep.points(), spark.defaultParallelism(), trial.finish()));
            if (found.isPresent()) {
                folder.deleteParts(found.get());
                folder.deleteTemporaryParts();
                folder.replaceManifest(manifest);
            } else if (!folder.createManifest(manifest)) {
                // Another run got there first, and its chunk size holds.
                manifest = requireSameRows(requireSameSweep(folder.manifest()));
            }
            return record(solveMissing(spark, Inventory.of(folder, manifest), progress));
        }
    }

    private Inventory resume(Inventory before, Engine engine, Progress progress) throws IOException {
        Manifest manifest = before.manifest();
        if (before.isComplete()) {
            progress.say("Nothing to do: the run is complete.");
            if (Changes.since(manifest, sweep).inSolver()) {
                progress.say("The solver has changed since: " + versions(manifest)
                        + ". Add --overwrite to solve the sweep again.");
            }
            return before.matchesManifest() ? before : record(before);
        }
        progress.say("Resuming: " + Words.count(before.idsDone()) + " of " + Words.count(sweep.points(), "point")
                + " are done.");
        if (options.chunkSize() != null && options.chunkSize() != manifest.chunkSize()) {
            progress.say("The folder's chunk size of " + Words.count(manifest.chunkSize())
                    + " holds, whatever --chunk-size says.");
        }
        try (JavaSparkContext spark = engine.context(sweep.descriptor().name())) {
            if (manifest.completion() != null) {
                folder.replaceManifest(manifest.reopened());
            }
            return record(solveMissing(spark, before, progress));
        }
    }

    private Inventory solveMissing(JavaSparkContext spark, Inventory before, Progress progress) throws IOException {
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
                        before.manifest().tables(),
                        before.manifest().fingerprint().value(),
                        Chunks.of(before.manifest()),
                        folder.root().toUri(),
                        new SerializableConfiguration(spark.hadoopConfiguration()))),
                idsDone);
        spark.setJobGroup("episweep", "Solving " + Words.count(missing.size(), "chunk"), true);
        Tally solved = progress.during(
                () -> spark.parallelize(scattered, Math.min(missing.size(), MAX_TASKS))
                        .mapPartitions(task)
                        .reduce(Tally::addAll),
                sweep.points(),
                before.idsDone(),
                idsDone::sum);
        return Inventory.afterRun(folder, before.manifest(), solved.addAll(before.tally()));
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
        List<String> changes = Changes.since(manifest, sweep).inSweep();
        if (!changes.isEmpty()) {
            throw Location.of(folder.name())
                    .error("these results are of a different sweep (changed: " + Words.list(changes)
                            + "); choose another --out, or add --overwrite to replace them");
        }
        return manifest;
    }

    private Manifest requireSameRows(Manifest manifest) {
        if (!Changes.since(manifest, sweep).sameRows()) {
            throw Location.of(folder.name())
                    .error("this run is unfinished, and its solver now gives other rows: " + versions(manifest)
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

    private Manifest manifest(long chunkSize) {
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
                null);
    }
}
