package org.episweep.jobs.run;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.episweep.jobs.store.ChunkWriter;
import org.episweep.jobs.store.Chunks;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.schemas.Table;
import org.episweep.schemas.Tally;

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
     * @param root the results folder
     */
    record Job(
            Sweep sweep,
            List<Table> tables,
            String fingerprint,
            Chunks chunks,
            URI root,
            SerializableConfiguration hadoop)
            implements Serializable {}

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
            tally.addAll(new ChunkWriter(folder, job.sweep(), job.tables(), job.fingerprint(), job.chunks(), chunk)
                    .write(task::isInterrupted));
            idsDone.add(job.chunks().length(chunk));
        }
        return List.of(tally).iterator();
    }
}
