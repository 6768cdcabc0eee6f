package org.episweep.schemas;

import java.io.Serializable;

/**
 * The division of a sweep's point ids into chunks, which are consecutive ranges. Each chunk is one file in each table.
 *
 * @param points the number of ids in the sweep
 * @param size the number of ids in every chunk but perhaps the last
 */
@Internal
public record Chunks(long points, long size) implements Serializable {

    public static Chunks of(Manifest manifest) {
        return new Chunks(manifest.layout().points(), manifest.chunkSize());
    }

    /** Returns the smallest chunk size that keeps this many points within {@link Limits#CHUNKS} chunks. */
    public static long smallestSize(long points) {
        return (points - 1) / Limits.CHUNKS + 1;
    }

    public int count() {
        return Math.toIntExact((points - 1) / size + 1);
    }

    public long firstId(int chunk) {
        return chunk * size;
    }

    /** Returns the id that follows the chunk's last id. */
    public long endId(int chunk) {
        return firstId(chunk) + length(chunk);
    }

    public long length(int chunk) {
        return Math.min(size, points - firstId(chunk));
    }

    public String fileName(int chunk) {
        return "part-" + firstId(chunk) + ".parquet";
    }

    /** Returns whether a part of some sweep could have this file name. */
    public static boolean isPartName(String fileName) {
        return fileName.matches("part-(0|[1-9][0-9]{0,17})\\.parquet");
    }

    /** Returns the chunk whose part has this file name, or -1 if no chunk's part has it. */
    public int chunkOf(String fileName) {
        if (!isPartName(fileName)) {
            return -1;
        }
        long first = Long.parseLong(fileName.substring("part-".length(), fileName.indexOf('.')));
        return first < points && first % size == 0 ? (int) (first / size) : -1;
    }
}
