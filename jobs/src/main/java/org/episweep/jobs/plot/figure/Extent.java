package org.episweep.jobs.plot.figure;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;
import org.jspecify.annotations.Nullable;

/** An interval along an axis or a colour scale. On a log scale its ends are base-10 logarithms. */
public record Extent(double low, double high) {

    /** Reads an option such as {@code --x-range 0.1,2}, or gives null if the option was not given. */
    public static @Nullable Extent parse(@Nullable String text, String option, boolean logarithmic) {
        if (text == null) {
            return null;
        }
        double[] ends = Arrays.stream(text.split(",", -1))
                .mapToDouble(end -> Numerals.parse(end.strip()).orElse(Double.NaN))
                .map(end -> logarithmic ? StrictMath.log10(end) : end)
                .toArray();
        if (ends.length != 2 || !Double.isFinite(ends[1] - ends[0]) || ends[0] >= ends[1]) {
            throw Location.of(option)
                    .error("it is " + Words.quote(text) + "; it must be two numbers" + (logarithmic ? " above 0" : "")
                            + ", the lower first, such as 0.1,2");
        }
        return new Extent(ends[0], ends[1]);
    }

    /**
     * The smallest interval that holds the finite values. It is widened if they are all equal, and is 0 to 1 if there
     * are none.
     */
    public static Extent around(DoubleStream values) {
        java.util.DoubleSummaryStatistics all = values.filter(Double::isFinite).summaryStatistics();
        if (all.getCount() == 0) {
            return new Extent(0, 1);
        }
        double size = Math.max(Math.abs(all.getMin()), Math.abs(all.getMax()));
        double margin = all.getMax() - all.getMin() > 1e-9 * size ? 0 : size == 0 ? 1 : 0.05 * size;
        return new Extent(all.getMin() - margin, all.getMax() + margin);
    }

    public double length() {
        return high - low;
    }

    /** This interval, extended at each end by a share of its length. */
    public Extent padded(double share) {
        return new Extent(low - share * length(), high + share * length());
    }

    /** SQL for the index of the bin that a coordinate falls in, when this interval is cut into equal bins. */
    public String binOf(String coordinate, int bins) {
        return "least(" + (bins - 1) + ", floor((" + coordinate + " - " + low + "D) / " + length() + "D * " + bins
                + "))";
    }
}
