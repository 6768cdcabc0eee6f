package org.episweep.jobs.plot.figure;

import org.jspecify.annotations.Nullable;

/**
 * How a figure draws its values.
 *
 * @param label the column whose text is written beside each value, or null
 */
public record Marks(Style style, @Nullable String label) {
    public static final Marks LINES = new Marks(Style.LINES, null);
    public static final Marks POINTS = new Marks(Style.POINTS, null);

    /** What stands for a value. */
    public enum Style {
        /** The columns decide among the other styles. */
        AUTOMATIC,
        LINES,
        POINTS,
        BARS,
        /** Each value stands alone, and a band is a vertical line through it. */
        INTERVALS
    }
}
