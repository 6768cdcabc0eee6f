package org.episweep.jobs.run;

import org.episweep.jobs.store.Chunks;
import org.episweep.jobs.sweep.CostTrial;

/** Chooses how many ids go into a chunk, from what a trial found a point to cost. */
public final class ChunkSizes {
    /** Costs are uneven, so a core gets many chunks if each still outweighs the fixed cost of a task and its files. */
    private static final double CHUNKS_PER_CORE = 64;

    private static final double FEWEST_CHUNKS_PER_CORE = 4;
    private static final double SHORTEST_SECONDS = 1;

    /** The most work that an interruption should cost each core. */
    private static final double LONGEST_SECONDS = 120;

    /** On a cluster that grows on demand, the cores are not there yet to be counted. */
    private static final double CHUNKS_FOR_UNSEEN_CORES = 4096;

    private static final double SECONDS_WORTH_ANOTHER_CORE = 20;
    private static final double SMALL_FILE_BYTES = 24e6;
    private static final double LARGE_FILE_BYTES = 64e6;
    private static final double FEWEST_LARGE_FILES = 16;

    private ChunkSizes() {}

    public static long choose(long points, int cores, CostTrial.Estimate trial) {
        double ids = (double) points;
        double perSecond = 1 / trial.secondsPerId();
        if (trial.tried() == points && ids < perSecond / 4) {
            return points;
        }
        double size = Math.min(
                Math.max(ids / (CHUNKS_PER_CORE * cores), SHORTEST_SECONDS * perSecond),
                ids / (FEWEST_CHUNKS_PER_CORE * cores));
        size = Math.min(size, Math.max(ids / CHUNKS_FOR_UNSEEN_CORES, SECONDS_WORTH_ANOTHER_CORE * perSecond));
        if (trial.bytesPerId() > 0) {
            double smallFile = SMALL_FILE_BYTES / trial.bytesPerId();
            if (ids >= FEWEST_LARGE_FILES * smallFile) {
                size = Math.max(size, smallFile);
            }
            size = Math.min(size, LARGE_FILE_BYTES / trial.bytesPerId());
        }
        size = Math.min(size, LONGEST_SECONDS * perSecond);
        long chosen = Math.max((long) size, 1);
        // Equal chunks, so that the last is not a sliver, and a whole number for each core.
        long count = points / chosen < cores ? points / chosen : points / chosen / cores * cores;
        return Math.max((points - 1) / Math.max(count, 1) + 1, Chunks.smallestSize(points));
    }
}
