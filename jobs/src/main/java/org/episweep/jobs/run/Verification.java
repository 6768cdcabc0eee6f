package org.episweep.jobs.run;

import java.net.URI;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.episweep.jobs.run.progress.Progress;
import org.episweep.jobs.store.Inventory;
import org.episweep.jobs.store.Part;
import org.episweep.jobs.store.ResultsFolder;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.Words;

/** Finds damaged part files by reading every committed part in Spark, for {@code --verify}. */
public final class Verification {
    private static final int TASKS_PER_CORE = 16;
    private static final int NAMES_SHOWN = 10;

    private Verification() {}

    /** Starts Spark, and returns the parts whose bytes are not those that were written. */
    public static List<Part> findDamagedParts(Engine engine, Inventory results, Progress progress) {
        try (JavaSparkContext spark = engine.context("status")) {
            return findDamagedParts(spark, results, progress);
        }
    }

    /** Returns the parts whose bytes are not those that were written, using a Spark context that is running. */
    static List<Part> findDamagedParts(JavaSparkContext spark, Inventory results, Progress progress) {
        List<Part> parts = results.parts();
        if (parts.isEmpty()) {
            return List.of();
        }
        URI root = results.folder().root().toUri();
        String fingerprint = results.manifest().fingerprint().value();
        Chunks chunks = Chunks.of(results.manifest());
        Broadcast<SerializableConfiguration> hadoop =
                spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration()));
        LongAccumulator read = spark.sc().longAccumulator();
        int tasks = Math.min(parts.size(), TASKS_PER_CORE * ClusterCores.count(spark, progress));
        return progress.showDuring(
                () -> List.copyOf(spark.parallelize(parts, tasks)
                        .filter(part -> {
                            read.add(1);
                            return !part.isIntact(
                                    new ResultsFolder(
                                            root.toString(),
                                            new Path(root),
                                            hadoop.value().value()),
                                    fingerprint,
                                    chunks);
                        })
                        .collect()),
                new Progress.Work("part", parts.size(), 0),
                read::sum);
    }

    /** Summarises a verification in one line, such as "8 parts read, and 1 damaged: points/part-20.parquet". */
    public static String describe(List<Part> damaged, Inventory results) {
        Chunks chunks = Chunks.of(results.manifest());
        String all = Words.count(results.partCount(), "part");
        return damaged.isEmpty()
                ? all + " read, and none is damaged"
                : all + " read, and " + Words.count(damaged.size()) + " damaged: "
                        + damaged.stream()
                                .limit(NAMES_SHOWN)
                                .map(part -> part.name(chunks))
                                .collect(Collectors.joining(", "))
                        + (damaged.size() > NAMES_SHOWN ? " and more" : "");
    }
}
