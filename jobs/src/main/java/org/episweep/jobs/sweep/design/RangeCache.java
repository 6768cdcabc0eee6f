package org.episweep.jobs.sweep.design;

import java.util.Arrays;
import org.episweep.jobs.sweep.file.Range;

/** A direct-mapped cache of a range's values, since those on a log scale or with many digits are slow to round. */
final class RangeCache {
    private static final int MAX_HELD = 1 << 14;

    private final Range range;
    private final long[] indices;
    private final double[] values;

    RangeCache(Range range) {
        this.range = range;
        indices = new long[(int) Math.min(range.size(), MAX_HELD)];
        values = new double[indices.length];
        Arrays.fill(indices, -1);
    }

    double at(long index) {
        int place = (int) (index & (MAX_HELD - 1));
        if (indices[place] != index) {
            indices[place] = index;
            values[place] = range.at(index);
        }
        return values[place];
    }
}
