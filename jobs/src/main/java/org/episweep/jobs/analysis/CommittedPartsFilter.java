package org.episweep.jobs.analysis;

import java.io.Serializable;
import java.util.Base64;
import java.util.BitSet;
import java.util.Map;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathFilter;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.Chunks;
import org.episweep.schemas.PointsTable;
import org.jspecify.annotations.Nullable;

/**
 * Makes Spark see only the committed parts when it lists a table's folder.
 *
 * <p>Giving Spark a path for each part does not work. It takes a path with {@code [} or {@code *} for a pattern,
 * escaping fails if the path also has a colon, and with patterns turned off it reads n such paths n times each.
 */
final class CommittedPartsFilter implements PathFilter, Configurable, Serializable {
    private static final long serialVersionUID = 1;
    private static final String POINTS = "episweep.filter.points";
    private static final String CHUNK_SIZE = "episweep.filter.chunk-size";
    private static final String COMMITTED = "episweep.filter.committed";
    private static final String DEPTH = "episweep.filter.depth";

    private transient @Nullable Configuration configuration;
    private Chunks chunks = new Chunks(1, 1);
    private BitSet committed = new BitSet();

    /** The number of names in a part's path, which tells a part from a copy of it in a subfolder. */
    private int depth;

    /** Returns the options with which Spark's reader makes this filter. They serve for any table of the results. */
    static Map<String, String> options(Inventory results) {
        Chunks chunks = Chunks.of(results.manifest());
        return Map.of(
                "mapreduce.input.pathFilter.class",
                CommittedPartsFilter.class.getName(),
                POINTS,
                String.valueOf(chunks.points()),
                CHUNK_SIZE,
                String.valueOf(chunks.size()),
                COMMITTED,
                Base64.getEncoder().encodeToString(results.committedChunks().toByteArray()),
                DEPTH,
                String.valueOf(
                        results.folder().part(PointsTable.NAME, chunks, 0).depth()));
    }

    @Override
    public void setConf(Configuration options) {
        configuration = options;
        chunks = new Chunks(options.getLong(POINTS, 1), options.getLong(CHUNK_SIZE, 1));
        committed = BitSet.valueOf(Base64.getDecoder().decode(options.get(COMMITTED, "")));
        depth = options.getInt(DEPTH, 0);
    }

    @Override
    public @Nullable Configuration getConf() {
        return configuration;
    }

    @Override
    public boolean accept(Path file) {
        int chunk = chunks.chunkOf(file.getName());
        return chunk >= 0 && committed.get(chunk) && file.depth() == depth;
    }
}
