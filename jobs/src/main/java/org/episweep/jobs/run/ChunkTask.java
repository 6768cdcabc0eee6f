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
import org.episweep.jobs.sweep.Sweep;
import org.episweep.schemas.Table;
import org.episweep.schemas.Tally;

/**
 * What an executor runs: it writes the chunks of its partition, and gives back only their counts.
 *
 * @param idsDone feeds the progress display, and nothing else
 */
record ChunkTask(Broadcast<Shared> shared, LongAccumulator idsDone)
        implements FlatMapFunction<Iterator<Integer>, Tally> {

    /** Sent to each executor once, not with each task. */
    record Shared(
            Sweep sweep,
            List<Table> tables,
            String fingerprint,
            Chunks chunks,
            URI root,
            SerializableConfiguration hadoop)
            implements Serializable {}

    @Override
    public Iterator<Tally> call(Iterator<Integer> chunks) throws IOException {
        Shared job = shared.value();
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
