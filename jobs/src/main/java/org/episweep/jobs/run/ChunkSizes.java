package org.episweep.jobs.run;

import java.util.function.Supplier;
import org.episweep.jobs.sweep.point.CostTrial;
import org.episweep.jobs.sweep.point.PosteriorCost;
import org.episweep.schemas.Chunks;

/**
 * Chooses how many point ids go into a chunk, from the time and the bytes that a trial found a point to cost. The
 * constants are our own choices. Small chunks balance the cores and lose little to an interruption, while large ones
 * make fewer tasks and files.
 */
public final class ChunkSizes {
    /** The number of chunks to aim for on each core. Points differ in cost, and many chunks even that out. */
    private static final double CHUNKS_PER_CORE = 64;

    /** Each core should get this many chunks, even if they then take less than {@link #MIN_CHUNK_SECONDS}. */
    private static final double MIN_CHUNKS_PER_CORE = 4;
    /** A shorter chunk would not outweigh the fixed cost of a Spark task and its files. */
    private static final double MIN_CHUNK_SECONDS = 1;

    /**
     * Any sweep may be cut into this many chunks, however short they are, since a trial can miss the slow points. More
     * chunks than this must each take {@link #MIN_CHUNK_SECONDS}, however many cores a cluster offers.
     */
    private static final double MAX_SHORT_CHUNKS = 64;

    /** A chunk should take this long if every core still gets {@link #MIN_CHUNKS_PER_CORE}, so that a short run writes few files. */
    private static final double PREFERRED_CHUNK_SECONDS = 20;

    /** The most work that an interruption should cost each core. */
    private static final double MAX_CHUNK_SECONDS = 60;

    /**
     * The number of chunks to aim for whatever the count of cores, since a cluster that grows on demand has not yet got
     * its cores when they are counted.
     */
    private static final double CHUNKS_FOR_UNSEEN_CORES = 4096;

    /** Chunks are not made shorter than this for the sake of cores that may arrive later. */
    private static final double SECONDS_WORTH_ANOTHER_CORE = 20;
    /** In a large sweep, a chunk should write at least this much, since many small files are slow to query. */
    private static final double MIN_FILE_BYTES = 24e6;
    /** A chunk should write no more than this. */
    private static final double MAX_FILE_BYTES = 64e6;
    /** A sweep counts as large, and {@link #MIN_FILE_BYTES} applies, if it would fill this many such files. */
    private static final double FILES_IN_LARGE_SWEEP = 16;

    /** The estimate for a posterior may be a hundred times too low, so a chunk has at most this many. */
    private static final double MAX_POSTERIORS = 16;

    private ChunkSizes() {}

    /** Returns the number of ids in a chunk of posteriors. A checkpoint limits what a kill loses, so only the balance matters. */
    static long chooseForPosteriors(long points, int cores, Supplier<PosteriorCost> trial) {
        double size = Math.min(MAX_POSTERIORS, (double) points / (2 * MIN_CHUNKS_PER_CORE * cores));
        size = size < 2
                ? 1
                : Math.min(size, PREFERRED_CHUNK_SECONDS / trial.get().secondsPerPoint());
        return Math.max((long) size, Chunks.smallestSize(points));
    }

    /**
     * Returns the number of ids in a chunk. The limits are applied in turn, so a later one overrides an earlier one:
     * first the balance of the cores, then the shortest time, then the size of the files, then the longest time.
     */
    public static long choose(long points, int cores, CostTrial.Estimate trial) {
        double ids = (double) points;
        double idsPerSecond = 1 / trial.secondsPerId();
        // A sweep that the trial finished in under a quarter of a second is a single chunk.
        if (trial.tried() == points && ids < idsPerSecond / 4) {
            return points;
        }
        double size = Math.min(
                Math.max(ids / (CHUNKS_PER_CORE * cores), PREFERRED_CHUNK_SECONDS * idsPerSecond),
                ids / (MIN_CHUNKS_PER_CORE * cores));
        size = Math.min(size, Math.max(ids / CHUNKS_FOR_UNSEEN_CORES, SECONDS_WORTH_ANOTHER_CORE * idsPerSecond));
        size = Math.max(size, Math.min(MIN_CHUNK_SECONDS * idsPerSecond, ids / MAX_SHORT_CHUNKS));
        if (trial.bytesPerId() > 0) {
            double idsInSmallestFile = MIN_FILE_BYTES / trial.bytesPerId();
            if (ids >= FILES_IN_LARGE_SWEEP * idsInSmallestFile) {
                size = Math.max(size, idsInSmallestFile);
            }
            size = Math.min(size, MAX_FILE_BYTES / trial.bytesPerId());
        }
        size = Math.min(size, MAX_CHUNK_SECONDS * idsPerSecond);
        long chosen = Math.max((long) size, 1);
        // Make the chunks equal, so that the last is not tiny, and their number a multiple of the cores.
        long count = points / chosen < cores ? points / chosen : points / chosen / cores * cores;
        return Math.max((points - 1) / Math.max(count, 1) + 1, Chunks.smallestSize(points));
    }
}
