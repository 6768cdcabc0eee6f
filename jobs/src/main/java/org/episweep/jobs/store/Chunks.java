package org.episweep.jobs.store;

import java.io.Serializable;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Manifest;

/** How a sweep's ids are cut into ranges, each of which is one file in each table. */
public record Chunks(long points, long size) implements Serializable {

    public static Chunks of(Manifest manifest) {
        return new Chunks(manifest.layout().points(), manifest.chunkSize());
    }

    /** The smallest size that keeps so many points within the limit on chunks. */
    public static long smallestSize(long points) {
        return (points - 1) / Limits.CHUNKS + 1;
    }

    public int count() {
        return Math.toIntExact((points - 1) / size + 1);
    }

    public long first(int chunk) {
        return chunk * size;
    }

    /** The id after the chunk's last. */
    public long end(int chunk) {
        return first(chunk) + length(chunk);
    }

    public long length(int chunk) {
        return Math.min(size, points - first(chunk));
    }

    String fileName(int chunk) {
        return "part-" + first(chunk) + ".parquet";
    }

    /** The chunk whose part has this name, or -1 if episweep would not have written it. */
    int chunkOf(String fileName) {
        if (!fileName.matches("part-(0|[1-9][0-9]{0,17})\\.parquet")) {
            return -1;
        }
        long first = Long.parseLong(fileName.substring("part-".length(), fileName.indexOf('.')));
        return first < points && first % size == 0 ? (int) (first / size) : -1;
    }
}
