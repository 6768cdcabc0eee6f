package org.episweep.jobs.run;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.episweep.jobs.store.Checkpoints;
import org.episweep.jobs.store.ChunkWriter;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.Scheduler;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Table;
import org.episweep.schemas.Tally;
import org.jspecify.annotations.Nullable;

/**
 * The function that an executor runs. It solves and writes the chunks of its partition, and returns only their counts
 * of rows.
 *
 * @param idsDone counts finished ids for the progress display. A retried task counts twice, so no result may use it.
 */
record ChunkTask(Broadcast<Job> shared, LongAccumulator idsDone) implements FlatMapFunction<Iterator<Integer>, Tally> {

    /**
     * What every task needs, which Spark broadcasts to each executor once.
     *
     * @param tables the tables that the folder's manifest lists
     * @param codeDigest stands for the code, which must be the same to resume from a checkpoint
     * @param root the results folder
     */
    record Job(
            Sweep sweep,
            List<Table> tables,
            String fingerprint,
            String codeDigest,
            Chunks chunks,
            URI root,
            SerializableConfiguration hadoop)
            implements Serializable {
        Checkpoints checkpoints(ResultsFolder folder) throws IOException {
            return new Checkpoints(folder, fingerprint + " " + codeDigest);
        }

        /**
         * Solves and writes one chunk, and returns its counts of rows.
         *
         * @param shared the means to share out a point's work, or null to keep it on this thread
         * @param progress is told how far a long point has come
         */
        Tally solve(
                ResultsFolder folder,
                int chunk,
                BooleanSupplier stopped,
                @Nullable TaskPool shared,
                Consumer<String> progress)
                throws IOException {
            Checkpoints checkpoints = sweep.hasLongPoints() ? checkpoints(folder) : null;
            Scheduler scheduler =
                    checkpoints == null ? Scheduler.THIS_THREAD : new ResumableScheduler(checkpoints, shared, progress);
            Tally tally = new ChunkWriter(folder, sweep, tables, fingerprint, chunks, chunk, scheduler).write(stopped);
            if (checkpoints != null) {
                checkpoints.delete(chunks.firstId(chunk), chunks.endId(chunk));
            }
            return tally;
        }
    }

    @Override
    public Iterator<Tally> call(Iterator<Integer> chunks) throws IOException {
        Job job = shared.value();
        Path root = new Path(job.root());
        ResultsFolder folder =
                new ResultsFolder(root.toString(), root, job.hadoop().value());
        TaskContext task = TaskContext.get();
        Tally tally = new Tally();
        while (chunks.hasNext()) {
            int chunk = chunks.next();
            tally.addAll(job.solve(folder, chunk, task::isInterrupted, null, stage -> {}));
            idsDone.add(job.chunks().length(chunk));
        }
        return List.of(tally).iterator();
    }
}
